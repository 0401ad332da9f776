import { InputError } from '../../../base/errors.ts';
import { count } from '../../../base/text.ts';
import type { Learner, Settings, Shape } from '../../../learning/learners/learner.ts';
import { LEARNERS } from '../../../learning/learners/learners.ts';
import type { LearnerName } from '../../../learning/learners/list.ts';
import { MODEL_NAMES, type ModelName, type SupervisedSpec } from '../recipe.ts';
import type { Split } from '../splitting/splits.ts';

export interface Candidate {
  learner: LearnerName;
  settings: Settings;
}

/** The table as each kind of learner sees it, over all rows that have a target. */
export type Shapes = Record<Learner['input'], Shape>;

/** In units of `Learner.work`: about 2 s for 300 rows, 20 s for 30,000, and no more than for 100,000. */
const budgetFor = (rows: number) => 1.15e8 * Math.sqrt(Math.min(Math.max(rows, 200), 100_000));
/** One fit has to end well within a Lambda's 900 s. */
const MAX_FIT = 6e11;
const MAX_SEARCH = 2e13;
/** Parts of the budget, where not 1. Boosting gains the most from tuning. */
const SHARES: Partial<Record<ModelName, number>> = { boosting: 4 };

export function workOf({ learner, settings }: Candidate, shapes: Shapes, rows: number): number {
  return LEARNERS[learner].work({ ...shapes[LEARNERS[learner].input], rows }, settings);
}

/**
 * The baseline, each learner's most promising settings, every combination that the recipe lists, and then as many
 * more as the budget allows. Only sizes count, so no held-out row has a say and every run gives the same list.
 */
export function listCandidates(
  spec: SupervisedSpec,
  shapes: Shapes,
  splits: Split[],
  effort: number,
): { candidates: Candidate[]; notes: string[] } {
  const { rows } = shapes.native;
  const fits = splits.flatMap(({ inner }) => inner.map(({ train }) => train.length));
  const cost = (candidate: Candidate) => fits.reduce((sum, size) => sum + workOf(candidate, shapes, size), 0);
  const budget = budgetFor(rows) * effort;
  const notes: string[] = [];

  const queues = [...new Set(spec.models ?? MODEL_NAMES)].flatMap((learner) => {
    const asked = spec.models !== undefined || spec.tuning?.grid?.[learner] !== undefined;
    const defaults = LEARNERS[learner].grid({ ...shapes[LEARNERS[learner].input], rows: Math.max(...fits) });
    if (defaults.length === 0 && !asked) return [];
    const given = combinations(spec.tuning?.grid?.[learner] ?? {});
    const all = (defaults.length > 0 ? defaults : [{}]).flatMap((base) => given.map((own) => ({ ...base, ...own })));
    const waiting = distinct(all).map((settings): Candidate => ({ learner, settings }));
    const taken = waiting.splice(0, distinct(given).length);
    if (taken.some((candidate) => workOf(candidate, shapes, rows) > MAX_FIT)) {
      notes.push(
        `${learner} was not tried, because it would take too long on ${count(rows, 'row')}. Smaller settings for it under "tuning: grid" would let it run.`,
      );
      return [];
    }
    return [
      {
        share: SHARES[learner] ?? 1,
        taken,
        waiting,
        spent: taken.reduce((sum, candidate) => sum + cost(candidate), 0),
      },
    ];
  });
  const spent = () => queues.reduce((sum, queue) => sum + queue.spent, 0);
  if (queues.length === 0) throw new InputError(`no model can be trained. ${notes.join(' ')}`);
  if (spent() > MAX_SEARCH) {
    throw new InputError(
      'the search would take many hours. Shorten the lists under "tuning: grid", or use fewer folds or repeats.',
    );
  }

  for (;;) {
    // A candidate that costs next to nothing is worth trying even when the required ones have used up the budget.
    const affordable = ({ waiting: [next] }: (typeof queues)[number]) =>
      next && cost(next) <= Math.max(budget - spent(), budget / 40);
    const [queue] = queues.filter(affordable).sort((a, b) => a.spent / a.share - b.spent / b.share);
    if (!queue) break;
    queue.spent += cost(queue.waiting[0]!);
    queue.taken.push(queue.waiting.shift()!);
  }
  return { candidates: [{ learner: 'baseline', settings: {} }, ...queues.flatMap(({ taken }) => taken)], notes };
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
