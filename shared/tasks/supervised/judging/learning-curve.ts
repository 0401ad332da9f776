import { total } from '../../../base/statistics.ts';
import { weightedMean } from '../../../learning/learners/weights.ts';
import type { LearningCurve } from '../result.ts';
import type { SizeTried } from '../training/curve.ts';
import type { FinishedTrial } from '../training/trials.ts';
import type { Predicted } from './measure.ts';
import { concatenate, defaultMetric } from './measure.ts';

/** Shares of the loss: a doubling that is worth having, and one that must be ruled out for a curve to be flat. */
const GAIN = { worthwhile: 0.005, ruledOut: 0.01 };
/** How much of its gain a doubling has over the one before. An error that falls as 1 / rows keeps half. */
const FADING = { least: 0.5, unknown: 0.7, most: 0.95 };
/** In doublings. */
const LONG_STEP = 3;
/** Of guessing's loss. A gain on a model that is all but perfect is measured against this. */
const ALL_BUT_PERFECT = 0.02;

/** Undefined unless every split has its points. */
export function curveOf(finished: readonly FinishedTrial[], tested: Predicted, groups: number[][], guessing: number) {
  const results = finished.flatMap((done) => ('result' in done && done.trial.search === 0 ? [done] : []));
  const full = results.flatMap(({ result }) => (result.kind === 'test' ? [result.leading!] : []));
  const curves = results.flatMap(({ trial, result }) =>
    trial.kind === 'curve' && result.kind === 'curve' ? [{ learner: trial.member.learner, points: result.points }] : [],
  );
  if (curves.length < full.length) return undefined;
  const sizes = curves.map(({ points }, split) => [...points, full[split]!]);
  const drawn = learningCurve(sizes, tested, groups, guessing);
  return drawn && { models: [...new Set(curves.map(({ learner }) => learner))], ...drawn };
}

/** `sizes` has each split's points in ascending order, with its full size last. `groups` are as in `dependentRows`. */
export function learningCurve(
  sizes: SizeTried[][],
  { classes, weights }: Pick<Predicted, 'classes' | 'weights'>,
  groups: number[][],
  guessing: number,
): Omit<LearningCurve, 'models'> | undefined {
  const count = Math.min(...sizes.map(({ length }) => length));
  if (count < 2) return undefined;
  const tried = Array.from({ length: count }, (_, at) => {
    const own = sizes.map((points) => points.at(at - count)!);
    return {
      rows: Math.round(total(own.map(({ rows }) => rows)) / own.length),
      losses: concatenate(own.map(({ losses }) => Float64Array.from(losses))),
    };
  });
  const points = tried.map(({ rows, losses }) => {
    const loss = weightedMean(losses, weights);
    return { rows, loss: classes > 0 ? loss : Math.sqrt(loss) };
  });
  if (!points.every(({ loss }) => Number.isFinite(loss))) return undefined;

  const [fewer, all] = tried.slice(-2) as [(typeof tried)[number], (typeof tried)[number]];
  const gains = fewer.losses.map((loss, at) => loss - all.losses[at]!);
  const [before, last] = points.slice(-2) as [CurveStep, CurveStep];
  // A root moves by the change in its square over the sum of the two.
  const error = standardError(gains, weights, groups) / (classes > 0 ? 1 : before.loss + last.loss || 1);
  const gain = before.loss - last.loss;
  const whole = Math.max(last.loss, ALL_BUT_PERFECT * guessing, Number.MIN_VALUE);
  const doublings = Math.log2(last.rows / before.rows);
  const fading = fadingOf(points);
  // A long last step may have gained everything early on, so it promises only the least.
  const promised = gain / span(doublings > LONG_STEP ? FADING.least : fading, doublings);
  const doubling = Math.min(0.5, Math.max(0, promised / whole));
  const helps = gain > 2 * error && doubling >= GAIN.worthwhile;
  const flat = (gain + 2 * error) / span(fading, doublings) < GAIN.ruledOut * whole;
  return { metric: defaultMetric(classes), points, more_rows: helps ? 'help' : flat ? 'flat' : 'unclear', doubling };
}

type CurveStep = LearningCurve['points'][number];

/** The gain over some `doublings`, as a multiple of that of the one after them. */
const span = (fading: number, doublings: number) => (fading ** -doublings - 1) / (1 - fading);

/** The fading that fits the last three points. */
function fadingOf(points: CurveStep[]): number {
  if (points.length < 3) return FADING.unknown;
  const [first, middle, last] = points.slice(-3) as [CurveStep, CurveStep, CurveStep];
  if (!(first.loss > middle.loss && middle.loss > last.loss)) return FADING.unknown;
  const since = (fading: number, { rows }: CurveStep) => span(fading, Math.log2(last.rows / rows));
  const ratio = (first.loss - last.loss) / (middle.loss - last.loss);
  let fading = FADING.least;
  while (fading < FADING.most && since(fading, first) / since(fading, middle) > ratio) fading += 0.01;
  return fading;
}

/** Of a weighted mean, where rows of one group go together. */
function standardError(values: Float64Array, weights: Float64Array | undefined, groups: number[][]): number {
  const centre = weightedMean(values, weights);
  const sums = groups.map((group) => group.reduce((sum, at) => sum + (weights?.[at] ?? 1) * (values[at]! - centre), 0));
  const variance = (total(sums.map((sum) => sum ** 2)) * groups.length) / (groups.length - 1);
  return groups.length > 1 ? Math.sqrt(variance) / (weights ? total(weights) : values.length) : Infinity;
}
