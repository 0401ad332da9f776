import type { Analysis, Clock } from '../../../learning/training.ts';
import type { SupervisedSpec } from '../recipe.ts';
import { nextInTime } from './in-time.ts';
import { finalTrials, validationTrials } from './listing.ts';
import type { Setup } from './setup.ts';
import type { FinishedTrial, Trial } from './trials.ts';

/** First every candidate on every inner fold. Then each split's winner on its test rows, and the refit on all rows. */
export function nextTrials(
  analysis: Analysis<SupervisedSpec>,
  setup: Setup,
  finished: readonly FinishedTrial[],
  clock?: Clock,
): Trial[] {
  if (finished.some(({ trial }) => trial.kind !== 'validate')) return [];
  if (clock) return nextInTime(analysis, setup, finished, clock);
  return finished.length === 0
    ? validationTrials(setup, ({ candidates }) => candidates)
    : finalTrials(analysis, setup, finished);
}
