import type { Random } from '../../../base/random.ts';
import { type Feature, moments, selectAt } from '../../../base/statistics.ts';
import { type Block, range } from '../distances/blocks.ts';
import type { Sample } from '../distances/sample.ts';
import { addColumn, inUnits, traceCurve, type Warp } from '../distances/warp.ts';

const MOST_ROWS = 6000;
/** Batches between two measurements of where the rows lie. */
const FRESH_FOR = 24;

/** The first rows of a sample, with every curve of every column worked out, from which to draw batches. */
export class Pool {
  readonly rows: number;
  /** Column `j` has the curves from `starts[j]` up to `starts[j + 1]`. */
  readonly starts: Int32Array;
  /** The variance of the starting coordinates, added up. */
  readonly variance: number;
  /** Row-major. */
  readonly #curves: Float64Array;
  readonly #places: Block;
  readonly #order: Uint32Array;
  readonly #random: Random;
  #next = 0;
  #batches = 0;

  constructor(sample: Sample, warps: Warp[], random: Random) {
    const rows = Math.min(sample.rows, MOST_ROWS);
    const dims = warps.length;
    this.rows = rows;
    this.starts = new Int32Array(dims + 1);
    for (const [j, warp] of warps.entries()) this.starts[j + 1] = this.starts[j]! + warp.weights.length;
    this.#curves = new Float64Array(rows * this.starts[dims]!);
    this.variance = warps.reduce(
      (sum, warp, j) => sum + this.#trace(warp, sample.columns[warp.column]!, this.starts[j]!),
      0,
    );
    this.#places = { values: new Float64Array(rows * dims), rows, columns: dims, stride: dims };
    this.#order = range(0, rows);
    this.#random = random;
  }

  /** The `local` share of the rows lie around one row, and show the fine grain and the noise. The others show the whole. */
  draw(size: number, local: number, factors: Float64Array): Uint32Array {
    if (size === this.rows) return this.#order;
    if (this.#batches++ % FRESH_FOR === 0) this.warp(range(0, this.rows), factors, this.#places);
    const distances = squaredDistances(this.#places, this.#random.int(this.rows));
    const limit = selectAt(distances.slice(), Math.floor(size * local));
    const batch = new Set<number>();
    for (let row = 0; row < this.rows; row++) if (distances[row]! < limit) batch.add(row);
    for (; batch.size < size; this.#next = (this.#next + 1) % this.rows) {
      if (this.#next === 0) this.#random.shuffle(this.#order);
      batch.add(this.#order[this.#next]!);
    }
    return Uint32Array.from(batch);
  }

  /** The rows' coordinates, with each curve multiplied by its factor. */
  warp(rows: Uint32Array, factors: Float64Array, { values, stride }: Block): void {
    const [curves, starts] = [this.#curves, this.starts];
    for (let i = 0; i < rows.length; i++) {
      for (let j = 0, c = 0, at = rows[i]! * factors.length; c < factors.length; j++) {
        let sum = 0;
        for (const end = starts[j + 1]!; c < end; c++) sum += factors[c]! * curves[at + c]!;
        values[i * stride + j] = sum;
      }
    }
  }

  /** Turns slopes by the rows' coordinates into slopes by the factors, and adds them to `out`. */
  addSlopes(rows: Uint32Array, { values, stride }: Block, out: Float64Array): void {
    const [curves, starts] = [this.#curves, this.starts];
    for (let i = 0; i < rows.length; i++) {
      for (let j = 0, c = 0, at = rows[i]! * out.length; c < out.length; j++) {
        const slope = values[i * stride + j]!;
        for (const end = starts[j + 1]!; c < end; c++) out[c]! += slope * curves[at + c]!;
      }
    }
  }

  /** Fills in one column's curves, and returns the variance of their sum. */
  #trace(warp: Warp, values: Feature, start: number): number {
    const units = inUnits(warp, values.subarray(0, this.rows));
    const [spare, sums] = [new Float64Array(this.rows), new Float64Array(this.rows)];
    for (const [c, weight] of warp.weights.entries()) {
      const curve = traceCurve(warp, c, units, spare);
      addColumn(this.#curves, start + c, this.starts.at(-1)!, weight, curve);
      addColumn(sums, 0, 1, weight, curve);
    }
    return moments(sums).std ** 2;
  }
}

function squaredDistances({ values, rows, stride }: Block, from: number): Float64Array {
  const distances = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    let sum = 0;
    for (let j = 0; j < stride; j++) {
      const apart = values[row * stride + j]! - values[from * stride + j]!;
      sum += apart * apart;
    }
    distances[row] = sum;
  }
  return distances;
}
