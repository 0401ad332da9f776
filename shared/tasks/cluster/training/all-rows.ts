import { toFit } from '../../../base/memory.ts';
import type { Table } from '../../../base/table/table.ts';
import type { Clustering } from '../../../learning/clustering/label.ts';
import { labelRows, reordered } from '../../../learning/clustering/label.ts';
import {
  clusterErrors,
  clusterSums,
  meansOf,
  type Points,
  squaredDistance,
  takePoints,
} from '../../../learning/clustering/points.ts';
import { requireComparable } from '../../../learning/features/fit-vectors.ts';
import { vectorsOf } from '../../../learning/features/vectors.ts';
import { type Spread, silhouetteSum } from '../../../learning/metrics/clustering/silhouette.ts';
import type { Analysis, Clock } from '../../../learning/training.ts';
import type { ClusterSpec } from '../recipe.ts';
import type { Fit } from './fit.ts';
import { rowsBeyond, rowsWithout } from './outliers.ts';
import type { ClusterSetup } from './setup.ts';

/**
 * Fits that were found on a sample go through all rows three times: to move their centres to the true means, to add up
 * their clusters, and to score each row against those totals.
 */
const PASSES = ['refine', 'measure', 'silhouette'] as const;

/** Centres' cells × work. Every batch of a pass hands back totals as large as the centres: about 500 MB in all at this. */
const MOST_CELL_WORK = 6e17;

export interface PassTrial {
  kind: 'pass';
  pass: (typeof PASSES)[number];
  /** One for each fit, in order. */
  subjects: { clustering: Clustering; spread?: Spread }[];
}

/** Sums over some rows. `sums` is laid out as by `clusterSums`, and only `strays` counts the far rows. */
interface Totals {
  sums: Float64Array;
  errors: Float64Array;
  strays: Float64Array;
  silhouette: number;
}

export interface PassResult {
  kind: 'pass';
  pass: PassTrial['pass'];
  totals: Totals[];
}

export function passWork({ totalRows }: Analysis<ClusterSpec>, { subjects }: PassTrial): number {
  const perRow = ({ centres: { rows: k, dims }, mixture }: Clustering) => {
    const seen = mixture?.components[0]?.mean.length ?? 0;
    return 0.5 * (k + 8) * (dims + 3) + seen * (k * seen + dims);
  };
  return subjects.reduce((sum, { clustering }) => sum + totalRows * perRow(clustering), 0);
}

/** Adds one part of the file to a pass. */
export function addToPass(setup: ClusterSetup, trial: PassTrial, part: Table, earlier?: PassResult): PassResult {
  const all = vectorsOf(setup.preparation, part, setup.origin);
  const far = rowsBeyond(part, setup.usual);
  const points = far.length > 0 ? takePoints(all, rowsWithout(part.rows, far)) : all;
  requireComparable(setup.preparation, points);
  const totals = trial.subjects.map(({ clustering, spread }, index) => {
    const own = noTotals(clustering.centres);
    const labels = labelRows(clustering, points);
    if (spread) own.silhouette = silhouetteSum(points, labels, spread);
    else own.sums = clusterSums(points, labels, clustering.centres.rows);
    if (trial.pass === 'measure') {
      own.errors.set(clusterErrors(points, labels, clustering.centres));
      for (const label of labelRows(clustering, takePoints(all, far))) own.strays[label]!++;
    }
    return earlier ? addTotals(earlier.totals[index]!, own) : own;
  });
  return { kind: 'pass', pass: trial.pass, totals };
}

function noTotals({ rows: k, dims }: Points): Totals {
  const zeros = (length: number) => new Float64Array(length);
  return { sums: zeros(k * (dims + 1)), errors: zeros(k), strays: zeros(k), silhouette: 0 };
}

function addTotals(a: Totals, b: Totals): Totals {
  const add = (key: 'sums' | 'errors' | 'strays') => a[key].map((value, at) => value + b[key][at]!);
  return { sums: add('sums'), errors: add('errors'), strays: add('strays'), silhouette: a.silhouette + b.silhouette };
}

/** What the passes so far say of one fit. */
function progress({ clustering: start }: Fit, index: number, results: readonly PassResult[]) {
  const [refined, measured, scored] = PASSES.map((pass) => {
    const parts = results.filter((result) => result.pass === pass).map(({ totals }) => totals[index]!);
    return parts.length > 0 ? parts.reduce(addTotals) : undefined;
  });
  const clustering = refined ? { ...start, centres: movedCentres(start.centres, refined) } : start;
  return { clustering, measured, scored, spread: measured && spreadOf(clustering.centres, measured) };
}

function movedCentres(centres: Points, { sums }: Totals): Points {
  const { means, sizes } = meansOf(sums, centres.dims);
  const values = means.values.map((mean, at) => (sizes[Math.floor(at / centres.dims)] ? mean : centres.values[at]!));
  return { ...centres, values };
}

/** Errors were summed about the centres, which are next to the means, so little is lost in the subtraction. */
function spreadOf(centres: Points, { sums, errors }: Totals): Spread {
  const { means, sizes } = meansOf(sums, centres.dims);
  const variances = sizes.map((size, c) =>
    size ? Math.max(0, errors[c]! / size - squaredDistance(means, c, centres, c)) : Infinity,
  );
  return { means, sizes, variances };
}

/** None when all are done, or when the totals would be too large or the time too short, which leaves the sample's figures. */
export function nextPass(
  analysis: Analysis<ClusterSpec>,
  fits: readonly Fit[],
  results: readonly PassResult[],
  clock?: Clock,
): PassTrial[] {
  const pass = PASSES.find((name) => !results.some((result) => result.pass === name));
  if (!pass) return [];
  const subjects = fits.map((fit, index) => {
    const { clustering, spread } = progress(fit, index, results);
    return { clustering, ...(spread && { spread }) };
  });
  const cells = subjects.reduce((sum, { clustering }) => sum + clustering.centres.values.length, 0);
  const trial = { kind: 'pass', pass, subjects } as const;
  if (clock && results.length === 0 && PASSES.length * (clock.reading + passWork(analysis, trial) / 1e9) > clock.left)
    return [];
  return cells * passWork(analysis, trial) > toFit(MOST_CELL_WORK) ? [] : [trial];
}

/** The fits with the centres, sizes and scores of all rows, once every pass is done. Clusters stay largest first. */
export function onAllRows(fits: readonly Fit[], results: readonly PassResult[]): Fit[] {
  return fits.map((fit, index) => {
    const { clustering, measured, scored, spread } = progress(fit, index, results);
    const { sizes } = spread!;
    const total = (values: Iterable<number>) => [...values].reduce((sum, value) => sum + value);
    const order = [...sizes.keys()].sort((a, b) => sizes[b]! - sizes[a]!);
    return {
      ...fit,
      clustering: reordered(clustering, order),
      sizes: order.map((c) => sizes[c]!),
      strays: order.map((c) => measured!.strays[c]!),
      wssse: total(measured!.errors),
      silhouette: sizes.filter((size) => size > 0).length < 2 ? null : scored!.silhouette / total(sizes),
    };
  });
}
