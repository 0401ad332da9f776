import { countOnes } from '../../features/statistics.ts';
import type { Feature, Matrix, Target } from '../../models/learner.ts';
import type { Random } from '../../random.ts';
import { rowLosses } from './measure.ts';
import { type FittedMember, predictBlend } from './model.ts';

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
const PREDICTIONS = 40_000;
export const IMPORTANCE_WORK = 1e9;
const MAX_SHUFFLES = 5;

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
  const owned = columns.map((name) =>
    members.map(({ preparation }) => preparation.features.flatMap(({ column }, f) => (column === name ? [f] : []))),
  );
  const cellsOf = (c: number) => matrices.flatMap((x, m) => owned[c]![m]!.map((f) => x.columns[f]!));
  const changesPerRow = columns.reduce((sum, _, c) => sum + changeChance(cellsOf(c)), 0);
  const affordable = Math.max(100, Math.floor((share * PREDICTIONS) / Math.max(1, changesPerRow)));
  const sample = random.sample(y.values.length, affordable);
  const shuffles = Math.min(MAX_SHUFFLES, Math.floor(affordable / sample.length));
  const rows = Array.from({ length: shuffles }, () => [...sample]).flat();
  const donors = Array.from({ length: shuffles }, (): number[] => random.shuffle([...sample])).flat();
  const before = rowLosses({ classes, y: y.values, predictions });

  const added = Float64Array.from(columns, (_, c) => {
    const cells = cellsOf(c);
    const changed = [...rows.keys()].filter((i) =>
      cells.some((values) => !Object.is(values[rows[i]!], values[donors[i]!])),
    );
    if (changed.length === 0) return 0;
    const [own, lent] = [Uint32Array.from(changed, (i) => rows[i]!), Uint32Array.from(changed, (i) => donors[i]!)];
    const mixed = matrices.map((x, m) => ({
      ...x,
      rows: own.length,
      columns: x.columns.map((values, f) => pick(values, owned[c]![m]!.includes(f) ? lent : own)),
    }));
    const actual = Float64Array.from(own, (row) => y.values[row]!);
    const after = rowLosses({ classes, y: actual, predictions: predictBlend(members, mixed, classes) });
    return after.reduce((sum, loss, i) => sum + loss - before[own[i]!]!, 0);
  });
  return { rows: rows.length, sample: sample.length, loss: rows.reduce((sum, row) => sum + before[row]!, 0), added };
}

/** At most how often a row gets another value in a shuffle. */
function changeChance(cells: Feature[]): number {
  return Math.min(
    1,
    Math.max(0, ...cells.map((values) => (values instanceof Uint8Array ? (2 * countOnes(values)) / values.length : 1))),
  );
}

function pick(values: Feature, rows: Uint32Array): Feature {
  const picked = values instanceof Uint8Array ? new Uint8Array(rows.length) : new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]!]!;
  return picked;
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
