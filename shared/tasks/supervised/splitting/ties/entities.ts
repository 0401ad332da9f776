import { deriveSeed, Random } from '../../../../base/random.ts';
import { moments, total } from '../../../../base/statistics.ts';
import type { Column } from '../../../../base/table/table.ts';
import { isStringColumn } from '../../../../base/table/table.ts';
import { wordsOf } from '../../../../learning/features/identifiers.ts';
import { countUp, highest, keepRows, listUnits, placesInOrder } from '../units.ts';
import { compare, drawPairs } from './likeness.ts';
import type { Scene, Tie } from './tie.ts';
import { BARS } from './tie.ts';
import { holdsYears } from './times.ts';

/** In equally large entities. Fewer cannot be told from an ordinary category, nor tested apart. */
const FEWEST = 8;
/** Below this, one sign of being an entity is not enough: months, regions and hours come in such numbers. */
const MANY = 20;
const MOST_CANDIDATES = 4;

const ENTITY_WORD =
  /^(id|uid|uuid|guid|serial|#|(subject|subj|patient|participant|person|user|customer|client|account|member|student|household|speaker|driver|animal|device|machine|sensor|engine|session)(id|no|#)?)$/;
const CATEGORY_WORD = /^(type|kind|class|category|status|region|zip|post|postal|age|count|years?|score)$/;
const CALENDAR_VALUE = /^(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\p{L}{0,6}$/iu;

/** Columns whose repeated values may stand for patients, devices or countries, the likeliest first. */
export function entityTies(scene: Scene): Tie[] {
  const found = scene.columns.flatMap((column) => candidate(scene, column) ?? []);
  found.sort((a, b) => a.tie.bar.ratio - b.tie.bar.ratio || b.signs - a.signs || a.apart - b.apart);
  const ties: Tie[] = [];
  for (const { tie } of found) {
    // A name beside its code divides the rows in the same way.
    const twin = ties.find((other) => refines(scene, tie, other) && refines(scene, other, tie));
    if (twin) twin.hidden?.push(tie.column!);
    else if (ties.length < MOST_CANDIDATES) ties.push(tie);
  }
  return ties;
}

/** Whether rows that share a unit of `fine` nearly always share one of `coarse`, as a patient's rows share an age. */
export function refines({ rows }: Scene, fine: Tie, coarse: Tie): boolean {
  const first = new Int32Array(fine.units.length).fill(-1);
  let differing = 0;
  for (const row of rows) {
    const unit = fine.units[row]!;
    if (first[unit] === -1) first[unit] = coarse.units[row]!;
    else if (first[unit] !== coarse.units[row]) differing++;
  }
  return differing <= 0.02 * rows.length;
}

function candidate(scene: Scene, column: Column) {
  const { rows } = scene;
  const codes = codesOf(column);
  if (!codes) return undefined;
  const counts = new Float64Array(isStringColumn(column) ? column.levels.length : highest(codes) + 1);
  let runs = 0;
  for (let i = 0; i < rows.length; i++) {
    const code = codes[rows[i]!]!;
    if (code < 0) continue;
    counts[code]!++;
    runs += +(i === 0 || code !== codes[rows[i - 1]!]);
  }
  const sizes = counts.filter((size) => size > 0);
  const repeating = total(sizes.filter((size) => size > 1));
  if (sizes.length < FEWEST || sizes.length > 0.85 * rows.length || repeating < 0.3 * rows.length) return undefined;

  const named = namesEntities(column);
  // One account may hold most rows. So may a category's usual value, which is why it takes a name to look past it.
  const effective = Math.max(effectiveCount(sizes), named ? effectiveCount(sizes.toSorted().subarray(0, -1)) : 0);
  const { mean: size, std } = moments(sizes);
  const together = runs <= 1.1 * sizes.length;
  // More even than chance would deal them, as in a panel.
  const even = std ** 2 < 0.3 * (size - 1) || (together && std < 0.35 * size);
  const sure = named || (together && even);
  if (effective < (sure ? FEWEST : MANY)) return undefined;

  const { units, target, features } = likeness(scene, column, codes, sizes);
  const apart = Math.min(target, features);
  if (!sure && apart > 0.75) return undefined;
  const tie = { kind: 'group' as const, column: column.name, units };
  const signs = +named + +together + +even;
  if (signs > 0) return { tie: { ...tie, bar: BARS.likely }, signs, apart };
  // A postcode or a job title predicts by itself, and new rows have the same ones. An entity shows in other columns too.
  const shows = effective >= sizes.length / 3 && features <= 0.75;
  return shows ? { tie: { ...tie, bar: BARS.possible, hidden: [column.name] }, signs, apart } : undefined;
}

/** How far apart rows of one value are, and each row's unit. `sizes` are those of the values that occur, in order. */
function likeness(scene: Scene, column: Column, codes: Int32Array, sizes: Float64Array) {
  const { rows, seed } = scene;
  const { starts, members } = listUnits(keepRows(rows, codes, 0, Infinity), codes);
  const units = countUp(new Int32Array(codes.length));
  for (let n = 0; n < sizes.length; n++)
    for (let at = starts[n]!; at < starts[n + 1]!; at++) units[members[at]!] = members[starts[n]!]!;

  const codeOf = (n: number) => codes[members[starts[n]!]!]!;
  const inOrder = Uint32Array.from(sizes.keys()).sort((a, b) => codeOf(a) - codeOf(b));
  const placeOf = new Int32Array(codeOf(inOrder.at(-1)!) + 1);
  for (const [place, n] of inOrder.entries()) placeOf[codeOf(n)] = place;
  const random = new Random(deriveSeed(seed, 'entities', column.name));
  const pick = (place: number) => {
    const n = inOrder[place % inOrder.length]!;
    return members[starts[n]! + random.int(starts[n + 1]! - starts[n]!)]!;
  };
  const pairs = (step: number) =>
    drawPairs(members.length, random, (at) => [members[at]!, pick(placeOf[codes[members[at]!]!]! + step)]);
  // Rows with the same measurement are about as alike as rows with the next one. Rows of one entity are more alike.
  const others = isStringColumn(column)
    ? drawPairs(rows.length, random, (i) => [rows[i]!, rows[random.int(rows.length)]!])
    : pairs(1);
  return { units, ...compare(scene, pairs(0), others, column.name) };
}

const effectiveCount = (sizes: Float64Array) => total(sizes) ** 2 / total(sizes.map((size) => size ** 2));

/** Numbers its values in their order, with -1 for missing. Undefined if it holds no names or whole numbers. */
function codesOf(column: Column): Int32Array | undefined {
  if (isStringColumn(column))
    return column.levels.length < FEWEST || column.levels.every((level) => CALENDAR_VALUE.test(level))
      ? undefined
      : column.codes;
  const { type, unit, values } = column;
  if (type !== 'number' || unit) return undefined;
  let [min, max] = [Infinity, -Infinity];
  for (let row = 0; row < values.length; row++) {
    const value = values[row]!;
    if (value === min) continue;
    if (Math.floor(value) < value) return undefined;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  if (!(max - min >= FEWEST - 1) || holdsYears(column)) return undefined;
  if (max - min >= values.length) return placesInOrder(values);
  const codes = new Int32Array(values.length);
  for (let row = 0; row < codes.length; row++) codes[row] = Number.isNaN(values[row]) ? -1 : values[row]! - min;
  return codes;
}

/** Only a reason to measure: its name, or values such as P017. */
function namesEntities(column: Column): boolean {
  const words = wordsOf(column.name);
  if (words.some((word) => CATEGORY_WORD.test(word))) return false;
  if (
    ENTITY_WORD.test(words.at(-1) ?? '') ||
    (/^(no|nr|number|name)$/.test(words.at(-1) ?? '') && ENTITY_WORD.test(words.at(-2) ?? '')) ||
    words[0] === 'id'
  )
    return true;
  if (!isStringColumn(column) || column.levels.length < MANY) return false;
  const stems = new Set(column.levels.map((level) => level.match(/^(\p{L}\D*)\d+$/u)?.[1]));
  return stems.size === 1 && !stems.has(undefined);
}
