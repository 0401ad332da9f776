import type { TaskTraining } from '../../learning/training.ts';
import { runStep, stepWork } from './all-rows/run.ts';
import { isStep } from './all-rows/steps.ts';
import { fittedAt } from './all-rows/visits.ts';
import { conclude } from './judging/conclude.ts';
import type { SupervisedSpec } from './recipe.ts';
import type { SupervisedResult } from './result.ts';
import type { SupervisedModel } from './scoring.ts';
import type { AnyResult, AnyTrial } from './training/rounds.ts';
import { nextTrials, standing } from './training/rounds.ts';
import { select } from './training/select.ts';
import type { Setup } from './training/setup.ts';
import { setUp } from './training/setup.ts';
import type { Trial } from './training/trials.ts';
import { runTrial, splitTrial, trialWork } from './training/trials.ts';

const shelvedOf = (trial: Trial) => ('shelved' in trial ? trial.shelved : undefined);

export const training: TaskTraining<SupervisedSpec, Setup, AnyTrial, AnyResult, SupervisedResult, SupervisedModel> = {
  select,
  setUp,
  next: nextTrials,
  work: (job, setup, trial) => (isStep(trial) ? stepWork(job, setup, trial) : trialWork(job, setup, trial)),
  run: (job, setup, trial, deadline) => runTrial(job, setup, trial as Trial, deadline),
  split: (trial) => (isStep(trial) ? [trial] : splitTrial(trial)),
  shelving: {
    needsShelf: (trial) => isStep(trial) || shelvedOf(trial) !== undefined,
    async run(job, setup, trial, shelf, deadline) {
      if (isStep(trial)) return runStep(job, setup, trial, shelf, deadline);
      const shelved = shelvedOf(trial)!;
      return runTrial(job, setup, trial, deadline, { ...(await fittedAt(shelved, shelf)), index: shelved.index });
    },
  },
  conclude(job, given, all) {
    const { setup, finished, progress } = standing(job, given, all);
    return conclude(job, setup, finished, progress);
  },
};
