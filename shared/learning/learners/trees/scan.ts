import type { Workspace } from './workspace.ts';

/**
 * The state of one node's search for a split, and the scan over a column's bins that advances it.
 *
 * With side weights `a` and `b` (each including l2) and a left sum `s` out of `S`, a split lowers the loss by
 * `(s (a + b) - S a)² / (a b (a + b))`, less a term that is the same for all of the node's splits. This form never
 * subtracts large squares, so it stays accurate however far the node's mean is from zero. Summed over classes, it
 * is the fall in Gini impurity.
 */
export class Scan {
  /** The score to beat: the expression above without its constant last factor. */
  score = 0.5;
  /** The weight on the left of the last split that beat it. */
  leftWeight = 0.5;
  weight = 0.5;
  minWeight = 0.5;
  /** The places within a bin that hold the node's sums: 1, or one for each class that it has. */
  readonly places: Uint32Array;
  readonly sums: Float64Array;
  placeCount = 0;
  readonly #left: Float64Array;
  readonly #width: number;
  readonly #l2: number;
  readonly #space: Workspace;

  constructor(space: Workspace, width: number, l2: number) {
    this.#space = space;
    this.#width = width;
    this.#l2 = l2;
    this.places = new Uint32Array(width);
    this.sums = new Float64Array(width);
    this.#left = new Float64Array(width);
  }

  /** Starts on the node whose totals are at `totals[at]`. Only a split that lowers the loss can beat the score. */
  begin(totals: Float64Array, at: number, minWeight: number): void {
    this.weight = totals[at]!;
    this.minWeight = minWeight;
    this.placeCount = 0;
    for (let k = 1; k < this.#width; k++) {
      if (this.#width > 2 && totals[at + k] === 0) continue;
      this.places[this.placeCount] = k;
      this.sums[this.placeCount++] = totals[at + k]!;
    }
    this.score = this.#breakEven();
  }

  /** How much the best split so far lowers the loss. */
  gain(): number {
    return (this.score - this.#breakEven()) / (this.weight + 2 * this.#l2);
  }

  /**
   * Tries each prefix of the `count` bins in `order` as the left side. Returns the best one's length, or 0.
   * `histogram` is the whole workspace, and `order` is its `order` or `reordered`. Only the
   * prefix of length `first` is tried, and each `step`th after it.
   */
  run(histogram: Float64Array, base: number, order: Uint8Array, count: number, first = 1, step = 1): number {
    if (this.#width > 2) return this.#runClasses(histogram, base, order, count, first, step);
    const { run, arrays, addresses } = this.#space;
    const { weight, sums, minWeight, score } = this;
    const bins = order === arrays.order ? addresses.order : addresses.reordered;
    const best = run.scan(
      8 * base,
      bins,
      count,
      first,
      step,
      weight,
      sums[0]!,
      minWeight,
      this.#l2,
      score,
      addresses.found,
    );
    if (best > 0) {
      this.score = arrays.found[0]!;
      this.leftWeight = arrays.found[1]!;
    }
    return best;
  }

  #runClasses(
    histogram: Float64Array,
    base: number,
    order: Uint8Array,
    count: number,
    first: number,
    step: number,
  ): number {
    const { places, sums, placeCount, weight: both, minWeight } = this;
    const left = this.#left;
    for (let k = 0; k < placeCount; k++) left[k] = 0;
    let best = 0;
    let weight = 0;
    for (let i = 1, next = first; next < count; i++) {
      const at = base + order[i - 1]! * this.#width;
      weight += histogram[at]!;
      if (i < next) {
        for (let k = 0; k < placeCount; k++) left[k]! += histogram[at + places[k]!]!;
        continue;
      }
      next += step;
      let squares = 0;
      for (let k = 0; k < placeCount; k++) {
        const sum = left[k]! + histogram[at + places[k]!]!;
        const gap = sum * both - sums[k]! * weight;
        left[k] = sum;
        squares += gap * gap;
      }
      const product = weight * (both - weight);
      if (squares > this.score * product && weight >= minWeight && both - weight >= minWeight) {
        this.score = (TIE * squares) / product;
        best = i;
        this.leftWeight = weight;
      }
    }
    return best;
  }

  /** Two leaves are penalised twice, so with l2 a split has this much to make up. */
  #breakEven(): number {
    return (this.sums[0]! * this.sums[0]! * this.#l2) / (this.weight + this.#l2);
  }
}

/** Raises the bar a little above each new best, so that of equal splits the first wins, not the luckiest in rounding. */
const TIE = 1 + 1e-12;
