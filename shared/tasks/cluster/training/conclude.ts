import type { Random } from '../../../base/random.ts';
import { takeRows } from '../../../base/table/table.ts';
import { count } from '../../../base/text.ts';
import { labelRows } from '../../../learning/clustering/label.ts';
import { type Points, takePoints } from '../../../learning/clustering/points.ts';
import { preparationNotes } from '../../../learning/features/describe.ts';
import { preparedColumns, textModels } from '../../../learning/features/preparation.ts';
import { classicalSilhouette } from '../../../learning/metrics/clustering/silhouette.ts';
import type { Analysis, Outcome } from '../../../learning/training.ts';
import { checkNoClusters } from '../checks/no-clusters.ts';
import { type ClusterSpec, modelsOf } from '../recipe.ts';
import type { ClusterResult, SweepEntry } from '../result.ts';
import { type ClusterModel, clustersOf } from '../scoring.ts';
import { onAllRows } from './all-rows.ts';
import { bestPerK, chooseFit } from './choose-k.ts';
import { candidatesOf, chooseMethod } from './choose-method.ts';
import { describeClusters } from './describe.ts';
import { describeEvidence, mixtureNotes } from './evidence.ts';
import type { Fit } from './fit.ts';
import { projectClusters } from './projection.ts';
import type { Results } from './rounds.ts';
import { type ClusterSetup, fittedRows, randomFor } from './setup.ts';

const CLASSICAL_ROWS = 2000;
/** Pairs of rows times dimensions. */
const CLASSICAL_WORK = 2e8;

export function concludeClusters(
  analysis: Analysis<ClusterSpec>,
  setup: ClusterSetup,
  results: Results,
): Outcome<ClusterResult, ClusterModel> {
  const { spec } = analysis;
  const { preparation, origin, farRows } = setup;
  const { passes, probes } = results;
  const structure = results.structure!;
  const fits = passes.length > 0 ? onAllRows(results.fits, passes) : results.fits;
  const plainFits = fits.filter(({ model }) => model !== 'mixture');
  const { fit, reason } = finalChoice(spec, results, fits);
  const model = { preparation, origin, clustering: fit.clustering };

  const { table, points } = fittedRows(analysis, setup);
  const labels = labelRows(fit.clustering, points);
  const strays = fit.strays ?? fit.sizes.map(() => 0);
  if (!fit.strays) for (const label of clustersOf(model, takeRows(analysis.table, farRows))) strays[label]!++;
  const sizes = fit.sizes.map((size, cluster) => size + strays[cluster]!);
  const strayRows = strays.reduce((sum, rows) => sum + rows);
  const columns = preparedColumns(preparation);
  const features = preparation.features.map(({ name }) => name);
  const others = modelsOf(spec).flatMap((name) => fits.find((f) => f.k === fit.k && f.model === name) ?? []);
  const rivals = others.toSorted((a, b) => +(b === fit) - +(a === fit) || a.wssse - b.wssse);
  const evidence = probes.length > 0 ? describeEvidence(analysis, setup, labels, fit.k, probes) : undefined;
  const clusters = describeClusters(table, labels, sizes, [...textModels([preparation]).keys()]);

  const result: ClusterResult = {
    task: 'cluster',
    model: fit.model,
    metrics: {
      ...entryOf(fit),
      ...classical(points, labels, fit.k, randomFor(analysis, 'classical')),
      ...evidence?.metrics,
    },
    ...(passes.length > 0 && { measured_rows: analysis.totalRows - strayRows }),
    notes: [
      reason,
      shortfallNote(spec, fits, probes, passes.length > 0),
      mixtureNotes(fit.clustering, preparation),
      farRowsNote(strayRows),
      preparationNotes(
        preparation,
        spec,
        analysis.table,
        analysis.table.columns.map(({ name }) => name),
      ),
    ].flatMap((n) => n ?? []),
    columns,
    ...(typeof spec.k !== 'number' && { sweep: sweepOf(plainFits, fit) }),
    ...(probes.length > 0 && { candidates: candidatesOf(spec, plainFits, probes) }),
    ...(rivals.length > 1 && {
      models: rivals.map((rival) => ({ model: rival.model, ...entryOf(rival) })),
    }),
    clusters: clusters.map((one) => ({ ...one, ...(evidence && { overlaps: evidence.overlaps[one.cluster]! }) })),
    structure,
    pca: projectClusters(points, labels, features, randomFor(analysis, 'projection'), fit.clustering.mixture?.lens),
  };
  return { result, model, warnings: checkNoClusters(structure, columns) };
}

/** `fits` are those of `results`, in order, with the figures of all rows if there were passes. */
function finalChoice(
  spec: ClusterSpec,
  results: Results,
  fits: readonly Fit[],
): { fit: Fit; reason?: string | undefined } {
  if (results.probes.length === 0) return chooseFit(spec, fits);
  // On the sample's figures, as when it was decided whether to finish a mixture.
  const { chosen, reason } = chooseMethod(spec, results.plainFits, results.probes, results.structure!);
  const index = results.fits.findIndex((fit) => (chosen.kind === 'probe' ? fit.model === 'mixture' : fit === chosen));
  return { fit: fits[index]!, reason };
}

/** Only the chosen mixture is measured on all rows, so mixtures have no sweep of their own. */
function sweepOf(plainFits: readonly Fit[], chosen: Fit): SweepEntry[] {
  return (plainFits.length > 0 ? bestPerK(plainFits) : [chosen]).map(entryOf);
}

function entryOf({ k, wssse, silhouette }: SweepEntry): SweepEntry {
  return { k, wssse, silhouette };
}

function classical(points: Points, labels: Int32Array, k: number, random: Random) {
  const rows = random.sample(
    points.rows,
    Math.min(CLASSICAL_ROWS, Math.floor(Math.sqrt((2 * CLASSICAL_WORK) / points.dims))),
  );
  const own = Int32Array.from(rows, (row) => labels[row]!);
  return {
    classical_silhouette: classicalSilhouette(takePoints(points, rows), own, k),
    classical_silhouette_rows: rows.length,
  };
}

function shortfallNote(
  { k = 'auto' }: ClusterSpec,
  fits: readonly Fit[],
  probes: Results['probes'],
  sampled: boolean,
): string | undefined {
  const asked = typeof k === 'object' ? k.max : k;
  const reached = bestPerK(fits).at(-1)!.k;
  if (asked === 'auto' || reached >= asked) return undefined;
  if (fits.every(({ model }) => model === 'mixture')) {
    if (probes.length > 1) return undefined;
    return `No row is likeliest under ${count(asked - reached, 'component')} of the mixture's ${asked}, which leaves ${count(reached, 'cluster')}. For exactly ${asked}, use kmeans.`;
  }
  return `The ${sampled ? 'sample' : 'table'} has only ${count(reached, 'different row')}, so it cannot be cut into ${asked} clusters.`;
}

function farRowsNote(rows: number): string | undefined {
  if (rows === 0) return undefined;
  return `The centres and scores leave out ${count(rows, 'row')} with extreme values, which would have distorted them. Every row is still given its nearest cluster. To count them in, set k to a number or a range.`;
}
