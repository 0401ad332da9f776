import type { Random } from '../../../base/random.ts';
import type { Interval } from '../../../base/run/metrics.ts';
import { quantile } from '../../../base/statistics.ts';
import { METRICS, measure, metricNames, type Predicted, type Scores } from './measure.ts';
import { resampler } from './resample.ts';

const RESAMPLES = 200;
const Z = 1.96;

/**
 * 95% bootstrap intervals. `groups` lists the positions of rows that are not independent, which are drawn together.
 * A large test set is resampled at a smaller size, and the spread is scaled back by the square root of the ratio.
 * `cases` is how many outcomes there are, where a group is a stretch of time that holds many. `detail` scales the size.
 */
export function confidenceIntervals(
  predicted: Predicted,
  scores: Scores,
  groups: number[][],
  random: Random,
  cases = groups.length,
  detail = 1,
): Record<string, Interval | null> {
  const { classes, y } = predicted;
  const affordable = Math.max(5 * classes, detail * Math.max(1000, 20_000 / Math.max(2, classes)));
  const draws = Math.min(groups.length, Math.max(30, Math.round((groups.length * affordable) / y.length)));
  const draw = resampler(predicted, groups);
  const resamples = Array.from({ length: RESAMPLES }, () => measure(draw(draws, random)));

  const intervalOf = (name: keyof typeof METRICS): Interval | null => {
    const score = scores[name];
    const values = Float64Array.from(resamples.flatMap((resample) => resample[name] ?? [])).sort();
    if (score == null || values.length === 0 || groups.length < 2) return null;
    const end = (share: number) => score + (quantile(values, share) - score) * Math.sqrt(draws / groups.length);
    // With no mistakes every resample is perfect too, though the next rows need not be.
    const ends = [score, end(0.025), end(0.975), ...(name === 'accuracy' ? wilson(score, cases) : [])];
    const [least, most] = METRICS[name].range;
    return { low: Math.max(least, Math.min(...ends)), high: Math.min(most, Math.max(...ends)) };
  };
  return Object.fromEntries(metricNames(classes).map((name) => [name, intervalOf(name)]));
}

function wilson(share: number, rows: number): number[] {
  const reach = Z * Math.sqrt((share * (1 - share)) / rows + Z ** 2 / (4 * rows ** 2));
  return [-reach, reach].map((offset) => (share + Z ** 2 / (2 * rows) + offset) / (1 + Z ** 2 / rows));
}
