import { algebra } from '../../../base/kernels/compiled.ts';
import { Kernel } from '../../../base/kernels/load.ts';

const kernel = new Kernel<'factorise' | 'forward' | 'backward'>(algebra);

/** Of its diagonal. A pivot that rounding has wiped out, as when columns repeat each other, is raised to this. */
const LEAST_PIVOT = 1e-12;

/**
 * Cholesky factors of some symmetric matrices of one size, good until the next are made. Each matrix is scaled to a
 * diagonal of ones, and padded with more of them to a multiple of 4.
 */
export class Factors {
  /** Where the lower triangle of the next matrix goes, row-major. */
  readonly block: Float64Array;
  readonly #size: number;
  readonly #padded: number;
  readonly #scales: Float64Array;
  readonly #memory;

  constructor(count: number, size: number) {
    const padded = 4 * Math.ceil(size / 4);
    this.#size = size;
    this.#padded = padded;
    this.#scales = new Float64Array(count * size);
    this.block = new Float64Array(size * size);
    // The kernel solves for two vectors at once.
    this.#memory = kernel.open({ factors: [Float64Array, count * padded ** 2], pair: [Float64Array, 2 * padded] });
  }

  /** Makes factor `k` that of `block`. */
  factorise(k: number): void {
    const [block, size, padded] = [this.block, this.#size, this.#padded];
    const scales = this.#scales.subarray(k * size, (k + 1) * size);
    const factor = this.#memory.factors.subarray(k * padded ** 2, (k + 1) * padded ** 2).fill(0);
    for (let i = 0; i < size; i++) {
      const scale = 1 / Math.sqrt(Math.max(block[i * size + i]!, 1e-300));
      scales[i] = scale;
      for (let j = 0; j < i; j++) factor[i * padded + j] = block[i * size + j]! * scale * scales[j]!;
    }
    for (let i = 0; i < padded; i++) factor[i * padded + i] = 1;
    this.#memory.run.factorise(factor.byteOffset, 8 * padded, 0, padded, LEAST_PIVOT);
  }

  /** `vectors` has one for each matrix, and each is overwritten with the solution of `matrix × x = vector`. */
  solve(vectors: Float64Array): void {
    const { run, factors, pair } = this.#memory;
    const [size, padded, scales] = [this.#size, this.#padded, this.#scales];
    const line = 8 * padded;
    for (let at = 0, factor = factors.byteOffset; at < vectors.length; at += size, factor += padded * line) {
      pair.fill(0);
      for (let i = 0; i < size; i++) pair[i] = vectors[at + i]! * scales[at + i]!;
      run.forward(pair.byteOffset, line, 2, factor, line, padded);
      run.backward(pair.byteOffset, line, 1, factor, line, padded);
      for (let i = 0; i < size; i++) vectors[at + i] = pair[i]! * scales[at + i]!;
    }
  }
}
