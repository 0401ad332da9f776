import type { Effort } from '../../../base/effort.ts';
import { EFFORTS } from '../../../base/effort.ts';
import { InputError } from '../../../base/errors.ts';
import { count } from '../../../base/text.ts';
import type { Settings } from '../../../learning/learners/learner.ts';
import { LEARNERS } from '../../../learning/learners/learners.ts';
import type { LearnerName } from '../../../learning/learners/list.ts';
import type { MetricName } from '../judging/measure.ts';
import { MODEL_NAMES, type SupervisedSpec } from '../recipe.ts';
import type { Split } from '../splitting/splits.ts';
import type { Shapes } from './shapes.ts';
import { withLogarithms } from './skew.ts';

export interface Candidate {
  learner: LearnerName;
  settings: Settings;
  /** Its place in the search's list. Absent from the members of earlier models. */
  index: number;
}

type Unlisted = Omit<Candidate, 'index'>;

/** For comparing settings, in units of `Learner.work`: about 2 s for 300 rows, 20 s for 30,000, and no more than for 100,000. */
const budgetFor = (rows: number) => 1.3e8 * Math.sqrt(Math.min(Math.max(rows, 200), 100_000));
const BUDGETS: Record<Effort, number> = { quick: 0, normal: 1, best: 6 };
/** One fit has to end well within a Lambda's 900 s. */
const MAX_FIT = 6e11;
const MAX_SEARCH = 2e13;

const levelOf = (learner: LearnerName) => EFFORTS.indexOf(LEARNERS[learner].from ?? 'normal');

export function workOf({ learner, settings }: Unlisted, shapes: Shapes, rows: number): number {
  return LEARNERS[learner].work({ ...shapes[LEARNERS[learner].input], rows }, settings);
}

/** Whether its coefficients are in the target's own units. */
export const hasCoefficients = ({ learner, settings }: Unlisted) =>
  learner === 'linear' && (settings.log_target ?? 'no') === 'no';

/** Those that even the shortest search tries: the baseline, and the first of each of the quickest learners. */
export function openers(candidates: Candidate[]): Candidate[] {
  const [baseline, first, ...others] = candidates as [Candidate, Candidate, ...Candidate[]];
  const opens = (each: Candidate) =>
    levelOf(each.learner) === 0 && candidates.find(({ learner }) => learner === each.learner) === each;
  return [baseline, first, ...others.filter(opens)];
}

interface Aim {
  effort: Effort;
  /** Multiplies the effort's budget. */
  times: number;
  metric: MetricName;
  floor: number | undefined;
}

/**
 * In the order in which they matter: the baseline, each learner's most promising settings, every combination that the
 * recipe lists, and then as many more as the budget allows. No score has a say.
 */
export function listCandidates(
  spec: SupervisedSpec,
  shapes: Shapes,
  splits: Split[],
  { effort, times, metric, floor }: Aim,
): { candidates: Candidate[]; notes: string[] } {
  const { rows } = shapes.native;
  const fits = splits.flatMap(({ inner }) => inner.map(({ train }) => train.length));
  const cost = (candidate: Unlisted) => fits.reduce((sum, size) => sum + workOf(candidate, shapes, size), 0);
  const budget = budgetFor(rows) * BUDGETS[effort] * times;
  const notes: string[] = [];

  const learners = [...new Set(spec.models ?? MODEL_NAMES)].sort((a, b) => levelOf(a) - levelOf(b));
  const queues = learners.flatMap((learner) => {
    const asked = spec.models !== undefined || spec.tuning?.grid?.[learner] !== undefined;
    if (!asked && levelOf(learner) > EFFORTS.indexOf(effort)) return [];
    const shape = { ...shapes[LEARNERS[learner].input], rows: Math.max(...fits) };
    const own = spec.tuning?.grid?.[learner] ?? {};
    const grid = LEARNERS[learner]
      .grid(shape)
      .filter((base) => LEARNERS[learner].takes?.(base, Object.keys(own)) ?? true);
    const defaults = withLogarithms(grid, metric, shape, floor);
    if (defaults.length === 0 && !asked) return [];
    const given = combinations(own);
    const all = (defaults.length > 0 ? defaults : [{}]).flatMap((base) => given.map((set) => ({ ...base, ...set })));
    const waiting = distinct(all).map((settings): Unlisted => ({ learner, settings }));
    const required = waiting.splice(0, distinct(given).length);
    if (required.some((candidate) => workOf(candidate, shapes, rows) > MAX_FIT)) {
      notes.push(
        `${learner} was not tried, because it would take too long on ${count(rows, 'row')}. Smaller settings for it under "tuning: grid" would let it run.`,
      );
      return [];
    }
    const spent = required.reduce((sum, candidate) => sum + cost(candidate), 0);
    return [{ share: LEARNERS[learner].share ?? 1, required, waiting, spent }];
  });
  const spent = () => queues.reduce((sum, queue) => sum + queue.spent, 0);
  if (queues.length === 0) throw new InputError(`no model can be trained. ${notes.join(' ')}`);
  if (spent() > MAX_SEARCH) {
    throw new InputError(
      'the search would take many hours. Shorten the lists under "tuning: grid", or use fewer folds or repeats.',
    );
  }

  const taken: Unlisted[] = [
    { learner: 'baseline', settings: {} },
    ...queues.map(({ required }) => required[0]!),
    ...queues.flatMap(({ required }) => required.slice(1)),
  ];
  for (;;) {
    // A candidate that costs next to nothing is worth trying even when the required ones have used up the budget.
    const affordable = ({ waiting: [next] }: (typeof queues)[number]) =>
      next && cost(next) <= Math.max(budget - spent(), budget / 40) && workOf(next, shapes, rows) <= MAX_FIT;
    const [queue] = queues.filter(affordable).sort((a, b) => a.spent / a.share - b.spent / b.share);
    if (!queue) break;
    queue.spent += cost(queue.waiting[0]!);
    taken.push(queue.waiting.shift()!);
  }
  return { candidates: taken.map((candidate, index) => ({ ...candidate, index })), notes };
}

function combinations(grid: Record<string, Settings[string] | Settings[string][] | undefined>): Settings[] {
  return Object.entries(grid).reduce<Settings[]>(
    (partial, [key, values]) =>
      values === undefined
        ? partial
        : partial.flatMap((settings) => [values].flat().map((value) => ({ ...settings, [key]: value }))),
    [{}],
  );
}

function distinct(list: Settings[]): Settings[] {
  return [...new Map(list.map((settings) => [JSON.stringify(Object.entries(settings).sort()), settings])).values()];
}
