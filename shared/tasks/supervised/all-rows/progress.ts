import { InputError } from '../../../base/errors.ts';
import { total } from '../../../base/statistics.ts';
import type { Settings } from '../../../learning/learners/learner.ts';
import { rankCandidates } from '../training/choice.ts';
import type { Job, Search, Setup } from '../training/setup.ts';
import type { FinishedTrial, Trial } from '../training/trials.ts';
import { partsOf } from '../training/trials.ts';
import type { Course } from './laps.ts';
import { nextInFirstLap, nextInLaterLap, rowsUpTo } from './laps.ts';
import { partRows, settingsFor, shardRuns } from './sizes.ts';
import type { FinishedStep, Step } from './steps.ts';
import { TEST, TRAINING, VALIDATION } from './tiers.ts';

/** Where the fit on all rows stands. */
export interface Progress {
  /** The steps that it needs before it can be compared with the other candidates. */
  waiting: Step[];
  /** By split, once it can. */
  courses?: Course[];
  strangers?: number;
  /** Why it was given up. */
  error?: string;
}

/** Whether the recipe allows leaf-wise boosting, the one model that can go on from part to part. */
export function allowsAllRows({ spec, rest }: Job): boolean {
  const symmetric = [spec.tuning?.grid?.boosting?.symmetric ?? false].flat();
  return rest !== undefined && (spec.models?.includes('boosting') ?? true) && symmetric.includes(false);
}

/** The settings, as they were listed, of the best boosting that a split's search has tried. */
export function bestBoosting(setup: Setup, searched: readonly FinishedTrial[], split: number): Settings {
  const best = rankCandidates(setup, searched, 0, split).ranked.find(({ learner }) => learner === 'boosting');
  return best ? setup.searches[0]!.candidates[best.index]!.settings : {};
}

/** `searched` holds the validation trials of the search, which is over. */
export function progressOf(
  job: Job,
  setup: Setup,
  searched: readonly FinishedTrial[],
  steps: readonly FinishedStep[],
): Progress {
  const failed = steps.find(({ error }) => error !== undefined);
  if (failed?.error !== undefined) {
    if (failed.badInput) throw new InputError(failed.error);
    return { waiting: [], error: failed.error };
  }
  const { rows } = job.rest!;
  const plans = setup.splits.map((_, split) => {
    const winner = bestBoosting(setup, searched, split);
    const inParts = partRows(job, setup, settingsFor(job, setup, winner, rows)) < rows;
    const settings = settingsFor(job, setup, winner, rows, inParts);
    const size = partRows(job, setup, settings);
    return { split, settings, parts: Math.ceil(rows / size), runs: shardRuns(job, setup, size) };
  });
  if (steps.length === 0) return { waiting: plans.map(({ split, parts }) => ({ kind: 'bin sample', split, parts })) };
  if (steps.every(({ trial }) => trial.kind === 'bin sample')) {
    const waiting = plans.flatMap(({ split, parts, runs }) =>
      runs.map((run, n): Step => ({ kind: 'bin shards', split, parts, batch: n + 1, ...run })),
    );
    return { waiting };
  }

  const resultsOf = (split: number) =>
    steps.flatMap((done) => (done.trial.split === split && 'result' in done ? [done] : []));
  const binnedFor = (split: number) =>
    resultsOf(split).flatMap(({ result }) => (result.kind === 'binned' ? [result] : []));
  const courses = plans.map(({ split, settings }): Course => {
    const binned = binnedFor(split);
    const sizes = binned[0]!.rows.map((tiers, part) =>
      tiers.map((_, tier) => total(binned.map((each) => each.rows[part]![tier]!))),
    );
    const visits = resultsOf(split).flatMap(({ trial: step, result }) =>
      step.kind === 'visit' && result.kind === 'visited' ? [{ step, result }] : [],
    );
    return { split, settings, sizes, batches: binned.length, visits };
  });
  const waiting = courses.flatMap((course) => nextInFirstLap(setup, course) ?? []);
  return waiting.length > 0
    ? { waiting }
    : { waiting, courses, strangers: total(binnedFor(0).map((each) => each.strangers)) };
}

/** The search with the fit on all rows as its last candidate. All are judged on the one fold that it held back. */
export function withAllRows(setup: Setup, searched: readonly FinishedTrial[], courses: Course[]) {
  const [main, ...others] = setup.searches as [Search, ...Search[]];
  const index = main.candidates.length;
  const splits = main.splits.map((split) => ({ ...split, inner: split.inner.slice(0, 1) }));
  const candidates = [...main.candidates, { learner: 'boosting' as const, settings: courses[0]!.settings, index }];
  const validations = courses.map(({ split, settings, visits }): FinishedTrial => {
    const { rounds, predictions } = visits.findLast(({ step }) => step.lap === TRAINING)!.result;
    return {
      trial: { kind: 'validate', search: 0, split, fold: 0, candidates: [index] },
      result: { kind: 'validate', validations: [{ settings: { ...settings, rounds }, predictions: predictions! }] },
    };
  });
  return {
    setup: { ...setup, allRows: index, searches: [{ ...main, candidates, splits }, ...others] },
    finished: [...searched, ...validations],
  };
}

/** Validation rows that are this small a share of the training rows would change the tested model too little to matter. */
const TOO_FEW = 0.02;

/**
 * Points the final trials at the visits that left their models, or lists the visits that are still needed. The saved
 * model goes on from the first split's, so that one's tested model must come first.
 */
export function readyFinals(job: Job, setup: Setup, courses: Course[], finals: Trial[]): (Trial | Step)[] {
  const testedLap = (course: Course) =>
    setup.division.by !== 'time' && rowsUpTo(course, TRAINING) > (1 - TOO_FEW) * rowsUpTo(course, VALIDATION)
      ? TRAINING
      : VALIDATION;
  const waiting = new Map<number, Step>();
  const ready = finals.map((trial): Trial => {
    if (trial.kind === 'validate' || trial.kind === 'curve' || trial.search > 0) return trial;
    if (!partsOf(setup, trial).members.some(({ index }) => index === setup.allRows)) return trial;
    const course = courses[trial.kind === 'test' ? trial.split : 0]!;
    const lap = trial.kind === 'test' ? testedLap(course) : TEST;
    for (const each of [testedLap(course), lap].filter((own) => own > TRAINING)) {
      const step = waiting.get(course.split) ?? nextInLaterLap(job, setup, course, each);
      if (step) waiting.set(course.split, step);
    }
    const { number: visit } = course.visits.findLast(({ step }) => step.lap <= lap)!.step;
    return { ...trial, shelved: { index: setup.allRows!, split: course.split, visit, rows: rowsUpTo(course, lap) } };
  });
  return waiting.size > 0 ? [...waiting.values()] : ready;
}
