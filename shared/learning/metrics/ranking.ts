import type { Judging } from './judging.ts';
import { soughtClasses } from './judging.ts';
import { sortRuns } from './sort-runs.ts';

/** How one class's probability ranks the rows: totals with nothing flagged, and then past each distinct score. */
export interface Ranking {
  thresholds: Float64Array;
  hits: Float64Array;
  alarms: Float64Array;
}

export function rank(
  y: Float64Array,
  probabilities: Float64Array,
  classes: number,
  label: number,
  weights?: Float64Array,
): Ranking {
  // Sorting numbers is several times as fast as sorting rows by them, so weights are looked up by score.
  const scores = new Float64Array(y.length);
  let front = 0;
  let back = y.length;
  const weighed = weights && new Map<number, [hits: number, alarms: number]>();
  for (let row = 0; row < y.length; row++) {
    const score = probabilities[row * classes + label]!;
    scores[y[row] === label ? front++ : --back] = score;
    if (weighed) (weighed.get(score) ?? weighed.set(score, [0, 0]).get(score)!)[+(y[row] !== label)]! += weights[row]!;
  }
  const [positives, negatives] = [sortRuns(scores.subarray(0, front)), sortRuns(scores.subarray(front).reverse())];
  const room = y.length + 1;
  const all = new Float64Array(3 * room);
  const [thresholds, hits, alarms] = [all.subarray(0, room), all.subarray(room, 2 * room), all.subarray(2 * room)];
  thresholds[0] = Infinity;
  let p = positives.length;
  let n = negatives.length;
  let size = 1;
  for (; p + n > 0 && size < hits.length; size++) {
    const threshold = Math.max(p > 0 ? positives[p - 1]! : -Infinity, n > 0 ? negatives[n - 1]! : -Infinity);
    while (p > 0 && positives[p - 1] === threshold) p--;
    while (n > 0 && negatives[n - 1] === threshold) n--;
    const own = weighed?.get(threshold);
    thresholds[size] = threshold;
    hits[size] = own ? hits[size - 1]! + own[0] : positives.length - p;
    alarms[size] = own ? alarms[size - 1]! + own[1] : negatives.length - n;
  }
  return { thresholds: thresholds.subarray(0, size), hits: hits.subarray(0, size), alarms: alarms.subarray(0, size) };
}

/** The pairs of a row of the class and another, and in how many the first scores higher, ties counting half. */
export function pairsWon({ hits, alarms }: Ranking): { wins: number; pairs: number } {
  let wins = 0;
  for (let i = 1; i < hits.length; i++) wins += (alarms[i]! - alarms[i - 1]!) * (hits[i]! + hits[i - 1]!);
  return { wins: wins / 2, pairs: hits.at(-1)! * alarms.at(-1)! };
}

/** The mean of the classes' scores, but for those that have none. */
export function meanOverClasses(labels: number[], scoreOf: (label: number) => number | null): number | null {
  const scores = labels.flatMap((label) => scoreOf(label) ?? []);
  return scores.length === 0 ? null : scores.reduce((sum, score) => sum + score) / scores.length;
}

/** For more than two classes, the mean of each class that has rows against the rest. Null if only one has rows. */
export function auc(
  y: Float64Array,
  probabilities: Float64Array,
  classes: number,
  { weights }: Judging = {},
): number | null {
  return meanOverClasses(soughtClasses(classes, {}), (label) => {
    const { wins, pairs } = pairsWon(rank(y, probabilities, classes, label, weights));
    return pairs > 0 ? wins / pairs : null;
  });
}

/** The precision at which the class's rows are found, on average. Guessing gets the class's share. */
export function averagePrecision(
  y: Float64Array,
  probabilities: Float64Array,
  classes: number,
  judging: Judging = {},
): number | null {
  return meanOverClasses(soughtClasses(classes, judging), (label) => {
    const { hits, alarms } = rank(y, probabilities, classes, label, judging.weights);
    let sum = 0;
    for (let i = 1; i < hits.length; i++) sum += ((hits[i]! - hits[i - 1]!) * hits[i]!) / (hits[i]! + alarms[i]!);
    return hits.at(-1)! > 0 ? sum / hits.at(-1)! : null;
  });
}
