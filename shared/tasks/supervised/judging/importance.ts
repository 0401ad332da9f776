import type { Random } from '../../../base/random.ts';
import type { Feature } from '../../../base/statistics.ts';
import { pickValues } from '../../../base/statistics.ts';
import { countFlags, listOnes } from '../../../base/table/flags.ts';
import type { Matrix, Target } from '../../../learning/learners/learner.ts';
import type { FittedMember } from '../scoring.ts';
import { predictBlend } from '../scoring.ts';
import { rowLosses } from './measure.ts';

/** Summed log loss or squared error over `rows` predictions: as they were, and what shuffling each column added. */
export interface Shuffled {
  rows: number;
  /** How many different rows those were. */
  sample: number;
  loss: number;
  added: Float64Array;
}

export interface Tested {
  members: FittedMember[];
  /** The test rows, as prepared for each member. */
  matrices: Matrix[];
  y: Target;
  predictions: Float64Array;
}

/** How many rows all splits together may predict again, and roughly what that costs. */
export const IMPORTANCE_PREDICTIONS = 40_000;
export const IMPORTANCE_WORK = 1e9;
/** However wide the table, all splits together shuffle this many rows. */
const FEWEST_ROWS = 100;
const MAX_SHUFFLES = 5;
/** Many columns' changes are predicted in one matrix of about this size, as each prediction has a cost per feature. */
const BATCH_CELLS = 4e6;

/** A test row in which one column has the value of another row. */
interface Change {
  column: number;
  row: number;
  donor: number;
}

/**
 * Shuffles each original column among test rows, moving all its features together. Only rows whose value changed
 * are predicted again, so hundreds of rare 0/1 columns cost about as much as a few ordinary ones.
 */
export function permutationLosses(
  { members, matrices, y, predictions }: Tested,
  columns: string[],
  share: number,
  random: Random,
): Shuffled {
  const { classes } = y;
  const owners = members.map(featuresByColumn);
  const owned = columns.map((name) => owners.map((features) => features.get(name) ?? []));
  const cellsOf = (c: number) => matrices.flatMap((x, m) => owned[c]![m]!.map((f) => x.columns[f]!));
  const changesPerRow = columns.reduce((sum, _, c) => sum + changeChance(cellsOf(c)), 0);
  const affordable = Math.ceil(share * Math.max(FEWEST_ROWS, IMPORTANCE_PREDICTIONS / Math.max(1, changesPerRow)));
  const sample = random.sample(y.values.length, affordable);
  const shuffles = Math.min(MAX_SHUFFLES, Math.floor(affordable / sample.length));
  const rows = Array.from({ length: shuffles }, () => [...sample]).flat();
  const donors = Array.from({ length: shuffles }, (): number[] => random.shuffle([...sample])).flat();
  const before = rowLosses({ classes, y: y.values, predictions });

  const added = new Float64Array(columns.length);
  const batchRows = BATCH_CELLS / matrices.reduce((sum, x) => sum + x.columns.length, 1);
  const pickers = matrices.map(rowPicker);
  let batch: Change[] = [];
  for (const column of columns.keys()) {
    const cells = cellsOf(column);
    const differs = new Uint8Array(rows.length);
    for (const values of cells)
      for (let i = 0; i < rows.length; i++) if (!Object.is(values[rows[i]!], values[donors[i]!])) differs[i] = 1;
    for (let i = 0; i < rows.length; i++) if (differs[i]) batch.push({ column, row: rows[i]!, donor: donors[i]! });
    if (batch.length === 0 || (batch.length < batchRows && column < columns.length - 1)) continue;
    const mixed = matrices.map((x, m) => withChanges(x, pickers[m]!, batch, (c) => owned[c]![m]!));
    const actual = Float64Array.from(batch, ({ row }) => y.values[row]!);
    const after = rowLosses({ classes, y: actual, predictions: predictBlend(members, mixed, classes) });
    for (const [i, change] of batch.entries()) added[change.column]! += after[i]! - before[change.row]!;
    batch = [];
  }
  return { rows: rows.length, sample: sample.length, loss: rows.reduce((sum, row) => sum + before[row]!, 0), added };
}

function featuresByColumn({ preparation }: FittedMember): Map<string, number[]> {
  const features = new Map<string, number[]>();
  for (const [f, { column }] of preparation.features.entries())
    features.set(column, [...(features.get(column) ?? []), f]);
  return features;
}

type Picker = (rows: Uint32Array) => Feature[];

/** Copies rows of a matrix, again and again. Of its flags, only the ones are copied. */
function rowPicker({ rows: all, columns }: Matrix): Picker {
  const flags = columns.filter((values) => values instanceof Uint8Array);
  const { starts, ones } = listOnes(flags, all);
  return (rows) => {
    const cells = new Uint8Array(flags.length * rows.length);
    for (let i = 0; i < rows.length; i++)
      for (let at = starts[rows[i]!]!; at < starts[rows[i]! + 1]!; at++) cells[ones[at]! * rows.length + i] = 1;
    let flag = 0;
    return columns.map((values) =>
      values instanceof Uint8Array
        ? cells.subarray(flag * rows.length, ++flag * rows.length)
        : pickValues(values, rows),
    );
  };
}

/** One row per change. */
function withChanges(x: Matrix, pick: Picker, changes: Change[], featuresOf: (column: number) => number[]): Matrix {
  const rows = new Uint32Array(changes.map(({ row }) => row));
  const columns = pick(rows);
  for (const [i, { column, donor }] of changes.entries())
    for (const f of featuresOf(column)) columns[f]![i] = x.columns[f]![donor]!;
  return { ...x, rows: rows.length, columns, rough: true };
}

/** At most how often a row gets another value in a shuffle. */
function changeChance(cells: Feature[]): number {
  return Math.min(
    1,
    Math.max(
      0,
      ...cells.map((values) => (values instanceof Uint8Array ? (2 * countFlags(values)) / values.length : 1)),
    ),
  );
}

/** How much the log loss or RMSE rose for each column, the most first. */
export function rankColumns(
  parts: Shuffled[],
  columns: string[],
  classes: number,
): { column: string; importance: number }[] {
  const total = (of: (part: Shuffled) => number) => parts.reduce((sum, part) => sum + of(part), 0);
  const [rows, loss] = [total((part) => part.rows), total((part) => part.loss)];
  const metric = (sum: number) => (classes > 0 ? sum / rows : Math.sqrt(Math.max(0, sum) / rows));
  return columns
    .map((column, c) => ({ column, importance: metric(loss + total((part) => part.added[c]!)) - metric(loss) }))
    .map((entry) => (Number.isFinite(entry.importance) ? entry : { ...entry, importance: 0 }))
    .sort((a, b) => b.importance - a.importance);
}
