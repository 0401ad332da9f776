import { Random } from '../../base/random.ts';
import type { Corpus } from './corpus.ts';
import { LANES, openLanes } from './lanes.ts';

/** Each of the first lanes leaves one fold out. The last has all rows. */
export const FOLDS = LANES - 1;
/** The value of the column that gives the intercept. A larger one would slow the descent. */
const CONSTANT = 0.3;

/**
 * Fits |w|² + trust Σ weight (y - score)² on all rows of a corpus and without each fold, all in one pass. For classes, y
 * is 1 or -1 and a score beyond it costs nothing: a support vector machine. Copies of a text are one row of the
 * matrix, with their mean y. Only one of these can be in use at a time, as they share the kernel's memory.
 */
export class SparseLinear {
  readonly #lanes: ReturnType<typeof openLanes>;
  readonly #textOf: Int32Array;
  readonly #foldOf: Int32Array;
  readonly #rowWeights: Float64Array;
  readonly #hinge: boolean;
  #random = new Random(1);

  /** Every array of rows here follows `corpus.rows`. */
  constructor({ matrix, vocabulary, textOf }: Corpus, foldOf: Int32Array, rowWeights: Float64Array, hinge: boolean) {
    this.#lanes = openLanes(matrix, vocabulary.terms.length, CONSTANT);
    this.#textOf = textOf;
    this.#foldOf = foldOf;
    this.#rowWeights = rowWeights;
    this.#hinge = hinge;
    this.#lanes.masses.set(this.#sumByLane(rowWeights));
  }

  /** Starts afresh on another target. */
  aimAt(y: Float64Array): void {
    const { weights, duals, targets, masses, order } = this.#lanes;
    const sums = this.#sumByLane(y.map((value, row) => value * this.#rowWeights[row]!));
    for (let at = 0; at < sums.length; at++) targets[at] = masses[at]! > 0 ? Math.fround(sums[at]!) / masses[at]! : 0;
    for (let text = 0; text < order.length; text++) order[text] = text;
    weights.fill(0);
    duals.fill(0);
    this.#random = new Random(1);
  }

  /** Goes on from where the last call ended. */
  descend(trust: number, passes: number): void {
    for (let pass = 0; pass < passes; pass++) {
      this.#random.shuffle(this.#lanes.order);
      this.#lanes.descend(trust, this.#hinge);
    }
  }

  /** Each row's score from the fit that left it out. */
  heldOut(): Float64Array {
    const { scores, multiply } = this.#lanes;
    multiply();
    const own = new Float64Array(this.#textOf.length);
    for (let row = 0; row < own.length; row++) own[row] = scores[this.#textOf[row]! * LANES + this.#foldOf[row]!]!;
    return own;
  }

  /** Of the fit on all rows: one for each term, and then the intercept. */
  weights(): Float32Array {
    const { weights } = this.#lanes;
    const own = new Float32Array(weights.length / LANES);
    for (let place = 0; place < own.length; place++) own[place] = weights[place * LANES + FOLDS]!;
    own[own.length - 1]! *= CONSTANT;
    return own;
  }

  /** For each text and lane, the sum over the rows that the lane keeps. */
  #sumByLane(values: Float64Array): Float64Array {
    const sums = new Float64Array(this.#lanes.masses.length);
    for (let row = 0; row < values.length; row++) {
      const first = this.#textOf[row]! * LANES;
      for (let lane = 0; lane < LANES; lane++) if (lane !== this.#foldOf[row]) sums[first + lane]! += values[row]!;
    }
    return sums;
  }
}
