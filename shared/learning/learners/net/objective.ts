import { extent } from '../../../base/statistics.ts';
import { type ClassCoding, priorScores, scoredClasses, squash } from '../classes.ts';
import type { Target } from '../learner.ts';
import { totalWeight, weightedMean } from '../weights.ts';
import { unpad } from './predict.ts';

/** Squared error of a standardised quantity, or the log loss of classes. */
export class Objective {
  /** The scores before any training. */
  readonly prior: Float64Array;
  readonly scaling: { centre: number; scale: number; least: number; most: number };
  /** A standardised quantity, or the place of the row's class among the scores (-1 if it has none). */
  readonly #wanted: Float32Array;
  readonly #weights: Float32Array;
  readonly #classify: boolean;
  readonly #answers: Float64Array;

  constructor(y: Target, coding: ClassCoding, batch: number) {
    const rows = y.values.length;
    const each = rows / totalWeight(y) / batch;
    this.#weights = new Float32Array(rows).fill(each);
    // Anything lighter is lost in 32 bits, and would slow the sums down with subnormal numbers.
    if (y.weights) this.#weights.set(y.weights.map((weight) => Math.max(1e-9, weight * each)));
    this.#classify = y.classes > 0;
    if (this.#classify) {
      const scored = scoredClasses(coding);
      const places = Array.from({ length: y.classes }, (_, label) => scored.indexOf(label));
      this.#wanted = new Float32Array(y.values.map((label) => places[label]!));
      this.prior = priorScores(y, coding);
      this.scaling = { centre: 0, scale: 1, least: 0, most: 0 };
    } else {
      const { values, centre, scale } = standardise(y);
      const { min, max } = extent(values);
      this.#wanted = new Float32Array(values);
      this.prior = Float64Array.of(0);
      this.scaling = { centre, scale, least: min, most: max };
    }
    this.#answers = new Float64Array(batch * this.prior.length);
  }

  /** Writes the gradient of the mean loss of `rows` by their `scores`. Both matrices have `padded` columns. */
  differentiate(scores: Float32Array, rows: Uint32Array, padded: number, out: Float32Array): void {
    const width = this.prior.length;
    const answers = this.#answers;
    unpad(scores, padded, answers, width);
    if (this.#classify) squash(answers, width, answers);
    for (let i = 0; i < rows.length; i++) {
      const wanted = this.#wanted[rows[i]!]!;
      const weight = this.#weights[rows[i]!]!;
      for (let k = 0; k < width; k++) {
        const error = weight * (answers[i * width + k]! - (this.#classify ? +(wanted === k) : wanted));
        out[i * padded + k] = Math.abs(error) < 1e-12 ? 0 : error;
      }
    }
  }
}

/** Works on distances from the middle of the range, so that neither an offset nor an outlier costs precision. */
function standardise({ values, weights }: Target) {
  const { min, max } = extent(values);
  const half = max / 2 - min / 2;
  if (half === 0) return { values: values.map(() => 0), centre: min, scale: 0 };
  const units = values.map((value) => (value - (min + half)) / half);
  const mean = weightedMean(units, weights);
  const squares = units.map((unit) => (unit - mean) ** 2);
  const deviation = Math.max(1e-4, Math.sqrt(weightedMean(squares, weights)));
  return {
    values: units.map((unit) => (unit - mean) / deviation),
    centre: min + half + half * mean,
    scale: half * deviation,
  };
}
