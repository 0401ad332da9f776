import { Algebra, type Block, loadRows, padded, part, range, rowOf } from '../distances/blocks.ts';
import { covary, covaryPoints, measurePoints, SILENT, setMixture, TABLE } from './covariance.ts';

export interface Problem {
  /** Row-major, in random order. */
  points: Float32Array;
  dims: number;
  outputs: Float64Array[];
  /** Each row's, as a share of the covariance's amplitude. */
  noise: Float64Array;
  mixture: number[];
}

export interface Solution {
  /** For each output in turn, a coefficient for each inducing point and then for each of the cell's rows. */
  coefficients: Float64Array;
  /** Row-major: the outputs that each of the cell's last rows would be given by a fit without it. */
  leftOut: Float64Array;
}

/** Keeps inducing points that coincide from making their covariances singular. */
const JITTER = 1e-11;
/** Distant rows are trusted no further than this, so that taking a cell's rows out of their sums leaves enough digits. */
const LEAST_NOISE = 1e-9;

/**
 * Solves cells of `size` rows exactly. The other rows speak through the first `inducing` points, whose whitened
 * covariances Φ are the features of a ridge regression (FITC). Its posterior without the cell's rows is the cell's prior.
 */
export class Solver {
  readonly #problem: Problem;
  readonly #inducing: number;
  readonly #algebra;
  /** What each row weighs in the regression. */
  readonly #trust: Float64Array;

  constructor(problem: Problem, size: number, inducing: number, tested: number) {
    const { dims, outputs, noise, mixture } = problem;
    const [m, width] = [inducing, outputs.length];
    this.#problem = problem;
    this.#inducing = inducing;
    this.#trust = new Float64Array(noise.length);
    this.#algebra = new Algebra({
      ...{ points: [size, dims], lengths: [1, size], table: TABLE, factor: [size, size], targets: [width, size] },
      ...{ corner: [tested + 4, tested + 4], anchors: [m, dims], anchorLengths: [1, m], whitener: [m, m] },
      ...{ allFeatures: [noise.length, m], features: [size, m], scaled: [size, m], turned: [m, size] },
      ...{ allNormal: [m, m], normal: [m, m], inverse: [m, m], allSums: [width, m], means: [width, m] },
    } as const);
    setMixture(this.#algebra.blocks.table, mixture);
    if (inducing > 0) this.#regressAllRows();
  }

  /** The last `tested` rows are also left out, one at a time. */
  solve(rows: Uint32Array, tested: number): Solution {
    const algebra = this.#algebra;
    const { points, factor, targets, means, turned, whitener } = algebra.blocks;
    const { dims, noise, outputs } = this.#problem;
    const m = this.#inducing;
    loadRows(points, this.#problem.points, dims, rows);
    measurePoints(algebra, algebra.blocks);
    covaryPoints(algebra, factor, factor, algebra.blocks, (i) => (i < rows.length ? noise[rows[i]!]! : SILENT));
    if (m > 0) this.#applyPrior(rows);
    else this.#loadTargets(rows, () => 1);
    algebra.factorise(factor);
    algebra.forward(targets, factor);
    algebra.backward(targets, factor, outputs.length);
    algebra.multiply(means, targets, turned, -1);
    algebra.backward(means, whitener, outputs.length);

    const coefficients = new Float64Array(outputs.length * (m + rows.length));
    for (let k = 0; k < outputs.length; k++) {
      coefficients.set(rowOf(means, k).subarray(0, m), k * (m + rows.length));
      coefficients.set(rowOf(targets, k).subarray(0, rows.length), k * (m + rows.length) + m);
    }
    return { coefficients, leftOut: this.#leaveOut(rows, tested) };
  }

  #regressAllRows(): void {
    const algebra = this.#algebra;
    const { points, anchors, anchorLengths, table, whitener, allFeatures, allNormal, allSums } = algebra.blocks;
    const { dims, noise } = this.#problem;
    const inducing = { points: anchors, lengths: anchorLengths, table };
    loadRows(anchors, this.#problem.points, dims, range(0, this.#inducing));
    measurePoints(algebra, inducing);
    covaryPoints(algebra, whitener, whitener, inducing, (i) => (i < this.#inducing ? JITTER : SILENT));
    algebra.factorise(whitener, JITTER);
    for (let from = 0; from < noise.length; from += points.rows) {
      const rows = range(from, Math.min(from + points.rows, noise.length));
      const features = part(allFeatures, from, padded(rows.length));
      loadRows(points, this.#problem.points, dims, rows);
      covary(algebra, features, part(points, 0, features.rows), inducing);
      algebra.forward(features, whitener);
      // What the inducing points leave unexplained of a row counts as noise.
      for (const row of rows) {
        this.#trust[row] = 1 / (noise[row]! + Math.max(LEAST_NOISE, 1 - algebra.squaredLength(allFeatures, row)));
      }
      this.#addRows(rows, allNormal, allSums, 1);
    }
    for (let i = 0; i < allNormal.rows; i++) allNormal.values[i * allNormal.stride + i]! += 1;
  }

  /** Adds rows to the regression's normal equations, or takes them out. */
  #addRows(rows: Uint32Array, normal: Block, sums: Block, sign: number): void {
    const algebra = this.#algebra;
    const { allFeatures, scaled, turned, targets } = algebra.blocks;
    const root = (row: number) => Math.sqrt(this.#trust[row]!);
    scaled.values.fill(0);
    loadRows(scaled, allFeatures.values, allFeatures.stride, rows);
    for (const [i, row] of rows.entries()) algebra.rescale(scaled, i, root(row));
    this.#loadTargets(rows, root);
    algebra.transpose(turned, scaled);
    algebra.multiplyLower(normal, turned, turned, sign);
    algebra.multiply(sums, targets, turned, sign);
  }

  /** With a posterior of mean μ and covariance Σ, the targets lose Φ μ and the covariances Φ (I - Σ) Φᵀ. */
  #applyPrior(rows: Uint32Array): void {
    const algebra = this.#algebra;
    const { allNormal, normal, allSums, means, inverse, allFeatures, features, scaled, turned, targets, factor } =
      algebra.blocks;
    normal.values.set(allNormal.values);
    means.values.set(allSums.values);
    this.#addRows(rows, normal, means, -1);
    algebra.factorise(normal, 1);
    algebra.forward(means, normal);
    algebra.backward(means, normal, this.#problem.outputs.length);
    algebra.invert(inverse, normal);
    normal.values.fill(0);
    for (let i = 0; i < normal.rows; i++) normal.values[i * normal.stride + i] = 1;
    algebra.multiply(normal, inverse, inverse, -1);

    loadRows(features, allFeatures.values, allFeatures.stride, rows);
    algebra.multiply(scaled, features, normal);
    algebra.multiplyLower(factor, scaled, features, -1);
    algebra.transpose(turned, scaled);
    this.#loadTargets(rows, () => 1);
    algebra.multiply(targets, means, features, -1);
  }

  #loadTargets(rows: Uint32Array, factorOf: (row: number) => number): void {
    const { values, stride } = this.#algebra.blocks.targets;
    values.fill(0);
    for (const [k, output] of this.#problem.outputs.entries()) {
      for (let i = 0; i < rows.length; i++) values[k * stride + i] = factorOf(rows[i]!) * output[rows[i]!]!;
    }
  }

  /** A row left out misses by α / K⁻¹ᵢᵢ, and for the last rows that needs only the factor's last corner. */
  #leaveOut(rows: Uint32Array, tested: number): Float64Array {
    const algebra = this.#algebra;
    const { factor, targets, corner } = algebra.blocks;
    const { outputs } = this.#problem;
    const from = rows.length - tested;
    const first = from - (from % 4);
    const size = factor.rows - first;
    const inverse = part(corner, 0, size, 0, size);
    algebra.invert(inverse, part(factor, first, size, first));
    const leftOut = new Float64Array(tested * outputs.length);
    for (let i = from, at = 0; i < rows.length; i++) {
      const precision = algebra.squaredLength(inverse, i - first);
      for (const [k, output] of outputs.entries())
        leftOut[at++] = output[rows[i]!]! - targets.values[k * targets.stride + i]! / precision;
    }
    return leftOut;
  }
}
