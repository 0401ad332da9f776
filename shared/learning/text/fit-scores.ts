import { moments, quantile, total } from '../../base/statistics.ts';
import { classCounts } from '../learners/classes.ts';
import type { Target } from '../learners/learner.ts';
import type { Corpus } from './corpus.ts';
import { FOLDS, SparseLinear } from './sparse-linear.ts';

/** The inverse of the penalty, tried from the first until held-out rows stop gaining. */
const TRUSTS = [0.1, 0.3, 1, 3, 10, 30];
/** For each penalty that is tried, and to settle on the chosen one. More were no better on held-out rows. */
const PASSES = 3;
const FEW_COPIES = 10;
/** Standard errors by which held-out scores must follow the target. */
const LEAST_Z = 2;
/** The share of a quantity's values at each end that are pulled in, so that no stray one decides. */
const STRAYS = 0.002;

export interface ScoreOptions {
  /** Whether a text that says nothing about the target gets scores too. */
  always: boolean;
  /** Whether a text's few copies are left out together, so that the scores are those of new texts. */
  copiesTogether: boolean;
}

export interface Scores {
  /** For each score: a weight for each term, and then the intercept. */
  weights: Float32Array[];
  /** For each score: its value in each of the corpus's rows, from a fit that left the row out. */
  heldOut: Float64Array[];
}

/** One score for a quantity, or one for each of `classesToScore`. Undefined if none does better than chance. */
export function fitScores(corpus: Corpus, target: Target, options: ScoreOptions): Scores | undefined {
  const { always, copiesTogether } = options;
  const classes = classesToScore(target);
  const { rows } = corpus;
  const values = Float64Array.from(rows, (row) => target.values[row]!);
  const rowWeights = Float64Array.from(rows, (row) => target.weights?.[row] ?? 1);
  const solver = new SparseLinear(corpus, dealFolds(corpus, copiesTogether), rowWeights, classes !== undefined);
  let trust = TRUSTS[0]!;
  let telling = always;
  const fits = (classes ?? [undefined]).map((label, k) => {
    const y = label === undefined ? standardised(values) : values.map((value) => (value === label ? 1 : -1));
    solver.aimAt(y);
    // The largest class chooses the penalty for all.
    if (k === 0) trust = chooseTrust(solver, (scores) => lossOf(scores, y, rowWeights, label !== undefined));
    solver.descend(trust, k === 0 ? PASSES : PASSES + 1);
    const scores = solver.heldOut();
    // Each further class is a further chance of a fluke.
    telling ||= agreement(scores, y, rowWeights) > Math.sqrt(LEAST_Z ** 2 + 2 * Math.log(k + 1));
    return { scores, weights: solver.weights() };
  });
  if (!telling) return undefined;
  return { weights: fits.map(({ weights }) => weights), heldOut: fits.map(({ scores }) => scores) };
}

/** The corpus has shuffled its rows, so they are dealt in turn. A text with many copies will come again in any case. */
function dealFolds({ textOf, copies }: Corpus, copiesTogether: boolean): Int32Array {
  return textOf.map((text, row) => (copiesTogether && copies[text]! <= FEW_COPIES ? text : row) % FOLDS);
}

/** The second of two, or else all that occur, the largest first. */
export function classesToScore(target: Target): number[] | undefined {
  if (target.classes === 0) return undefined;
  if (target.classes === 2) return [1];
  const counts = classCounts(target);
  return [...counts.keys()].filter((label) => counts[label]! > 0).sort((a, b) => counts[b]! - counts[a]!);
}

function standardised(values: Float64Array): Float64Array {
  const sorted = values.toSorted();
  const [low, high] = [quantile(sorted, STRAYS), quantile(sorted, 1 - STRAYS)];
  const held = low < high ? values.map((value) => Math.min(Math.max(value, low), high)) : values;
  const { mean, std } = moments(held);
  return held.map((value) => (value - mean) / std || 0);
}

/** Each fit starts from the one before, so that a few passes are enough. */
function chooseTrust(solver: SparseLinear, lossOf: (scores: Float64Array) => number): number {
  let best = { trust: TRUSTS[0]!, loss: Infinity };
  for (const trust of TRUSTS) {
    solver.descend(trust, PASSES);
    const loss = lossOf(solver.heldOut());
    if (!(loss < best.loss)) break;
    best = { trust, loss };
  }
  return best.trust;
}

function lossOf(scores: Float64Array, y: Float64Array, weights: Float64Array, hinge: boolean): number {
  let sum = 0;
  for (let row = 0; row < y.length; row++)
    if (!hinge || scores[row]! * y[row]! < 1) sum += weights[row]! * (y[row]! - scores[row]!) ** 2;
  return sum;
}

/** The weighted covariance, in the standard errors that it would have if the scores had nothing to do with `y`. */
function agreement(scores: Float64Array, y: Float64Array, weights: Float64Array): number {
  const centred = (values: Float64Array) => {
    const mean = total(values.map((value, row) => value * weights[row]!)) / total(weights);
    return values.map((value) => value - mean);
  };
  const truth = centred(y).map((value, row) => value * weights[row]!);
  const own = centred(scores);
  const squares = (values: Float64Array) => total(values.map((value) => value * value));
  return total(own.map((value, row) => value * truth[row]!)) / Math.sqrt((squares(own) * squares(truth)) / y.length);
}
