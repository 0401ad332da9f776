import type { Clock, Finished } from '../../../learning/training.ts';
import { allowsAllRows, progressOf, readyFinals, withAllRows } from '../all-rows/progress.ts';
import { allRowsWork } from '../all-rows/sizes.ts';
import type { FinishedStep, Step, StepResult } from '../all-rows/steps.ts';
import { isStep } from '../all-rows/steps.ts';
import { curveSizes } from './curve.ts';
import { afterFallbacks } from './fallback.ts';
import { hasTimeFor, nextInTime } from './in-time.ts';
import { finalTrials, validationTrials } from './listing.ts';
import type { Job, Setup } from './setup.ts';
import type { FinishedTrial, Trial, TrialResult } from './trials.ts';

export type AnyTrial = Trial | Step;
export type AnyResult = TrialResult | StepResult;
export type AnyFinished = Finished<AnyTrial, AnyResult>;

/** The trials that count so far, with the fit on all rows among the candidates once its first lap is over. */
export function standing(job: Job, given: Setup, all: readonly AnyFinished[]) {
  const steps = all.filter((done): done is FinishedStep => isStep(done.trial));
  const trials = all.filter((done): done is FinishedTrial => !isStep(done.trial));
  const searched = trials.filter(({ trial }) => trial.kind === 'validate');
  const progress = steps.length > 0 ? progressOf(job, given, searched, steps) : undefined;
  if (!progress?.courses) return { setup: given, finished: afterFallbacks(given, trials), progress };
  const { setup, finished } = withAllRows(given, searched, progress.courses);
  return { setup, finished: afterFallbacks(setup, [...finished, ...trials.slice(searched.length)]), progress };
}

/**
 * First every candidate on every inner fold. If the table is a sample, boosting then goes through all rows and joins
 * them. Last come each split's winner on its test rows, its learning curve, and the refit.
 */
export function nextTrials(job: Job, given: Setup, all: readonly AnyFinished[], clock?: Clock): AnyTrial[] {
  const { setup, finished, progress } = standing(job, given, all);
  if (finished.some(({ trial }) => trial.kind !== 'validate')) return [];
  if (progress?.waiting.length) return progress.waiting;
  // The time for what follows a fit on all rows was set aside before it.
  const timed = progress ? undefined : clock;
  if (!timed && finished.length === 0) return validationTrials(setup, ({ candidates }) => candidates);
  const next = timed ? nextInTime(job, setup, finished, timed) : finalTrials(job, setup, finished);
  if (next.some(({ kind }) => kind === 'validate')) return next;

  const finals = [...next, ...curveTrials(setup, next)];
  const fits = (work: number) => !timed || hasTimeFor(job, setup, finished, timed, finals, work);
  if (!progress && allowsAllRows(job) && fits(allRowsWork(job, setup)))
    return progressOf(job, setup, finished, []).waiting;
  if (progress?.courses) return readyFinals(job, setup, progress.courses, finals);
  return fits(0) ? finals : next;
}

function curveTrials({ allRows, splits }: Setup, finals: Trial[]): Trial[] {
  return finals.flatMap((trial): Trial[] => {
    if (trial.kind !== 'test' || trial.search > 0 || curveSizes(splits[trial.split]!).length === 0) return [];
    const member = trial.members[0]!;
    return [{ kind: 'curve', search: 0, split: trial.split, member, allRows: member.index === allRows }];
  });
}
