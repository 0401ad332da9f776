import { addressIn, type Plan } from './network.ts';
import type { Workspace } from './workspace.ts';

const FIRST_MOMENT = 0.9;
const SECOND_MOMENT = 0.99;
/** Shares of the learning rate, and of the weight decay. */
const SHARES = {
  embedding: { rate: 0.5, decay: 0.3 },
  first: { rate: 0.32, decay: 0.6 },
  inner: { rate: 1, decay: 1 },
  last: { rate: 0.3, decay: 1 },
};
/** The rates are for layers of this many inputs. More inputs take smaller steps, as their effects add up. */
const INPUTS = 48;
/** The running average looks back over about this share of the steps so far. */
const AVERAGED = 0.1;
/** And over no more steps than this. Weights keep moving, and the mean of distant ones can be a far worse net. */
const MOST_AVERAGED = 20;
/** Covariances are measured on one batch in this many, and move by `FOLLOW` of the way. */
export const REFRESH = 10;
const FOLLOW = 0.2;
/** Added to the diagonal of a covariance, as a share of its mean. */
const DAMPING = { cells: 0.2, errors: 0.3 };

/**
 * AdamW for one member, on a gradient that is first whitened as in K-FAC: multiplied by the damped inverse covariances
 * of a hidden layer's cells (for the weights above it) and of their errors (for those below).
 */
export class Optimiser {
  readonly values: Float32Array;
  readonly average: Float32Array;
  readonly #workspace: Workspace;
  /** For each hidden layer: the covariance of its cells, the inverse, and the same two for its errors. */
  readonly #squares: Float32Array;
  #steps = 0;

  /** The cells of state that one member needs. */
  static room(plan: Plan, values: number): number {
    return 4 * values + plan.layers.slice(1).reduce((sum, { from }) => sum + 4 * from * from, 0);
  }

  /** `state` is zeroed memory of the workspace. */
  constructor(workspace: Workspace, state: Float32Array) {
    const size = workspace.memory.gradient.length;
    this.#workspace = workspace;
    this.values = state.subarray(0, size);
    this.average = state.subarray(3 * size, 4 * size);
    this.#squares = state.subarray(4 * size);
  }

  /** Follows the workspace's gradient. */
  step(rate: number, decay: number): void {
    const { layers, weights } = this.#workspace.plan;
    const recent = 1 / Math.min(MOST_AVERAGED, 1 + AVERAGED * this.#steps);
    this.#whiten();
    for (const [l, { from, to, start }] of layers.entries()) {
      const biases = start + (from - 1) * to;
      const share = l === 0 ? SHARES.first : l === layers.length - 1 ? SHARES.last : SHARES.inner;
      this.#move(start, biases, share.rate * rate * Math.sqrt(INPUTS / from), share.decay * rate * decay, recent);
      this.#move(biases, biases + to, rate, 0, recent);
    }
    this.#move(
      weights,
      this.values.length,
      SHARES.embedding.rate * rate,
      SHARES.embedding.decay * rate * decay,
      recent,
    );
    this.#steps++;
  }

  #move(start: number, end: number, rate: number, decay: number, recent: number): void {
    const { run, gradient } = this.#workspace.memory;
    const taken = this.#steps + 1;
    const corrected = (rate * Math.sqrt(1 - SECOND_MOMENT ** taken)) / (1 - FIRST_MOMENT ** taken);
    const [values, slopes] = [addressIn(this.values, start), addressIn(gradient, start)];
    run.adam(
      values,
      this.values.byteLength,
      slopes,
      end - start,
      corrected,
      1 - decay,
      FIRST_MOMENT,
      SECOND_MOMENT,
      recent,
    );
  }

  #whiten(): void {
    const { memory, plan, batch } = this.#workspace;
    const { run, cells, errors, gradient, spare } = memory;
    let square = this.#squares.byteOffset;
    for (let l = 1; l < plan.layers.length; l++) {
      const { from: size, to, start, below } = plan.layers[l]!;
      const under = plan.layers[l - 1]!;
      const ofCells = this.#inverse(square, addressIn(cells, batch * below), size, DAMPING.cells);
      run.multiply(spare.byteOffset, ofCells, addressIn(gradient, start), size, size, to, size, 1);
      gradient.set(spare.subarray(0, size * to), start);
      const ofErrors = this.#inverse(square + 8 * size * size, addressIn(errors, batch * below), size, DAMPING.errors);
      run.multiply(spare.byteOffset, addressIn(gradient, under.start), ofErrors, under.from, size, size, size, 1);
      gradient.set(spare.subarray(0, under.from * size), under.start);
      square += 16 * size * size;
    }
  }

  /** Takes and returns addresses. */
  #inverse(covariance: number, rows: number, size: number, damping: number): number {
    const inverse = covariance + 4 * size * size;
    if (this.#steps % REFRESH > 0) return inverse;
    const { memory, batch } = this.#workspace;
    const { run, spare } = memory;
    run.multiply(spare.byteOffset, rows, rows, size, batch, size, 1, size);
    run.follow(covariance, spare.byteOffset, size * size, Math.max(FOLLOW, 1 / (1 + this.#steps / REFRESH)));
    run.invert(inverse, covariance, size, damping);
    return inverse;
  }
}
