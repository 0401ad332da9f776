import type { TaskTraining } from '../../learning/training.ts';
import { conclude } from './judging/conclude.ts';
import type { SupervisedSpec } from './recipe.ts';
import type { SupervisedResult } from './result.ts';
import type { SupervisedModel } from './scoring.ts';
import { afterFallbacks } from './training/fallback.ts';
import { nextTrials } from './training/rounds.ts';
import { select } from './training/select.ts';
import { type Setup, setUp } from './training/setup.ts';
import { runTrial, splitTrial, type Trial, type TrialResult, trialWork } from './training/trials.ts';

export const training: TaskTraining<SupervisedSpec, Setup, Trial, TrialResult, SupervisedResult, SupervisedModel> = {
  select,
  setUp,
  next: (analysis, setup, finished, clock) => nextTrials(analysis, setup, afterFallbacks(setup, finished), clock),
  work: trialWork,
  run: runTrial,
  split: splitTrial,
  conclude: (analysis, setup, finished) => conclude(analysis, setup, afterFallbacks(setup, finished)),
};
