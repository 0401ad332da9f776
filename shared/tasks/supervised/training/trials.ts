import { messageOf } from '../../../base/errors.ts';
import { deriveSeed, Random } from '../../../base/random.ts';
import { total } from '../../../base/statistics.ts';
import type { Table } from '../../../base/table/table.ts';
import { Deadline } from '../../../learning/deadline.ts';
import { prepareTraining } from '../../../learning/features/fit-preparation.ts';
import { applyPreparation } from '../../../learning/features/preparation.ts';
import { fitLearner } from '../../../learning/learners/fit-learner.ts';
import type { Learner, Settings } from '../../../learning/learners/learner.ts';
import { LEARNERS } from '../../../learning/learners/learners.ts';
import type { LearnerName } from '../../../learning/learners/list.ts';
import type { Finished } from '../../../learning/training.ts';
import type { Calibration } from '../adjust.ts';
import { adjust } from '../adjust.ts';
import type { Shelved } from '../all-rows/steps.ts';
import { IMPORTANCE_WORK, permutationLosses, type Shuffled } from '../judging/importance.ts';
import type { Fitted, FittedMember, Member } from '../scoring.ts';
import { predictWith, weightedSum } from '../scoring.ts';
import type { Candidate } from './candidates.ts';
import { workOf } from './candidates.ts';
import type { SizeTried } from './curve.ts';
import { curveSizes, fitOnFewer, sizeTried } from './curve.ts';
import type { Job, Search } from './setup.ts';
import { type Setup, subTable } from './setup.ts';
import { targetOf } from './target.ts';

interface Final {
  /** Under a time limit: the seconds that it must leave to what follows, and whether better models were ruled out. */
  leaves?: number;
  hurried?: boolean;
  /** Where the member that was fitted on all rows lies. */
  shelved?: Shelved;
}

type Ready = Fitted & { index: number };

export type Trial =
  /** Some candidates on one inner fold. Under a time limit, their fits have `within` seconds between them. */
  | { kind: 'validate'; search: number; split: number; fold: number; candidates: number[]; within?: number }
  /** The models that a split's inner folds chose, on its test rows. */
  | (Final & { kind: 'test'; search: number; split: number; members: Member[]; calibration?: Calibration | undefined })
  /** One model on all rows. With a weight of 0 it is fitted only for its coefficients. */
  | (Final & { kind: 'refit'; search: 0; member: Member })
  /** A split's leading model on fewer rows. */
  | { kind: 'curve'; search: 0; split: number; member: Member; allRows: boolean };

/** Under a time limit: the seconds that a fit and its predictions took, and whether the clock stopped the fit. */
export interface Timed {
  fit: number;
  predict: number;
  stopped: boolean;
}

export type Validation =
  { settings: Settings; predictions: Float64Array; timed?: Timed; error?: never } | { error: string };

export type TrialResult =
  | { kind: 'validate'; validations: Validation[] }
  | { kind: 'test'; predictions: Float64Array; shuffled?: Shuffled; leading?: SizeTried }
  | { kind: 'curve'; points: SizeTried[] }
  | { kind: 'refit'; fitted: FittedMember };

export type FinishedTrial = Finished<Trial, TrialResult>;

/** However late a run is, a trial gets this long. A model of one step would be no answer. */
const LEAST_MS = 300;

/** Whether there is no result without it. */
export function isEssential(trial: Trial): boolean {
  return trial.kind === 'refit' ? trial.member.weight > 0 : trial.kind === 'test' && trial.search === 0;
}

export function splitTrial(trial: Trial): Trial[] {
  return trial.kind === 'validate' ? trial.candidates.map((index) => ({ ...trial, candidates: [index] })) : [trial];
}

/** `ready` is the model that `trial.shelved` points at. */
export function runTrial(job: Job, setup: Setup, trial: Trial, whole = new Deadline(), ready?: Ready): TrialResult {
  if (trial.kind === 'curve') return { kind: 'curve', points: fitOnFewer(job, setup, trial) };
  const search = setup.searches[trial.search]!;
  const { columns, splits } = search;
  if (trial.kind === 'validate')
    return {
      kind: 'validate',
      validations: validate(job, setup, trial, trial.within === undefined ? whole : whole.leaving(0, LEAST_MS)),
    };
  const deadline = trial.leaves === undefined ? whole : whole.leaving(1000 * trial.leaves, LEAST_MS);
  if (trial.kind === 'refit')
    return {
      kind: 'refit',
      fitted: fitMembers(job, setup, search, setup.target.rows, [trial.member], deadline, ready)[0]!,
    };

  const { train, test } = splits[trial.split]!;
  const members = fitMembers(job, setup, search, train, trial.members, deadline, ready);
  const rows = subTable(job.table, columns, test);
  const matrices = members.map(({ preparation }) => applyPreparation(preparation, rows));
  const y = targetOf(setup.target, test);
  const parts = members.map((member, m) => predictWith(member, matrices[m]!, y.classes));
  const predictions = weightedSum(
    parts,
    members.map(({ weight }) => weight),
  );
  const adjusted = adjust(predictions, y.classes, { floor: setup.floor, calibration: trial.calibration });
  if (trial.search > 0) return { kind: 'test', predictions: adjusted };
  const random = new Random(deriveSeed(job.seed, 'importance', trial.split));
  const shuffled = permutationLosses(
    { members, matrices, y, predictions },
    columns,
    setup.detail / splits.length,
    random,
  );
  return { kind: 'test', predictions: adjusted, shuffled, leading: sizeTried(setup, members[0]!.rows, y, parts[0]!) };
}

function validate(
  { table, seed, timeLimit }: Job,
  setup: Setup,
  trial: Trial & { kind: 'validate' },
  deadline: Deadline,
): Validation[] {
  const { columns, candidates, splits, preparation: spec } = setup.searches[trial.search]!;
  const { train, test } = splits[trial.split]!.inner[trial.fold]!;
  const batch = trial.candidates.map((index) => candidates[index]!);
  let allowed = Math.max(LEAST_MS, 1000 * (trial.within ?? Infinity));
  const [y, actual] = [targetOf(setup.target, train), targetOf(setup.target, test)];
  const [training, others] = [subTable(table, columns, train), subTable(table, columns, test)];
  const prepare = onceForEachForm((form) => {
    const { preparation, x } = prepareTraining(training, spec, form, y);
    return { x, validation: { x: applyPreparation(preparation, others), y: actual } };
  });
  return batch.map(({ learner, settings: given }, index) => {
    const { x, validation } = prepare(learner);
    try {
      const began = performance.now();
      const own = deadline.forNextOf(batch.length - index).until(began + allowed / Math.min(2, batch.length - index));
      const options = { seed: deriveSeed(seed, learner, trial.split, trial.fold), validation, deadline: own };
      const { model, settings } = fitLearner(learner, { x, y }, given, options);
      const fitted = performance.now();
      allowed = Math.max(allowed / 2, allowed - (fitted - began));
      const predictions = predictWith({ learner, model, rows: x.rows }, validation.x, y.classes);
      if (!predictions.every(Number.isFinite)) return { error: 'its predictions were not finite numbers' };
      const timed = {
        fit: (fitted - began) / 1000,
        predict: (performance.now() - fitted) / 1000,
        stopped: own.cutShort,
      };
      return { settings, predictions, ...(timeLimit !== undefined && { timed }) };
    } catch (error) {
      return { error: messageOf(error) };
    }
  });
}

/** Learners that take the same form of input share it. */
function onceForEachForm<T>(make: (form: Learner['input']) => T): (learner: LearnerName) => T {
  const made: Partial<Record<Learner['input'], T>> = {};
  return (learner) => (made[LEARNERS[learner].input] ??= make(LEARNERS[learner].input));
}

function fitMembers(
  { table, seed }: Job,
  setup: Setup,
  { columns, preparation: spec }: Search,
  rows: Uint32Array,
  members: Member[],
  deadline: Deadline,
  ready: Ready | undefined,
): FittedMember[] {
  const y = targetOf(setup.target, rows);
  let training: Table | undefined;
  const prepare = onceForEachForm((form) => {
    training ??= subTable(table, columns, rows);
    return prepareTraining(training, spec, form, y);
  });
  return members.map((member, index) => {
    if (ready && member.index === ready.index) return { ...member, ...ready };
    const { preparation, x } = prepare(member.learner);
    const options = { seed: deriveSeed(seed, member.learner), deadline: deadline.forNextOf(members.length - index) };
    const { model, settings } = fitLearner(member.learner, { x, y }, member.settings, options);
    return { ...member, settings, preparation, model, rows: rows.length };
  });
}

/** What a trial fits, on how many rows, and how many it then predicts. */
export function partsOf(
  { searches, target }: Setup,
  trial: Trial,
): { members: Candidate[]; train: number; test: number } {
  if (trial.kind === 'refit') return { members: [trial.member], train: target.rows.length, test: 0 };
  const { candidates, splits } = searches[trial.search]!;
  const split = splits[trial.split]!;
  if (trial.kind === 'curve')
    return { members: [trial.member], train: total(curveSizes(split)), test: split.test.length };
  const { train, test } = trial.kind === 'test' ? split : split.inner[trial.fold]!;
  const members = trial.kind === 'test' ? trial.members : trial.candidates.map((index) => candidates[index]!);
  return { members, train: train.length, test: test.length };
}

export function trialWork(_job: Job, setup: Setup, trial: Trial): number {
  const { shapes, splits } = setup.searches[trial.search]!;
  const { members, train } = partsOf(setup, trial);
  const explaining = trial.kind === 'test' && trial.search === 0 ? (setup.detail * IMPORTANCE_WORK) / splits.length : 0;
  return members.reduce((sum, member) => sum + workOf(member, shapes, train), shapes.preparing * train + explaining);
}
