import { isStringColumn, type Table, takeRows } from '../../../base/table/table.ts';
import { METHODS } from '../../../learning/clustering/methods.ts';
import type { Deadline } from '../../../learning/deadline.ts';
import { textModels } from '../../../learning/features/preparation.ts';
import { clusterSpread, errorAbout, silhouette } from '../../../learning/metrics/clustering/silhouette.ts';
import type { Analysis } from '../../../learning/training.ts';
import { structureSample } from '../checks/no-clusters/sample.ts';
import { findStructure, type Structure } from '../checks/no-clusters.ts';
import { type ClusterSpec, modelsOf } from '../recipe.ts';
import { type PassResult, type PassTrial, passWork } from './all-rows.ts';
import type { Fit } from './fit.ts';
import { finishMixture, type MixtureStart, mixtureWork } from './mixture.ts';
import { type Probe, probe, probeWork } from './probe.ts';
import { type ClusterSetup, fittedRows, isAutomatic, randomFor, textAsTopics } from './setup.ts';
import { shapeOf } from './shape.ts';
import { judgeInView } from './view.ts';

export type ClusterTrial =
  | { kind: 'fit'; model: keyof typeof METHODS; k: number }
  | { kind: 'fit'; model: 'mixture'; k: number; start: MixtureStart }
  | { kind: 'probe'; k: number }
  | { kind: 'structure' }
  | PassTrial;

export type ClusterTrialResult = Fit | Probe | { kind: 'structure'; structure: Structure } | PassResult;

const STRUCTURE_ROWS = 5000;
const STRUCTURE_CELLS = 600_000;

function structureRows({ rows, columns }: Table): number {
  return Math.min(rows, STRUCTURE_ROWS, Math.max(500, Math.floor(STRUCTURE_CELLS / columns.length)));
}

export function trialWork(analysis: Analysis<ClusterSpec>, setup: ClusterSetup, trial: ClusterTrial): number {
  const { table } = analysis;
  if (trial.kind === 'pass') return passWork(analysis, trial);
  if (trial.kind === 'structure') return 1e8 + 5000 * structureRows(table) * table.columns.length;
  if (trial.kind === 'probe') return probeWork(table.rows, setup.origin.length, trial.k);
  const work = trial.model === 'mixture' ? mixtureWork : METHODS[trial.model].work;
  return work(table.rows, setup.origin.length, trial.k);
}

export function runTrial(
  analysis: Analysis<ClusterSpec>,
  setup: ClusterSetup,
  trial: ClusterTrial,
  deadline?: Deadline,
): ClusterTrialResult {
  if (trial.kind === 'pass') throw new Error('A pass needs the shards');
  if (trial.kind === 'structure') {
    const { rows, columns } = analysis.table;
    const worded = textModels([setup.preparation]);
    const others = { rows, columns: columns.filter(({ name }) => !worded.has(name)) };
    const texts = columns.filter(isStringColumn).filter(({ name }) => worded.has(name));
    const { sample } = sampleForStructure(analysis, setup, others);
    return { kind: 'structure', structure: findStructure(sample, randomFor(analysis, 'structure'), texts) };
  }
  if (trial.kind === 'probe') return probe(analysis, setup, trial.k, deadline);
  const { table, points } = fittedRows(analysis, setup);
  const random = randomFor(analysis, trial.model, trial.k);
  const { clustering, labels } =
    trial.model === 'mixture'
      ? finishMixture(analysis, setup, trial.start, deadline)
      : METHODS[trial.model].fit(points, trial.k, random, deadline);
  const k = clustering.centres.rows;
  const spread = clusterSpread(points, labels, k);
  return {
    kind: 'fit',
    model: trial.model,
    k,
    clustering,
    sizes: spread.sizes,
    wssse: errorAbout(clustering.centres, spread),
    silhouette: silhouette(points, labels, k, spread),
    ...(isAutomatic(analysis.spec) && { shape: shapeOf(sampleForStructure(analysis, setup, table), labels, k) }),
    ...(modelsOf(analysis.spec).includes('mixture') && { inView: judgeInView(analysis, setup, labels, k) }),
  };
}

function sampleForStructure(analysis: Analysis<ClusterSpec>, setup: ClusterSetup, table: Table) {
  const random = randomFor(analysis, 'structure sample');
  const rows = random.sample(table.rows, structureRows(table));
  return { rows, sample: structureSample(textAsTopics(takeRows(table, rows), setup), random) };
}
