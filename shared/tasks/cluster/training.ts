import { InputError } from '../../base/errors.ts';
import { chooseColumns } from '../../learning/features/choose-columns.ts';
import { requireRows, rowsThatFit } from '../../learning/features/fit-vectors.ts';
import type { TaskTraining } from '../../learning/training.ts';
import type { ClusterSpec } from './recipe.ts';
import type { ClusterResult } from './result.ts';
import type { ClusterModel } from './scoring.ts';
import { boxable } from './telling-columns.ts';
import { addToPass, type PassResult, type PassTrial } from './training/all-rows.ts';
import { concludeClusters } from './training/conclude.ts';
import { nextTrials, resultsOf } from './training/rounds.ts';
import { type ClusterSetup, setUpClusters } from './training/setup.ts';
import { type ClusterTrial, type ClusterTrialResult, runTrial, trialWork } from './training/trials.ts';

/** More would not move the centres, which are refined on all rows afterwards. */
const MAX_ROWS = 2_000_000;

export const training: TaskTraining<
  ClusterSpec,
  ClusterSetup,
  ClusterTrial,
  ClusterTrialResult,
  ClusterResult,
  ClusterModel
> = {
  select(spec, profiles, rows) {
    requireRows(rows);
    const chosen = chooseColumns(spec, profiles, rows, [], 'nothing else');
    return { ...chosen, maxRows: Math.min(MAX_ROWS, rowsThatFit(spec, profiles, chosen.columns)) };
  },

  setUp: setUpClusters,

  next: (analysis, _setup, finished, clock) => nextTrials(analysis, finished, clock),

  work: trialWork,
  run: runTrial,
  scanning: {
    isScan: ({ kind }) => kind === 'pass',
    add: (_analysis, setup, trial: PassTrial, part, earlier?: PassResult) => addToPass(setup, trial, part, earlier),
  },

  conclude(analysis, setup, finished) {
    // A sweep with holes or without its check would mislead.
    const failed = finished.find(({ error }) => error !== undefined);
    if (failed && 'badInput' in failed) throw new InputError(failed.error);
    if (failed) throw new Error(`a clustering trial failed: ${failed.error}`);
    return concludeClusters(analysis, setup, resultsOf(finished));
  },

  tellingColumns: boxable,
};
