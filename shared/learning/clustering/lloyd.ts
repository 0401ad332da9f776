import type { Deadline } from '../deadline.ts';
import { Passes } from './passes.ts';
import { clusterSums, emptyPoints, type Points, rowOf, squaredDistance } from './points.ts';

export interface LloydOptions {
  /** The most times that the centres move. */
  iterations: number;
  /** Stop once no more than this share of the rows changed cluster. @default 0 */
  tolerance?: number;
  /** Stop once moving the centres to their means saves less WSSSE than this. @default 0 */
  minGain?: number;
  /** From 1 to 2. Above 1, centres step past their means, which crosses flat ground in fewer passes. @default 1 */
  stride?: number;
  /** Whether to skip rows whose cluster cannot have changed. The result is the same. @default true */
  prune?: boolean;
  deadline?: Deadline | undefined;
}

/** Every row is labelled with its nearest centre. */
export interface Partition {
  centres: Points;
  labels: Int32Array;
  /** All rows that are as near to another centre, and maybe a few more. */
  tied: number[];
}

/** Lloyd's algorithm. A cluster stays empty only if there are too few distinct rows to fill it. */
export function lloyd(points: Points, start: Points, options: LloydOptions): Partition {
  const { iterations, tolerance = 0, minGain = 0, stride = 1, prune = true, deadline } = options;
  const state = new LloydState(points, start, prune);
  state.reassign();
  let settling = stride === 1;
  for (let left = iterations; left > 0 && !deadline?.hasPassed(); left--) {
    const last = settling || left === 1;
    const { gain, refilled } = state.moveCentres(last ? 1 : stride);
    const moved = state.reassign();
    if (refilled || (moved > tolerance * points.rows && gain >= minGain)) continue;
    if (last) break;
    settling = true;
  }
  return { centres: state.centres, labels: state.labels.slice(), tied: state.passes.tied() };
}

/** `sums` holds, per cluster, the total of its rows and then their number. */
class LloydState {
  readonly centres: Points;
  readonly labels: Int32Array;
  readonly passes: Passes;
  readonly #points: Points;
  readonly #prune: boolean;
  readonly #sums: Float64Array;

  constructor(points: Points, start: Points, prune: boolean) {
    this.centres = { ...start, values: start.values.slice() };
    this.#points = points;
    this.#prune = prune;
    this.#sums = new Float64Array(start.rows * (start.dims + 1));
    this.passes = new Passes(points, start.rows);
    this.labels = this.passes.labels;
  }

  /** Returns how many rows changed cluster. */
  reassign(): number {
    const { moved, largest } = this.passes.run(this.centres, this.#sums);
    this.#mendSums(largest);
    return moved;
  }

  /** Taking a huge row out of a sum does not bring back the digits that it displaced, so then add up afresh. */
  #mendSums(largest: number): void {
    const { rows: k, dims } = this.centres;
    for (let c = 0; c < k; c++) {
      let j = 0;
      while (j < dims && Math.abs(this.#sums[c * (dims + 1) + j]!) < 1e-4 * largest) j++;
      if (j < dims) continue;
      this.#sums.set(clusterSums(this.#points, this.labels, k));
      return;
    }
  }

  /** Returns the WSSSE that a move to the means saves, and whether an empty cluster was given a new centre. */
  moveCentres(stride: number): { gain: number; refilled: boolean } {
    const { centres } = this;
    const { rows: k, dims } = centres;
    const before = emptyPoints(k, dims);
    before.values.set(centres.values);
    const empty: number[] = [];
    let gain = 0;
    for (let c = 0; c < k; c++) {
      const size = this.#sums[c * (dims + 1) + dims]!;
      if (size === 0) empty.push(c);
      for (let j = 0; j < dims && size > 0; j++) {
        const mean = this.#sums[c * (dims + 1) + j]! / size;
        const step = mean - before.values[c * dims + j]!;
        centres.values[c * dims + j] = mean + (stride - 1) * step;
        gain += size * step * step;
      }
    }
    const refilled = empty.length > 0 && this.#refill(empty);
    const drift = Array.from({ length: k }, (_, c) => Math.sqrt(squaredDistance(before, c, centres, c)));
    const [most = 0, nextMost = 0] = drift.toSorted((a, b) => b - a);
    const losses = drift.map((own) => own + (own === most ? nextMost : most));
    if (this.#prune) this.passes.setLosses(losses);
    return { gain, refilled };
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
