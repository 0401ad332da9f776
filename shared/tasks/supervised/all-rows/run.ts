import { total } from '../../../base/statistics.ts';
import type { Deadline } from '../../../learning/deadline.ts';
import type { Shelf } from '../../../learning/training.ts';
import type { Job, Setup } from '../training/setup.ts';
import { binSample, binShards } from './binning.ts';
import { packingWork, workPerRound } from './sizes.ts';
import type { Step, StepResult } from './steps.ts';
import { visit } from './visits.ts';

export function runStep(job: Job, setup: Setup, step: Step, shelf: Shelf, deadline?: Deadline): Promise<StepResult> {
  if (step.kind === 'visit') return visit(job, setup, step, shelf, deadline);
  return step.kind === 'bin sample' ? binSample(job, setup, step, shelf) : binShards(job, setup, step, shelf);
}

export function stepWork({ table, rest }: Job, setup: Setup, step: Step): number {
  if (step.kind === 'visit') return (step.adds + 1) * workPerRound(setup, step.settings, total(step.sizes));
  return packingWork(setup, step.kind === 'bin sample' ? table.rows : total(rest!.shards.slice(step.from, step.to)));
}
