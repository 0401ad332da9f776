import { ranks, total } from '../../../../base/statistics.ts';
import { type Evidence, type Grouping, groupSizes, type Suspect } from './evidence.ts';

/** How some rows, such as those in which a column is filled, fall on one class. */
export interface Overlap {
  label: number;
  /** The share of these rows that have the class. */
  share: number;
  /** The same on a scale from 0, for the class's share of all rows, to 1. */
  purity: number;
  /** The share of the class that is among these rows. */
  coverage: number;
  /** The log of how unlikely so close a tie would be by chance. */
  surprise: number;
}

/** `counts` are the chosen rows of each class, and `sizes` all of its rows. */
export function overlap(counts: ArrayLike<number> & Iterable<number>, sizes: number[], label: number): Overlap {
  const rows = total(sizes);
  const [chosen, both, size] = [total(counts), counts[label]!, sizes[label]!];
  const cells = spread([both, chosen - both, size - both, rows - chosen - size + both]);
  return {
    label,
    share: both / chosen,
    purity: 1 - (1 - both / chosen) / (1 - size / rows),
    coverage: both / size,
    surprise: cells + spread([rows]) - spread([chosen, rows - chosen, size, rows - size]),
  };
}

const spread = (counts: number[]) => total(counts.map((count) => (count > 0 ? count * Math.log(count) : 0)));

/** The overlap with the class that these rows favour most. */
export function closestClass(counts: ArrayLike<number> & Iterable<number>, sizes: number[]): Overlap {
  const rows = total(sizes);
  const chosen = total(counts);
  const purities = sizes.map((size, label) => (counts[label]! / chosen - size / rows) / (1 - size / rows) || 0);
  return overlap(counts, sizes, purities.indexOf(Math.max(...purities)));
}

/** The rows of each class for which `test` holds. */
export function countByClass(classes: Grouping, test: (row: number) => boolean): number[] {
  return groupSizes({ levels: classes.levels, codes: classes.codes.filter((_, row) => test(row)) });
}

/** Among this many columns, a pattern is no accident once its surprise is this large. */
export const beyondChance = ({ suspects }: Evidence) => 11 + Math.log(suspects.length);

const strengths = new WeakMap<Suspect, number>();

/**
 * The share of the variance of the classes, or of the target's ranks, that the column explains alone, less what its
 * number of values would explain by chance. Numbers are cut into bins, so the relation may have any shape.
 */
export function strength(suspect: Suspect, evidence: Evidence): number {
  if (!strengths.has(suspect)) strengths.set(suspect, explained(binsOf(suspect), evidence));
  return strengths.get(suspect)!;
}

/** From 1 up, with 0 for missing. */
function binsOf({ numbers, codes, levels }: Suspect): Int32Array {
  const most = Math.min(32, Math.ceil(Math.sqrt(codes.length)));
  if (!numbers || levels <= most) {
    const bins = new Int32Array(codes.length);
    for (let row = 0; row < bins.length; row++) bins[row] = codes[row]! + 1;
    return bins;
  }
  const order = ranks(numbers.map((value) => (Number.isNaN(value) ? Number.MAX_VALUE : value)));
  return codes.map((code, row) => (code < 0 ? 0 : 1 + Math.floor((most * order[row]!) / codes.length)));
}

function explained(bins: Int32Array, { rows, classes, target, order }: Evidence): number {
  const width = classes ? target.levels : 1;
  let count = 1;
  for (let row = 0; row < rows; row++) if (bins[row]! >= count) count = bins[row]! + 1;
  const sizes = new Float64Array(count);
  const sums = new Float64Array(count * width);
  const overall = new Float64Array(width);
  let squares = 0;
  for (let row = 0; row < rows; row++) {
    const place = classes ? target.codes[row]! : 0;
    const value = classes ? 1 : order![row]!;
    sizes[bins[row]!]!++;
    sums[bins[row]! * width + place]! += value;
    overall[place]! += value;
    squares += value ** 2;
  }
  const left = squares - sums.reduce((all, sum, i) => all + (sum && sum ** 2 / sizes[Math.floor(i / width)]!), 0);
  const whole = squares - overall.reduce((all, sum) => all + sum ** 2 / rows, 0);
  const used = sizes.filter((size) => size > 0).length;
  return used > rows / 3 ? 0 : Math.max(0, 1 - left / (rows - used) / (whole / (rows - 1)));
}

/** Rounded down, so that only all is 100%. */
export const percent = (share: number) => `${Math.floor(100 * share + 1e-9)}%`;
