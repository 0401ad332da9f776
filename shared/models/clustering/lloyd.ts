import { emptyNearest, findNearest } from './assign.ts';
import { BLOCK_ROWS, emptyPoints, type Points, rowOf, squaredDistance } from './points.ts';

export interface LloydOptions {
  /** The most times that the centres move. */
  iterations: number;
  /** Stop once no more than this share of the rows changed cluster. @default 0 */
  tolerance?: number;
  /** From 1 to 2. Above 1, centres step past their means, which crosses flat ground in fewer passes. @default 1 */
  stride?: number;
  /** Whether to skip rows whose cluster cannot have changed. The result is the same. @default true */
  prune?: boolean;
}

/** Every row is labelled with its nearest centre. */
export interface Partition {
  centres: Points;
  labels: Int32Array;
}

/** Lloyd's algorithm. A cluster stays empty only if there are too few distinct rows to fill it. */
export function lloyd(points: Points, start: Points, options: LloydOptions): Partition {
  const { iterations, tolerance = 0, stride = 1, prune = true } = options;
  const state = new LloydState(points, start, prune);
  state.reassign();
  let settling = stride === 1;
  for (let left = iterations; left > 0; left--) {
    const last = settling || left === 1;
    const refilled = state.moveCentres(last ? 1 : stride);
    if (state.reassign() > tolerance * points.rows || refilled) continue;
    if (last) break;
    settling = true;
  }
  return { centres: state.centres, labels: state.labels };
}

/**
 * Invariants: `sums` holds, per cluster, the total of its rows and then their number; and `slack[i]` is at most the
 * distance from row `i` to its runner-up less that to its own centre (Hamerly's two bounds, kept as one). A row with
 * slack left cannot have changed cluster. A block touches only its own rows and `change`.
 */
class LloydState {
  readonly centres: Points;
  readonly labels: Int32Array;
  readonly #points: Points;
  readonly #prune: boolean;
  readonly #slack: Float64Array;
  /** Per cluster: the most slack that its rows lost in the last move. */
  readonly #loss: Float64Array;
  readonly #sums: Float64Array;
  readonly #change: Float64Array;
  readonly #list: Int32Array;
  readonly #nearest;

  constructor(points: Points, start: Points, prune: boolean) {
    this.centres = { ...start, values: start.values.slice() };
    this.labels = new Int32Array(points.rows).fill(-1);
    this.#points = points;
    this.#prune = prune;
    this.#slack = new Float64Array(points.rows);
    this.#loss = new Float64Array(start.rows);
    this.#sums = new Float64Array(start.rows * (start.dims + 1));
    this.#change = new Float64Array(this.#sums.length);
    this.#list = new Int32Array(Math.min(points.rows, BLOCK_ROWS));
    this.#nearest = emptyNearest(this.#list.length);
  }

  /** Returns how many rows changed cluster. */
  reassign(): number {
    let moved = 0;
    for (let from = 0; from < this.#points.rows; from += BLOCK_ROWS) {
      moved += this.#reassignBlock(from, Math.min(this.#points.rows, from + BLOCK_ROWS), this.#change.fill(0));
      for (let at = 0; at < this.#sums.length; at++) this.#sums[at]! += this.#change[at]!;
    }
    return moved;
  }

  #reassignBlock(from: number, to: number, change: Float64Array): number {
    const { dims, values } = this.#points;
    const { labels } = this;
    const slack = this.#slack;
    const loss = this.#loss;
    const list = this.#list;
    let length = 0;
    for (let i = from; i < to; i++) {
      if (labels[i]! >= 0) slack[i]! -= loss[labels[i]!]!;
      if (!(slack[i]! > 0 && this.#prune)) list[length++] = i;
    }
    findNearest(this.#points, list, length, this.centres, this.#nearest);
    const { label, first, second } = this.#nearest;
    let moved = 0;
    for (let n = 0; n < length; n++) {
      const i = list[n]!;
      // The margin keeps rounding from hiding a tie.
      slack[i] = Math.sqrt(second[n]!) * (1 - 1e-9) - Math.sqrt(first[n]!);
      const left = labels[i]! * (dims + 1);
      const joined = label[n]! * (dims + 1);
      if (left === joined) continue;
      labels[i] = label[n]!;
      moved++;
      for (let j = 0; j < dims; j++) change[joined + j]! += values[i * dims + j]!;
      change[joined + dims]!++;
      if (left < 0) continue;
      for (let j = 0; j < dims; j++) change[left + j]! -= values[i * dims + j]!;
      change[left + dims]!--;
    }
    return moved;
  }

  /** Returns whether an empty cluster was given a new centre. */
  moveCentres(stride: number): boolean {
    const { centres } = this;
    const { rows: k, dims } = centres;
    const before = emptyPoints(k, dims);
    before.values.set(centres.values);
    const empty: number[] = [];
    for (let c = 0; c < k; c++) {
      const size = this.#sums[c * (dims + 1) + dims]!;
      if (size === 0) empty.push(c);
      for (let j = 0; j < dims && size > 0; j++) {
        const mean = this.#sums[c * (dims + 1) + j]! / size;
        centres.values[c * dims + j] = mean + (stride - 1) * (mean - before.values[c * dims + j]!);
      }
    }
    const refilled = empty.length > 0 && this.#refill(empty);
    const drift = Array.from({ length: k }, (_, c) => Math.sqrt(squaredDistance(before, c, centres, c)));
    const [most = 0, nextMost = 0] = drift.toSorted((a, b) => b - a);
    for (const [c, own] of drift.entries()) this.#loss[c] = own + (own === most ? nextMost : most);
    return refilled;
  }

  /** Moves each empty cluster's centre onto the row that is worst served. */
  #refill(empty: readonly number[]): boolean {
    const points = this.#points;
    const origin = emptyPoints(1, points.dims);
    const errors = Float64Array.from(this.labels, (label, i) => {
      const error = squaredDistance(points, i, this.centres, label);
      // The mean of equal rows can differ from them by rounding, which is no reason to part them.
      return error > 1e-22 * squaredDistance(points, i, origin, 0) ? error : 0;
    });
    for (const [done, c] of empty.entries()) {
      const worst = errors.reduce((best, error, i) => (error > errors[best]! ? i : best), 0);
      if (errors[worst] === 0) return done > 0;
      rowOf(this.centres, c).set(rowOf(points, worst));
      for (let i = 0; i < points.rows; i++) errors[i] = Math.min(errors[i]!, squaredDistance(points, i, points, worst));
    }
    return true;
  }
}
