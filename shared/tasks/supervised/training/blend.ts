import type { Effort } from '../../../base/effort.ts';
import { InputError } from '../../../base/errors.ts';
import { total } from '../../../base/statistics.ts';
import type { LearnerName } from '../../../learning/learners/list.ts';
import { logLoss } from '../../../learning/metrics/classification.ts';
import type { Analysis } from '../../../learning/training.ts';
import type { SupervisedSpec } from '../recipe.ts';
import type { Member } from '../scoring.ts';
import { weightedSum } from '../scoring.ts';
import type { Standing, Standings } from './choice.ts';

const STEPS = 20;
/** A smaller share of the loss is not worth an average, or one more model in it. */
const LEAST_GAIN = 0.002;
/** Each member costs its final fits, and its part of the saved model. */
const MOST_MEMBERS: Record<Effort, number> = { quick: 2, normal: 4, best: 6 };
/** Of each learner, only the best few are worth trying in a blend. */
const OF_EACH = 4;

/** The best candidate, or a weighted average of several if that is clearly better. Heaviest first. */
export function chooseMembers(
  standings: Standings,
  { spec: { tuning }, effort = 'normal' }: Pick<Analysis<SupervisedSpec>, 'spec' | 'effort'>,
): Member[] {
  const { ranked, failed } = standings;
  const most = tuning?.blend === false ? 1 : MOST_MEMBERS[effort];
  // Whoever lists settings is asking which of them is best.
  const room = (learner: LearnerName) => (learner === 'baseline' ? 0 : tuning?.grid?.[learner] ? 1 : OF_EACH);
  const pool = ranked.filter(
    ({ learner }, i) => ranked.slice(0, i).filter((other) => other.learner === learner).length < room(learner),
  );
  if (pool.length === 0) {
    const reasons = new Set(failed.map(({ learner, error }) => `${learner}: ${error}`));
    throw new InputError(`no model could be trained. ${[...reasons].slice(0, 3).join(' ')}`);
  }
  const { parts, lossOf } = whatCounts(standings, pool);
  const cast = most > 1 && pool.length > 1 ? vote(parts, lossOf, most) : [1];
  const votes = effort === 'best' ? cast : withoutPassengers(cast, parts, lossOf);
  const all = total(votes);
  return votes
    .map((own, m) => ({
      learner: pool[m]!.learner,
      settings: pool[m]!.settings,
      index: pool[m]!.index,
      weight: own / all,
    }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight);
}

/** Log loss looks at the true class alone, so with many classes most of each prediction can be left out. */
function whatCounts({ metric, truth, lossOf }: Standings, pool: Standing[]) {
  if (metric !== 'log_loss') return { parts: pool.map(({ predictions }) => predictions), lossOf };
  const { y, classes, weights } = truth;
  const only = new Float64Array(y.length);
  return {
    parts: pool.map(({ predictions }) => y.map((label, row) => predictions[row * classes + label]!)),
    lossOf: (shares: Float64Array) => (weights ? logLoss(only, shares, 1, { weights }) : meanSurprise(shares)),
  };
}

/** `logLoss` of the true classes' shares. It multiplies them, and takes a logarithm only before they would underflow. */
function meanSurprise(shares: Float64Array): number {
  let [sum, product] = [0, 1];
  for (let row = 0; row < shares.length; row++) {
    product *= Math.min(Math.max(shares[row]!, Number.EPSILON), 1 - Number.EPSILON);
    if (product > 1e-280) continue;
    sum -= Math.log(product);
    product = 1;
  }
  return (sum - Math.log(product)) / shares.length;
}

/** Caruana's ensemble selection: starting from the first, each step gives one more vote to whichever helps most. */
function vote(parts: Float64Array[], lossOf: (predictions: Float64Array) => number, most: number): number[] {
  const votes: number[] = parts.map((_, m) => +(m === 0));
  const sum = parts[0]!.slice();
  const mixed = new Float64Array(sum.length);
  let best = { votes: [...votes], loss: lossOf(sum) * (1 - LEAST_GAIN) };
  for (let step = 2; step <= STEPS; step++) {
    const full = votes.filter((own) => own > 0).length >= most;
    const losses = parts.map((part, m) => {
      if (full && votes[m] === 0) return Infinity;
      for (let i = 0; i < sum.length; i++) mixed[i] = (sum[i]! + part[i]!) / step;
      return lossOf(mixed);
    });
    const chosen = losses.reduce((least, loss, m) => (loss < losses[least]! ? m : least), 0);
    votes[chosen]!++;
    for (let i = 0; i < sum.length; i++) sum[i]! += parts[chosen]![i]!;
    if (losses[chosen]! < best.loss) best = { votes: [...votes], loss: losses[chosen]! };
  }
  return best.votes;
}

/** Drops members, the least missed first, for as long as the loss stays all but the same. */
function withoutPassengers(
  votes: number[],
  parts: Float64Array[],
  lossOf: (predictions: Float64Array) => number,
): number[] {
  const lossWith = (own: number[]) => {
    const all = total(own);
    return lossOf(
      weightedSum(
        parts.slice(0, own.length),
        own.map((count) => count / all),
      ),
    );
  };
  const allowed = lossWith(votes) * (1 + LEAST_GAIN);
  for (let kept = votes; ; ) {
    const options = kept.flatMap((count, m) => (count > 0 ? [kept.with(m, 0)] : []));
    if (options.length < 2) return kept;
    const losses = options.map(lossWith);
    const least = Math.min(...losses);
    if (!(least <= allowed)) return kept;
    kept = options[losses.indexOf(least)]!;
  }
}
