import { total } from '../../../base/statistics.ts';
import { type Column, DAY, isStringColumn, type StringColumn, type Table } from '../../../base/table/table.ts';
import { countLevels } from '../../features/encoders/category.ts';
import { type Aspect, aspectOf, type RarityCheck, type Tally } from '../readers/rarity.ts';
import type { Survey } from './range.ts';

/** A column with more levels than this has so long a tail that none of them is odd. */
const MOST_LEVELS = 1000;
/** Levels stand apart only while all of them together have this few rows. */
const MOST_RARE = { rows: 2, share: 0.01 };
/** Taken off the surprise of a gap. A value is more often missing by chance than a level is rare. */
const ALLOWANCE = { level: 2.6, missing: 3.1 };
/** One column determines another if this share of rows has the level that is commonest for it. */
const DETERMINED = 0.97;
const PAIRS = { columns: 24, levels: 200, kept: 30, cells: 20_000, rows: 20 };

/**
 * A level's surprise comes from the share of rows in levels as rare as it, so a long tail of levels is no surprise. It
 * is higher where a few rare levels lie far below all the others, as typing slips do. `everyRow` is the table's size,
 * and `widest` limits the gap that counts for the level at a place.
 */
export function tallyOf(
  counts: number[],
  everyRow: number,
  allowance: number,
  widest = (_place: number) => Infinity,
): Tally {
  const rows = total(counts);
  const rising = counts.filter((count) => count > 0).sort((a, b) => a - b);
  const asRare = new Map<number, number>();
  const gaps = [{ below: 0, ratio: rising[0] ?? 1 }];
  let sum = 0;
  for (const [i, count] of rising.entries()) {
    sum += count;
    asRare.set(count, sum);
    if (sum <= Math.max(MOST_RARE.rows, MOST_RARE.share * rows))
      gaps.push({ below: count, ratio: (rising[i + 1] ?? 0) / sum });
  }
  // A level that one training row has was unseen by all the others, so the two are nearly the same case.
  const surprise = (count: number, place: number) => {
    const byShare = Math.log10(rows / (asRare.get(Math.max(1, count)) ?? 1));
    const ratio = Math.min(widest(place), Math.max(0, ...gaps.map(({ below, ratio }) => (below >= count ? ratio : 0))));
    const byGap = Math.log10((everyRow * ratio ** 3) / Math.max(count, 0.7) ** 2.3) - allowance;
    return Number(Math.max(byShare, byGap).toFixed(3));
  };
  return { rows, counts, surprises: counts.map(surprise), unseen: surprise(0, -1) };
}

function singleCheck(column: Column, aspect: Aspect, rows: number): RarityCheck[] {
  const { codes, levels } = aspectOf(column, aspect, rows);
  const counts = [...countLevels(codes, levels.length)];
  if (levels.length > MOST_LEVELS || total(counts) === 0) return [];
  return [
    {
      kind: 'rarity',
      column: column.name,
      aspect,
      levels,
      tallies: [tallyOf(counts, rows, ALLOWANCE[aspect === 'missing' ? aspect : 'level'])],
    },
  ];
}

/** A short stretch of time has not shown which weekdays or hours are usual. */
function aspectsOf(column: Column, survey: Survey | undefined): Aspect[] {
  if (isStringColumn(column)) return ['missing', 'value'];
  const days = column.type === 'date' && survey ? (survey.kept.at(-1)! - survey.kept[0]!) / DAY : 0;
  const distinctDays = days > 0 ? new Set(survey!.kept.map((time) => Math.floor(time / DAY))).size : 0;
  return [
    'missing',
    ...(distinctDays >= 20 ? ['weekday' as const] : []),
    ...(distinctDays >= 3 && column.time ? ['hour' as const] : []),
  ];
}

export function rarityChecks({ columns, rows }: Table, surveys: Map<string, Survey>): RarityCheck[] {
  return columns.flatMap((column) =>
    aspectsOf(column, surveys.get(column.name)).flatMap((aspect) => singleCheck(column, aspect, rows)),
  );
}

/** The levels of `column` within each common level of `given`. `strength` is the rows that chance would put in rare cells. */
function pairCheck(column: StringColumn, given: StringColumn, rows: number) {
  const width = column.levels.length;
  const cells = new Uint32Array(width * given.levels.length);
  const overall = countLevels(column.codes, width);
  for (let row = 0; row < rows; row++)
    if (column.codes[row]! >= 0 && given.codes[row]! >= 0) cells[given.codes[row]! * width + column.codes[row]!]!++;
  const lines = given.levels.map((_, code) => [...cells.subarray(code * width, (code + 1) * width)]);
  const misses = total(lines.map((counts) => total(counts) - Math.max(...counts)));
  const isDetermined = misses <= (1 - DETERMINED) * rows && misses < (total(overall) - Math.max(...overall)) / 5;
  let strength = 0;
  const groups = given.levels.flatMap((level, code) => {
    const counts = lines[code]!;
    const size = total(counts);
    if (size < PAIRS.rows) return [];
    // A cell is odd only if chance alone would have filled it far better.
    const expected = counts.map((_, place) => (size * overall[place]!) / rows);
    const tally = tallyOf(counts, rows, ALLOWANCE.level, (place) =>
      isDetermined ? Infinity : (expected[place] ?? 0) / Math.max(1, counts[place] ?? 0),
    );
    const isOdd = counts.map(
      (count, place) => expected[place]! >= 3 * Math.max(1, count) && tally.surprises[place]! > Math.log10(rows),
    );
    strength += total(expected.filter((_, place) => isOdd[place]));
    const surprises = tally.surprises.map((surprise, place) => (isOdd[place] ? surprise : 0));
    return isOdd.includes(true) ? [{ level, tally: { ...tally, surprises } }] : [];
  });
  const check: RarityCheck = {
    kind: 'rarity',
    column: column.name,
    aspect: 'value',
    levels: column.levels,
    given: { column: given.name, levels: groups.map(({ level }) => level) },
    tallies: groups.map(({ tally }) => tally),
  };
  return { check, strength };
}

/** Checks for levels that are common apart and hardly ever meet, for the pairs of columns that show this most. */
export function pairChecks({ columns, rows }: Table): RarityCheck[] {
  const usable = columns
    .filter((column) => (isStringColumn(column) ? column.levels.length <= PAIRS.levels : column.type === 'boolean'))
    .slice(0, PAIRS.columns)
    .map((column) => aspectOf(column, 'value', rows));
  const found = usable.flatMap((column) =>
    usable.filter((given) => given !== column).map((given) => pairCheck(column, given, rows)),
  );
  let room = PAIRS.cells;
  return found
    .filter(({ strength }) => strength > 0)
    .sort((a, b) => b.strength - a.strength)
    .slice(0, PAIRS.kept)
    .map(({ check }) => check)
    .filter(({ levels, tallies }) => {
      const fits = levels.length * tallies.length <= room;
      if (fits) room -= levels.length * tallies.length;
      return fits;
    });
}
