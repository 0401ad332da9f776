import type { Random } from '../../../base/random.ts';
import { moments, presentValues, total } from '../../../base/statistics.ts';
import type { Column, NumericColumn } from '../../../base/table/table.ts';
import { cellText, isStringColumn, takeColumn } from '../../../base/table/table.ts';
import { levelsByFrequency } from '../../../learning/features/encoders/category.ts';
import { positionIn, readSource } from '../../../learning/features/source.ts';
import { predictedClass } from '../../../learning/metrics/classification.ts';
import type { Slice } from '../result.ts';
import { valuesAt } from '../training/target.ts';
import type { TestedRows } from './tested-rows.ts';

export const SLICE_COLUMNS = 30;
const MOST_ROWS = 20_000;
const MOST_SLICES = 5;
const FEWEST_ROWS = 20;
/** A slice's error must be this many times that of the other rows. */
const LEAST_RATIO = 1.3;
/** Some hundred slices are tried, of which chance would take one to about 3 standard errors. */
const LEAST_Z = 4;
const BANDS = 5;

/** The parts of the test rows with the largest errors, one for a column. `groups` lists rows that err together. */
export function weakSlices(tested: TestedRows, columns: Column[], groups: number[][], random: Random): Slice[] {
  const { rows, y, predictions, classes } = tested;
  // By the likelier class: a threshold makes mistakes on purpose.
  const errors = y.map((actual, at) =>
    classes > 0 ? +(predictedClass(predictions, classes, at) !== actual) : Math.abs(actual - predictions[at]!),
  );
  const drawn = Array.from(
    random.sample(groups.length, Math.max(100, Math.ceil((groups.length * MOST_ROWS) / y.length))),
    (at) => groups[at]!,
  );
  const positions = Uint32Array.from(drawn.flat());
  const groupOf = Uint32Array.from(drawn.flatMap((group, n) => group.map(() => n)));
  const own = valuesAt(errors, positions);
  const all = total(own);
  const drawnRows = positions.map((at) => rows[at]!);
  const repeats = rows.length / new Set(rows).size;
  const found = columns.flatMap((whole) => {
    const column = takeColumn(whole, drawnRows);
    const { codes, conditions } = cut(column);
    const slices = conditions.flatMap((condition, code) => {
      const gap = contrast(own, all, codes, code, groupOf);
      const size = Math.round((gap?.rows ?? 0) / repeats);
      return gap && size >= FEWEST_ROWS ? [{ column: column.name, condition, ...gap, rows: size }] : [];
    });
    return slices.sort((a, b) => b.error - a.error).slice(0, 1);
  });
  return found.sort((a, b) => b.error - a.error).slice(0, MOST_SLICES);
}

/** The mean error of the rows with `code` and of the others, if the first is clearly larger. `all` is their total. */
function contrast(errors: Float64Array, all: number, codes: Float64Array, code: number, groupOf: Uint32Array) {
  let [rows, sum] = [0, 0];
  for (let at = 0; at < errors.length; at++) {
    if (codes[at] !== code) continue;
    rows++;
    sum += errors[at]!;
  }
  const rest = errors.length - rows;
  if (rows < errors.length / 100 || rest < rows / 4) return undefined;
  const [error, others] = [sum / rows, (all - sum) / rest];
  if (!(error > LEAST_RATIO * others)) return undefined;
  // Each group's pull on the difference, if there were none.
  const pulls = new Float64Array(groupOf.at(-1)! + 1);
  for (let at = 0; at < errors.length; at++)
    pulls[groupOf[at]!]! += (errors[at]! - all / errors.length) / (codes[at] === code ? rows : -rest);
  const clear = error - others >= LEAST_Z * moments(pulls).std * Math.sqrt(pulls.length);
  return clear ? { rows, error, others } : undefined;
}

function fewValues(sorted: Float64Array): boolean {
  let steps = 0;
  for (let i = 1; i < sorted.length && steps < 2 * BANDS; i++) if (sorted[i] !== sorted[i - 1]) steps++;
  return steps < 2 * BANDS;
}

/** Common values, or fifths of the rows, and the missing ones. */
function cut(column: Column): { codes: Float64Array; conditions: string[] } {
  const sorted = isStringColumn(column) ? undefined : presentValues(column.values).sort();
  if (!sorted || fewValues(sorted)) {
    const common = levelsByFrequency(column).slice(0, 4 * BANDS);
    const codes = readSource({ ...positionIn(common), missing: common.length }, column) as Float64Array;
    const worded = (level: string) => column.labels?.[+(level === 'true')] ?? level.slice(0, 200);
    return { codes, conditions: [...common.map((level) => `is ${worded(level)}`), 'is missing'] };
  }
  const tops = [
    ...new Set(
      Array.from({ length: BANDS }, (_, band) => sorted[Math.ceil(((band + 1) * sorted.length) / BANDS) - 1]!),
    ),
  ];
  // Three digits of the middle rows' spread tell the bands apart, whatever their offset.
  const reach = (tops.at(-2) ?? tops[0]!) - tops[0]! || sorted.at(-1)! - sorted[0]!;
  const decimals = column.type === 'date' ? 0 : Math.min(100, Math.max(0, 2 - Math.floor(Math.log10(reach))));
  const text = (value: number) =>
    cellText({ ...(column as NumericColumn), values: Float64Array.of(+value.toFixed(decimals)) }, 0);
  const conditions = tops.map((top, band) => {
    const low = band === 0 ? sorted[0]! : sorted.find((value) => value > tops[band - 1]!)!;
    return low === top ? `is ${text(top)}` : `is ${text(low)} to ${text(top)}`;
  });
  const codes = (column as NumericColumn).values.map((value) =>
    Number.isNaN(value) ? tops.length : tops.findIndex((top) => value <= top),
  );
  return { codes, conditions: [...conditions, 'is missing'] };
}
