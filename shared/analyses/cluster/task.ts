import { chooseColumns } from '../../features/choose-columns.ts';
import { preparedColumns } from '../../features/preparation.ts';
import type { Finished, Task } from '../task.ts';
import { wantedKs } from './choose-k.ts';
import { concludeClusters } from './conclude.ts';
import { type ClusterModel, clustersOf } from './model.ts';
import type { ClusterResult } from './result.ts';
import { type ClusterSetup, setUpClusters } from './setup.ts';
import type { ClusterSpec } from './spec.ts';
import { type ClusterTrial, type ClusterTrialResult, runTrial, trialWork } from './trials.ts';
import { requireRows, rowsThatFit } from './vectors.ts';

export const clusterTask: Task<
  ClusterSpec,
  ClusterSetup,
  ClusterTrial,
  ClusterTrialResult,
  ClusterResult,
  ClusterModel
> = {
  select(spec, profiles, rows) {
    requireRows(rows);
    const chosen = chooseColumns(spec, profiles, rows, []);
    return { ...chosen, maxRows: rowsThatFit(spec, profiles, chosen.columns) };
  },

  setUp: setUpClusters,

  next({ spec, table }, _setup, finished) {
    const fits = resultsOf(finished).filter((result) => result.kind === 'fit');
    const tried = new Set(finished.map(({ trial }) => (trial.kind === 'fit' ? trial.k : 0)));
    const models = [...new Set(spec.models ?? (['kmeans'] as const))];
    const trials = wantedKs(spec, table.rows, fits)
      .filter((k) => !tried.has(k))
      .flatMap((k) => models.map((model): ClusterTrial => ({ kind: 'fit', model, k })));
    return finished.length === 0 ? [{ kind: 'structure' }, ...trials] : trials;
  },

  work: trialWork,
  run: runTrial,

  conclude(analysis, setup, finished) {
    // No data should fail a trial, and a sweep with holes or without its check would mislead.
    const failed = finished.find(({ error }) => error !== undefined);
    if (failed) throw new Error(`a clustering trial failed: ${failed.error}`);
    return concludeClusters(analysis, setup, resultsOf(finished));
  },

  inputs: (model) => preparedColumns(model.preparation),
  score: (model, table) => [{ name: 'cluster', type: 'number', values: Float64Array.from(clustersOf(model, table)) }],
};

function resultsOf(finished: readonly Finished<ClusterTrial, ClusterTrialResult>[]): ClusterTrialResult[] {
  return finished.flatMap((one) => (one.error === undefined ? [one.result] : []));
}
