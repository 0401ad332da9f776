import { squash } from '../classes.ts';
import type { Algebra, Block } from '../distances/blocks.ts';
import type { Sample } from '../distances/sample.ts';

/**
 * A batch with covariances K: the lower triangle of K⁻¹ in `precision`, α = K⁻¹ y in `solved` and its transpose in
 * `targets`. That may be overwritten, and `spare` and `spread` are free.
 */
type Fitted = Record<'precision' | 'solved' | 'targets' | 'spare' | 'spread' | 'pulls', Block>;

/** Classes that never overlap would sharpen the scores for ever, and leave no slope. */
const SHARPEST = 20;

/** What tuning brings down, on the scale of -2 × a log-likelihood. */
export interface Criterion {
  /** Writes its slope by each entry of K into the lower triangle of `pulls`. */
  pull(algebra: Algebra, fitted: Fitted, rows: Uint32Array): void;
}

/** For a quantity. The covariance's amplitude is the likeliest, averaged with the last batches'. */
export class MarginalLikelihood implements Criterion {
  readonly #output: Float64Array;
  #amplitude = 0;

  constructor({ outputs }: Sample) {
    this.#output = outputs[0]!;
  }

  pull(algebra: Algebra, { precision, solved, targets, pulls }: Fitted, rows: Uint32Array): void {
    const squares = rows.reduce((sum, row, i) => sum + this.#output[row]! * targets.values[i]!, 0);
    const likeliest = Math.max(1e-100, squares / rows.length);
    this.#amplitude = this.#amplitude ? (this.#amplitude + likeliest) / 2 : likeliest;
    pulls.values.set(precision.values);
    algebra.multiplyLower(pulls, solved, solved, -1 / this.#amplitude);
  }
}

/**
 * For classes, whose indicators are far from Gaussian: the log loss of each row's estimates when it is left out, which
 * are y - α / K⁻¹ᵢᵢ. A class's score is `sharpness` × its estimate + the log of its share, and the sharpness follows the batches.
 */
export class LeftOutLogLoss implements Criterion {
  readonly #sample: Sample;
  readonly #offsets: Float64Array;
  #sharpness = 6;

  constructor(sample: Sample) {
    const { centres } = sample;
    this.#sample = sample;
    this.#offsets = centres.map((share) => Math.log((share + 1e-9) / (centres.length > 1 ? 1 : 1 + 1e-9 - share)));
  }

  pull(algebra: Algebra, fitted: Fitted, rows: Uint32Array): void {
    const { precision, solved, targets, spare, spread, pulls } = fitted;
    algebra.mirror(precision);
    const byPrecision = this.#judge(fitted, rows);
    scaleColumns(spare, precision, byPrecision);
    algebra.multiplyLower(pulls, spare, precision);
    algebra.multiply(spread, precision, targets);
    algebra.multiplyLower(pulls, spread, solved, 0.5);
    algebra.multiplyLower(pulls, solved, spread, 0.5);
  }

  /** Leaves the loss's slopes by -α in `targets`, and returns those by each -K⁻¹ᵢᵢ. */
  #judge({ precision, solved, targets }: Fitted, rows: Uint32Array): Float64Array {
    const { outputs, centres, weights } = this.#sample;
    const [offsets, sharpness] = [this.#offsets, this.#sharpness];
    const width = outputs.length;
    const byPrecision = new Float64Array(precision.rows);
    const [estimates, shares] = [new Float64Array(width), new Float64Array(width)];
    let slope = 0;
    let curvature = 0;
    targets.values.fill(0);
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i]!;
      const weight = weights[row]!;
      const own = precision.values[i * precision.stride + i]!;
      for (let k = 0; k < width; k++) {
        estimates[k] = outputs[k]![row]! - solved.values[i * solved.stride + k]! / own;
        shares[k] = sharpness * estimates[k]! + offsets[k]!;
      }
      squash(shares, width, shares);
      let mean = 0;
      for (let k = 0; k < width; k++) {
        const miss = weight * (shares[k]! - outputs[k]![row]! - centres[k]!);
        const byAlpha = (2 * sharpness * miss) / own;
        targets.values[k * targets.stride + i] = byAlpha;
        byPrecision[i]! -= (byAlpha * solved.values[i * solved.stride + k]!) / own;
        slope += miss * estimates[k]!;
        mean += shares[k]! * estimates[k]!;
        curvature += weight * shares[k]! * estimates[k]! ** 2;
      }
      curvature -= weight * mean * mean;
    }
    // A short Newton step.
    this.#sharpness = Math.min(SHARPEST, Math.max(1, sharpness - (0.3 * slope) / (curvature + 1)));
    return byPrecision;
  }
}

function scaleColumns(to: Block, { values, rows, stride }: Block, factors: Float64Array): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < rows; j++) to.values[i * stride + j] = values[i * stride + j]! * factors[j]!;
  }
}
