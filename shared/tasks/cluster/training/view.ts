import type { Random } from '../../../base/random.ts';
import { takeRows } from '../../../base/table/table.ts';
import { type Graph, neighbourGraph } from '../../../learning/clustering/graph.ts';
import { fitLens, type Wanted } from '../../../learning/clustering/mixture/fit-lens.ts';
import { type Lens, throughLens } from '../../../learning/clustering/mixture/lens.ts';
import { type Points, takePoints } from '../../../learning/clustering/points.ts';
import { cohesionOf, linksBetween } from '../../../learning/metrics/clustering/cohesion.ts';
import type { Analysis } from '../../../learning/training.ts';
import { unlinkedCategories } from '../checks/no-clusters/links.ts';
import { type StructureSample, structureSample } from '../checks/no-clusters/sample.ts';
import type { ClusterSpec } from '../recipe.ts';
import { type ClusterSetup, fittedRows, randomFor, textAsTopics } from './setup.ts';

/** The share of neighbours that a boundary parts falls as rows grow, so evidence is always weighed on this many. */
export const VIEW_ROWS = 1000;
const LINKS = 10;

/** Rows as a mixture sees them. */
export interface Seen {
  lens: Lens;
  points: Points;
  floors: number[];
}

/** The sample on which mixtures are sought and all methods are compared. */
export interface View extends Seen {
  /** Among the fitted rows. */
  rows: Uint32Array;
  graph: Graph;
  /** The same rows without their categories, unless those are most of the columns. */
  quantities: Seen;
}

/** Trials that run in one process share it. */
const views = new WeakMap<Points, View>();

export function viewOf(analysis: Analysis<ClusterSpec>, setup: ClusterSetup): View {
  const { table, points } = fittedRows(analysis, setup);
  const known = views.get(points);
  if (known) return known;
  const random = randomFor(analysis, 'view');
  const rows = random.sample(points.rows, VIEW_ROWS);
  const sample = structureSample(textAsTopics(takeRows(table, rows), setup), random);
  const exact = takePoints(points, rows);
  const spread = spreadOverSteps(exact, random);
  const see = (wanted: Wanted[]): Seen => {
    const fitted = fitLens(exact, wanted);
    return { ...fitted, points: throughLens(fitted.lens, spread) };
  };
  const { wanted, amounts } = featuresToSee(analysis.spec, setup, sample);
  const all = see(wanted);
  const quantities = amounts.length < wanted.length ? see(amounts) : all;
  const view = { ...all, rows, graph: neighbourGraph(all.points, LINKS), quantities };
  views.set(points, view);
  return view;
}

/** How clusters look in the view, from the labels of all fitted rows. */
export function judgeInView(analysis: Analysis<ClusterSpec>, setup: ClusterSetup, all: Int32Array, k: number) {
  const { rows, graph } = viewOf(analysis, setup);
  const labels = Int32Array.from(rows, (row) => all[row]!);
  const links = linksBetween(graph, labels, k);
  return { labels, links, ...cohesionOf(links) };
}

/** A category that goes with nothing else would cut every group into neat, meaningless cells. */
function featuresToSee(spec: ClusterSpec, { preparation, origin }: ClusterSetup, sample: StructureSample) {
  const unlinked = new Set(unlinkedCategories(sample));
  const categories = new Set(sample.kinds.map(({ name }) => name));
  const all = preparation.features.map(({ column, source, scale }, feature) => {
    const zero = (scale ? -scale.centre / scale.spread : 0) - origin[feature]!;
    const amount = source.kind === 'value' && spec.log_skewed !== false;
    return { feature, column, idle: unlinked.has(column), ...(amount && { zero }) };
  });
  const wanted = all.every(({ idle }) => idle) ? all : all.filter(({ idle }) => !idle);
  const amounts = wanted.filter(({ column }) => !categories.has(column));
  const columns = (features: typeof all) => new Set(features.map(({ column }) => column)).size;
  return { wanted, amounts: 2 * columns(amounts) >= columns(wanted) ? amounts : wanted };
}

/** Each whole number is a sheet of rows with space around it, until it is spread back over its step. 0/1 columns stay. */
export function spreadOverSteps({ rows, dims, values }: Points, random: Random): Points {
  const spread = values.slice();
  for (let j = 0; j < dims; j++) {
    const sorted = Float64Array.from({ length: rows }, (_, i) => values[i * dims + j]!).sort();
    const steps = sorted.slice(1).map((value, i) => value - sorted[i]!);
    const rising = steps.filter((step) => step > 0).sort();
    if (rising.length < 2 || 2 * rising.length > rows) continue;
    const step = rising[(rising.length - 1) >> 1]!;
    for (let i = 0; i < rows; i++) spread[i * dims + j]! += (random.next() - 0.5) * step;
  }
  return { rows, dims, values: spread };
}
