import type { Analysis, Clock, Finished } from '../../../learning/training.ts';
import { type ClusterSpec, modelsOf } from '../recipe.ts';
import { nextPass } from './all-rows.ts';
import { probedKs, wantedKs } from './choose-k.ts';
import { chooseMethod } from './choose-method.ts';
import type { ClusterTrial, ClusterTrialResult } from './trials.ts';

type Done = readonly Finished<ClusterTrial, ClusterTrialResult>[];

/** The results so far, by kind. `plainFits` are the `fits` that are no mixture. */
export function resultsOf(finished: Done) {
  const results = finished.flatMap((one) => (one.error === undefined ? [one.result] : []));
  const fits = results.filter((result) => result.kind === 'fit');
  return {
    fits,
    plainFits: fits.filter(({ model }) => model !== 'mixture'),
    probes: results.filter((result) => result.kind === 'probe'),
    passes: results.filter((result) => result.kind === 'pass'),
    structure: results.find((result) => result.kind === 'structure')?.structure,
  };
}

export type Results = ReturnType<typeof resultsOf>;

/** First the check, the probes and the sweep; then the mixture, if it wins; then the passes, if rows were sampled. */
export function nextTrials(analysis: Analysis<ClusterSpec>, finished: Done, clock?: Clock): ClusterTrial[] {
  const { spec, table, totalRows } = analysis;
  const { fits, plainFits, probes, passes, structure } = resultsOf(finished);
  const models = modelsOf(spec);
  const probed = models.includes('mixture') ? probedKs(spec, table.rows) : [];
  const tried = new Set(finished.map(({ trial }) => (trial.kind === 'fit' ? trial.k : 0)));
  const sweep = [...new Set([...wantedKs(spec, table.rows, plainFits), ...probed])]
    .filter((k) => !tried.has(k))
    .flatMap((k) =>
      models.flatMap((model): ClusterTrial[] => (model === 'mixture' ? [] : [{ kind: 'fit', model, k }])),
    );
  if (finished.length === 0)
    return [{ kind: 'structure' }, ...sweep, ...probed.map((k): ClusterTrial => ({ kind: 'probe', k }))];
  if (sweep.length > 0 || finished.some(({ error }) => error !== undefined)) return sweep;

  const { chosen } = chooseMethod(spec, plainFits, probes, structure!);
  if (chosen.kind === 'probe' && fits.length === plainFits.length) {
    const { covariance, labels } = chosen.best;
    return [{ kind: 'fit', model: 'mixture', k: chosen.k, start: { covariance, labels } }];
  }
  return table.rows === totalRows ? [] : nextPass(analysis, fits, passes, clock);
}
