import { extent } from '../../../../base/statistics.ts';
import type { NumericColumn } from '../../../../base/table/table.ts';
import { isStringColumn } from '../../../../base/table/table.ts';
import { wordsOf } from '../../../../learning/features/identifiers.ts';
import { forwardFolds } from '../folds.ts';
import { countUnits, timeBlocks, unitsByTime } from '../units.ts';
import type { Gap, Scene, Tie } from './tie.ts';
import { BARS, STRETCHES } from './tie.ts';

const FEWEST_TIMES = 4;
const MOST_CANDIDATES = 2;

const TIME_WORD = /^(t|time|timestamp|date|day|days|week|month|quarter|year|period|wave|step|tick|epoch|trend|season)$/;
/** The most that a day, a week or a month counts before it comes round again. */
const LONGEST_CYCLE = 53;

export function holdsYears({ values }: NumericColumn): boolean {
  for (let row = 0; row < values.length; row++)
    if (values[row]! < 1800 || values[row]! > 2100 || values[row]! % 1) return false;
  const { min, max } = extent(values);
  return max - min >= FEWEST_TIMES - 1;
}

/** Columns that may say when a row came about, the likeliest first. */
export function timeTies(scene: Scene): Tie[] {
  const found = scene.columns.flatMap((column) => {
    if (isStringColumn(column) || column.type === 'boolean') return [];
    const sign = signOfTime(scene, column);
    if (!sign) return [];
    const { units } = unitsByTime(column, scene.target);
    const times = countUnits(scene.rows, units);
    return times < FEWEST_TIMES ? [] : [{ tie: { kind: 'time' as const, column: column.name, units, ...sign }, times }];
  });
  const rank = ({ tie }: (typeof found)[number]) => tie.bar.ratio - +tie.calendar;
  found.sort((a, b) => rank(a) - rank(b) || b.times - a.times);
  return found.slice(0, MOST_CANDIDATES).map(({ tie }) => tie);
}

/**
 * Later rows are no test if the target stands still in them, or before them, as when a fault came in one spell.
 * Stretches of time are then tested apart in any order.
 */
export function testable({ rows, target: { values } }: Scene, tie: Tie): Tie {
  const varies = (among: Uint32Array) => among.some((row) => values[row] !== values[among[0]!]);
  const [latest] = forwardFolds(rows, tie.units, 0.2, 1);
  const [half] = forwardFolds(rows, tie.units, 0.5, 1);
  if (!latest || !half || (varies(latest.test) && varies(half.train))) return tie;
  return { ...tie, kind: 'order', units: timeBlocks(rows, tie.units, STRETCHES) };
}

function signOfTime(scene: Scene, column: NumericColumn): { bar: Gap; calendar: boolean } | undefined {
  const { values } = column;
  const words = wordsOf(column.name);
  const named = words.some((word) => TIME_WORD.test(word));
  const years = holdsYears(column);
  if (column.type !== 'date' && !named && !years && scene.features.includes(column)) return undefined;
  let [rises, falls, missing] = [0, 0, 0];
  let last = Number.NaN;
  for (let i = 0, { rows } = scene; i < rows.length; i++) {
    const value = values[rows[i]!]!;
    if (Number.isNaN(value)) missing++;
    else {
      rises += +(value > last);
      falls += +(value < last);
      last = value;
    }
  }
  if (missing > (column.type === 'date' ? 0.6 : 0.2) * scene.rows.length) return undefined;
  // A file that runs by a column, if only within each entity, was made in its order. A year of birth has none.
  const ordered = rises >= 3 * falls || falls >= 3 * rises;
  if (column.type === 'date') return { bar: ordered ? BARS.likely : BARS.plausible, calendar: true };
  if (years) {
    if (ordered) return sortedByTarget(scene, values) ? undefined : { bar: BARS.likely, calendar: true };
    return named && words.length === 1 ? { bar: BARS.possible, calendar: true } : undefined;
  }

  const { min, max } = extent(values);
  const unix = [1, 1000].some((unit) => min > 6e8 * unit && max < 2.5e9 * unit);
  const cycle =
    falls > 0 && max <= LONGEST_CYCLE && words.some((word) => /^(day|week|month|quarter|season)$/.test(word));
  const timed = named && (unix || (rises >= 3 * falls && !cycle));
  const counter = !scene.features.includes(column) && falls === 0 && rises > 0.8 * scene.rows.length;
  if (!(timed || counter) || sortedByTarget(scene, values)) return undefined;
  return { bar: timed ? BARS.likely : BARS.possible, calendar: false };
}

/** Whether the target only ever rises, or falls, along `order`, or its classes come in a few long runs. */
export function sortedByTarget({ rows, target }: Scene, order?: Float64Array): boolean {
  const { values, labels } = target;
  // Rows of one time are in no order.
  if (order && new Set(Array.from(rows, (row) => order[row])).size < rows.length / 2) return false;
  const sorted = order ? rows.toSorted((a, b) => order[a]! - order[b]!) : rows;
  let [rises, falls] = [0, 0];
  for (let i = 1; i < sorted.length; i++) {
    const step = values[sorted[i]!]! - values[sorted[i - 1]!]!;
    rises += +(step > 0);
    falls += +(step < 0);
  }
  return labels.length > 0 ? rises + falls <= 3 * labels.length : Math.min(rises, falls) <= 0.02 * (rises + falls);
}
