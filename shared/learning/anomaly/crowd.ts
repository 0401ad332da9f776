import type { Table } from '../../base/table/table.ts';
import { type Histograms, sparseness } from './histograms.ts';
import { type Forest, isolation } from './isolation.ts';
import { meanDistances, membersOf, type Neighbourhood } from './neighbourhood.ts';
import { dimensionsOf, pointMaker } from './points.ts';
import { surpriseAt, type Tail } from './tail.ts';

/** Four ways to measure a row as a whole. */
export interface Gauges {
  /** A sample of the training rows, without the oddest. */
  rows: Table;
  /** Rows from all over that sample, in standard deviations. The forest is in the same space. */
  near: Neighbourhood;
  forest: Forest;
  /** Its most ordinary half, in parts of each column's range, as are the histograms. Odd groups are far from these. */
  core: Neighbourhood;
  histograms: Histograms;
}

export const MEASURES = ['near', 'isolation', 'core', 'sparseness'] as const;
export type Measures = Record<(typeof MEASURES)[number], Float64Array>;
export type Weights = Record<keyof Measures, number>;

export interface Crowd extends Gauges {
  /** All four measures, which rank ordinary rows best. A whole kind of row can be high in it, so it flags none. */
  blend: { weights: Weights; tail: Tail };
  /** How far a row is from any others. `recurring` has its value for each odd row that has copies. */
  remoteness: { weights: Weights; tail: Tail; recurring: number[] };
}

/** Coordinates that are held at once. */
const CHUNK_CELLS = 200_000;
/** An odd row is the odder for having copies, in a table whose rows otherwise differ. */
const RECURRING = 2.5;

export function measure({ rows, near, forest, core, histograms }: Gauges, table: Table): Measures {
  const measures = Object.fromEntries(MEASURES.map((name) => [name, new Float64Array(table.rows)])) as Measures;
  const [nearPoints, corePoints] = [membersOf(near, rows), membersOf(core, rows)];
  const [inDeviations, inRanges] = [pointMaker(near.axes, table), pointMaker(core.axes, table)];
  const chunk = Math.max(2048, Math.floor(CHUNK_CELLS / dimensionsOf(near.axes)));
  for (let from = 0; from < table.rows; from += chunk) {
    const to = Math.min(table.rows, from + chunk);
    const [standard, ranged] = [inDeviations(from, to), inRanges(from, to)];
    measures.near.set(meanDistances(near, nearPoints, standard), from);
    measures.isolation.set(isolation(forest, standard, to - from), from);
    measures.core.set(meanDistances(core, corePoints, ranged), from);
    measures.sparseness.set(sparseness(histograms, ranged), from);
  }
  return measures;
}

export const weighted = (measures: Measures, weights: Weights) =>
  measures.near.map((_, row) => MEASURES.reduce((sum, name) => sum + weights[name] * measures[name][row]!, 0));

/** Equal for rows that are, whatever the last bits of a platform's arithmetic. */
const markOf = (remote: number) => Math.round(1e9 * remote);

/** Each row's surprise in the blend and in remoteness, and whether it is one of those that recur. */
export function judgeWhole(crowd: Crowd, table: Table) {
  const { blend, remoteness } = crowd;
  const measures = measure(crowd, table);
  const apart = weighted(measures, remoteness.weights);
  const marks = new Set(remoteness.recurring.map(markOf));
  const recurs = (row: number) => marks.size > 0 && marks.has(markOf(apart[row]!));
  return {
    blended: weighted(measures, blend.weights).map((value) => surpriseAt(blend.tail, value)),
    remote: apart.map((value, row) => surpriseAt(remoteness.tail, value) + (recurs(row) ? RECURRING : 0)),
    recurs,
  };
}
