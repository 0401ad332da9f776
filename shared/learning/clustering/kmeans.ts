import { kmeans as libraryKMeans } from 'ml-kmeans';
import type { Random } from '../../base/random.ts';
import type { Deadline } from '../deadline.ts';
import { anneal, ROWS_PER_CENTRE } from './anneal.ts';
import { assign } from './assign.ts';
import { transferRows } from './hartigan.ts';
import { lloyd, type Partition } from './lloyd.ts';
import { clusterMeans, type Points, pointsOf, samplePoints, toArrays, totalError } from './points.ts';
import { swapCentre } from './swap.ts';

/** How the search is sized. It depends on sizes alone, so results repeat. */
interface Plan {
  /** Rows that `ml-kmeans` picks a start from. */
  startRows: number;
  /** Rows that the search compares its attempts on. */
  searchRows: number;
  /** Rows that the best attempt converges on. Fewer than all only in long tables. */
  poolRows: number;
  /** Fresh starts; each is followed by one swap from the best so far. */
  starts: number;
  /** Zero when clusters are too small for batches. */
  annealSteps: number;
  /** The most passes over all rows. */
  passes: number;
  work: number;
  deadline?: Deadline | undefined;
}

/** Work for the search, in the units of `Learner.work`. */
const SEARCH_BUDGET = 1e8;
const MAX_STARTS = 25;
/** A pass over a long table must save this share of the WSSSE to earn another. */
const MIN_GAIN = 1e-4;
/** The share of a large table's rows that may still be changing cluster at the end. */
const TOLERANCE = 0.002;
/** The pool is trusted if each cluster has this many of its rows, and it foretold the WSSSE to within this share. */
const TRUSTED_SIZE = 200;
const TRUSTED_ERROR = 0.005;

function planFor(rows: number, dims: number, k: number, effort: number): Plan {
  const within = (value: number, low: number, high: number) => Math.floor(Math.max(low, Math.min(value, high)));
  const perRow = 1.5 * (k + 2) * (dims + 3);
  const searchRows = Math.min(rows, within(2e7 / perRow, 20 * k, Math.max(4000, 250 * k)));
  const startRows = Math.min(searchRows, Math.max(500, 10 * k));
  const annealSteps = rows > 2000 && rows >= 100 * k ? within(3e8 / (perRow * k * ROWS_PER_CENTRE), 0, 500) : 0;
  const perStart = perRow * (40 * startRows + 20 * searchRows + annealSteps * k * ROWS_PER_CENTRE);
  const starts = within((effort * SEARCH_BUDGET) / perStart, effort < 1 ? 1 : 2, effort * MAX_STARTS);
  const pool = Math.max(100_000, 1000 * k);
  const poolRows = rows > 3 * pool ? pool : rows;
  const passes = within(2e9 / (perRow * rows), 8, 300);
  return { startRows, searchRows, poolRows, starts, annealSteps, passes, work: starts * perStart + 8 * perRow * rows };
}

export function kMeansWork(rows: number, dims: number, k: number, effort = 1): number {
  return planFor(rows, dims, k, effort).work;
}

/**
 * k-means with restarts: searches on a sample, converges on a larger one if the table is long, then refines on all rows.
 * `effort` scales the number of starts. With fewer distinct rows than `k`, some clusters are empty or missing.
 */
export function fitKMeans(points: Points, wanted: number, random: Random, effort = 1, deadline?: Deadline): Partition {
  const k = Math.min(wanted, points.rows);
  if (k === 1) {
    const labels = new Int32Array(points.rows);
    return { labels, centres: clusterMeans(points, labels, 1).means, tied: [] };
  }
  const plan = { ...planFor(points.rows, points.dims, k, effort), deadline };
  const pool = samplePoints(points, plan.poolRows, random);
  const sample = samplePoints(pool, plan.searchRows, random);
  const centres = search(pool, sample, k, plan, random);

  const settled = refine(pool, centres, plan);
  const partition = sample === pool ? settled : swapWhileBetter(pool, settled, plan, random);
  return pool === points ? partition : carryOver(pool, partition, points, plan, random);
}

/** A small group of far rows may have missed a sample, or have counted for too much in it. */
function swapWhileBetter(points: Points, start: Partition, plan: Plan, random: Random): Partition {
  let partition = start;
  for (let swaps = 0; swaps < start.centres.rows && !plan.deadline?.hasPassed(); swaps++) {
    const swap = swapCentre(points, partition.centres, random);
    if (swap.change >= 0) break;
    partition = refine(points, swap.centres, plan);
  }
  return partition;
}

/** Refines the pool's clusters on all rows. Swaps are tried again only if the pool may have misled. */
function carryOver(
  pool: Points,
  { labels, centres }: Partition,
  points: Points,
  plan: Plan,
  random: Random,
): Partition {
  const expected = (totalError(pool, labels, centres) * points.rows) / pool.rows;
  const partition = lloyd(points, centres, {
    iterations: plan.passes,
    tolerance: TOLERANCE,
    minGain: MIN_GAIN * expected,
    deadline: plan.deadline,
  });
  const typical =
    clusterMeans(pool, labels, centres.rows).sizes.every((size) => size >= TRUSTED_SIZE) &&
    Math.abs(totalError(points, partition.labels, partition.centres) - expected) <= TRUSTED_ERROR * expected;
  return typical ? partition : swapWhileBetter(points, partition, plan, random);
}

function refine(points: Points, start: Points, { deadline }: Plan): Partition {
  const iterations = planFor(points.rows, points.dims, start.rows, 1).passes;
  return lloyd(points, start, { iterations, tolerance: points.rows > 50_000 ? TOLERANCE : 0, stride: 1.5, deadline });
}

function search(points: Points, sample: Points, k: number, plan: Plan, random: Random): Points {
  const settle = (start: Points) => {
    const large = plan.annealSteps > 0;
    let { centres, labels } = lloyd(sample, start, { iterations: 50, tolerance: large ? 0.005 : 0 });
    if (!large) {
      centres = transferRows(sample, labels, k);
      labels = assign(sample, centres);
    }
    return { centres, error: totalError(sample, labels, centres) };
  };
  const fresh = () => {
    const start = libraryStart(samplePoints(sample, plan.startRows, random), k, random);
    return settle(anneal(points, start, plan.annealSteps, random));
  };
  const better = <T extends { error: number }>(a: T, b: T) => (b.error < a.error ? b : a);

  let best = fresh();
  for (let start = 1; start <= plan.starts && best.error > 0 && !plan.deadline?.hasPassed(); start++) {
    best = better(best, settle(swapCentre(sample, best.centres, random).centres));
    if (start < plan.starts) best = better(best, fresh());
  }
  return best.centres;
}

/** Greedy k-means++ and the first few iterations. */
function libraryStart(points: Points, k: number, random: Random): Points {
  const options = { initialization: 'kmeans++', seed: random.int(2 ** 31), maxIterations: 5, tolerance: 0 } as const;
  return pointsOf(libraryKMeans(toArrays(points), k, options).centroids);
}
