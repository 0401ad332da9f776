import { total } from '../../../base/statistics.ts';
import type { Settings } from '../../../learning/learners/learner.ts';
import type { Job, Setup } from '../training/setup.ts';
import { roundsInTime } from './sizes.ts';
import type { StepResult, Visit } from './steps.ts';
import { TRAINING } from './tiers.ts';

/** One split's fit so far. */
export interface Course {
  split: number;
  settings: Settings;
  /** By part and tier. */
  sizes: number[][];
  batches: number;
  visits: Done[];
}

export interface Done {
  step: Visit;
  result: StepResult & { kind: 'visited' };
}

/** With few parts each is visited this often, so that none has a long stretch of rounds to itself. */
const VISITS = 16;
/** The curve is flat if doubling the parts, from this many, lowers the loss by less than this share. */
const FLAT = { parts: 3, gain: 0.001 };
/** When rows join, this many times their share of the rounds is grown again. */
const REGROWN = 2;

const inLap = ({ visits }: Course, lap: number) => visits.filter(({ step }) => step.lap === lap);

/** The parts that the first lap visited: all, unless the curve was flat before. */
export const partsUsed = (course: Course) => [...new Set(inLap(course, TRAINING).map(({ step }) => step.part))];

/** The rows of the parts that are used, up to a tier. */
export function rowsUpTo(course: Course, lap: number): number {
  return total(partsUsed(course).map((part) => total(course.sizes[part]!.slice(0, lap + 1))));
}

function visitOf(course: Course, lap: number, part: number, keeps: number, adds: number): Visit {
  const { split, settings, sizes, batches, visits } = course;
  const earlier = visits.findLast(({ step }) => step.part === part)?.step.number;
  return {
    kind: 'visit',
    split,
    number: visits.length,
    lap,
    part,
    sizes: sizes[part]!,
    batches,
    settings,
    keeps,
    adds,
    earlier,
  };
}

/** The first lap goes round the parts for as long as the validation rows gain. Undefined when it is over. */
export function nextInFirstLap(setup: Setup, course: Course): Visit | undefined {
  const { settings, sizes } = course;
  const visits = inLap(course, TRAINING);
  const done = visits.map(({ result }) => result);
  // Rounds that a visit grew and then dropped are spent too, unless it stopped for want of gain.
  const spent = total(visits.map(({ step, result }) => (result.stalled ? result.rounds - step.keeps : step.adds)));
  const parts = [...sizes.keys()].filter((part) => sizes[part]![TRAINING]! > 0);
  const [grown, most] = [done.at(-1)?.rounds ?? 0, Number(settings.rounds)];
  const gainSince = (visit: number) => 1 - done.at(-1)!.loss! / done[visit]!.loss!;
  if (done.length >= parts.length) {
    const stalled = done.slice(-Math.min(2, parts.length)).every((result) => result.stalled);
    const idle = done.length > parts.length && !(gainSince(done.length - 1 - parts.length) > 0);
    if (spent >= most || stalled || idle) return undefined;
  } else if (done.length >= 2 * FLAT.parts && !(gainSince((done.length >> 1) - 1) >= FLAT.gain)) return undefined;

  const part = parts[done.length % parts.length]!;
  const share = parts.length === 1 ? most : Math.ceil(most / Math.max(VISITS, parts.length));
  const left = Math.max(1, most - spent);
  return visitOf(
    course,
    TRAINING,
    part,
    grown,
    Math.min(share, left, roundsInTime(setup, settings, sizes[part]![TRAINING]!)),
  );
}

/**
 * A later lap lets the next tier in. Going on past the best round would overfit, and starting again would double the
 * time, so it drops the last rounds and grows them again on more rows. Undefined when it is over.
 */
export function nextInLaterLap(job: Job, setup: Setup, course: Course, lap: number): Visit | undefined {
  const { settings, sizes, visits } = course;
  const before = visits.findLast(({ step }) => step.lap < lap)!;
  const done = inLap(course, lap);
  const joining = (part: number) => total(sizes[part]!.slice(before.step.lap + 1, lap + 1));
  const parts = partsUsed(course).filter((part) => joining(part) > 0);
  if (parts.length === 0) return undefined;
  const share = total(parts.map(joining)) / rowsUpTo(course, lap);
  const { rounds } = before.result;
  const keeps = Math.floor(rounds * Math.max(0, 1 - REGROWN * share));
  const fixed = job.spec.tuning?.grid?.boosting?.rounds === undefined ? Infinity : Number(settings.rounds);
  const wanted = Math.min(fixed, Math.max(1, Math.round(rounds / Math.sqrt(1 - share))));
  // Rounds that a deadline cut off are not asked for again.
  const left = wanted - keeps - total(done.map(({ step }) => step.adds));
  if (done.length >= parts.length && left <= 0) return undefined;
  const part = parts[done.length % parts.length]!;
  const inTime = roundsInTime(setup, settings, total(sizes[part]!));
  const even = Math.ceil(left / (parts.length - (done.length % parts.length)));
  return visitOf(course, lap, part, done.at(-1)?.result.rounds ?? keeps, Math.max(0, Math.min(even, inTime)));
}
