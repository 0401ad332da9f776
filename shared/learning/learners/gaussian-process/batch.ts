import { Algebra, addressOf, type Block } from '../distances/blocks.ts';
import type { Sample } from '../distances/sample.ts';
import { covaryPoints, MATERN, measurePoints, SILENT, setMixture, TABLE } from './covariance.ts';
import type { Criterion } from './criteria.ts';

export interface Smoothness {
  /** Each Matérn order's share. */
  mixture: number[];
  /** As a share of the covariance's amplitude. */
  noise: number;
}

/** Fits a batch of rows exactly, and carries a criterion's slopes back to what the fit was made from. */
export class Batch {
  /** To be filled before `slopes`. A row's point is `mixing` × its inputs. */
  readonly inputs: Block;
  readonly mixing: Block;
  /** Filled by `slopes`. */
  readonly inputSlopes: Block;
  readonly mixingSlopes: Block;
  readonly #algebra;
  readonly #sample: Sample;
  readonly #mixes: boolean;

  constructor(sample: Sample, rows: number, dims: number, mixes: boolean) {
    const width = sample.outputs.length;
    const square = [rows, rows] as const;
    const tall = [rows, dims] as const;
    const wide = [dims, rows] as const;
    const mixing = mixes ? ([dims, dims] as const) : ([0, 0] as const);
    this.#algebra = new Algebra({
      ...{ inputs: tall, inputSlopes: tall, points: tall, pointSlopes: tall, turned: wide, turnedSlopes: wide },
      ...{ mixing, mixingSlopes: mixing, turnedMixing: mixing, lengths: [1, rows], table: TABLE, sums: [1, 8] },
      ...{ dots: square, pulls: square, precision: square, spare: square },
      ...{ targets: [width, rows], solved: [rows, width], spread: [rows, width] },
    } as const);
    const { blocks } = this.#algebra;
    this.#sample = sample;
    this.#mixes = mixes;
    this.inputs = mixes ? blocks.inputs : blocks.points;
    this.inputSlopes = mixes ? blocks.inputSlopes : blocks.pointSlopes;
    this.mixing = blocks.mixing;
    this.mixingSlopes = blocks.mixingSlopes;
  }

  /** Also returns the slopes by each order's share, and by the logarithm of the noise. */
  slopes(rows: Uint32Array, { mixture, noise }: Smoothness, criterion: Criterion): Smoothness {
    const algebra = this.#algebra;
    const { inputs, mixing, points, dots, pulls, precision, spare, targets, solved, table } = algebra.blocks;
    const { outputs, weights } = this.#sample;
    if (this.#mixes) algebra.multiply(points, inputs, mixing);
    setMixture(table, mixture);
    measurePoints(algebra, algebra.blocks);
    const factor = pulls;
    covaryPoints(algebra, factor, dots, algebra.blocks, (i) => (i < rows.length ? noise / weights[rows[i]!]! : SILENT));
    algebra.factorise(factor);
    algebra.invert(spare, factor);
    algebra.multiplyLower(precision, spare, spare, 0, true);
    loadOutputs(targets, outputs, rows);
    algebra.forward(targets, factor);
    algebra.backward(targets, factor, outputs.length);
    algebra.transpose(solved, targets);

    criterion.pull(algebra, algebra.blocks, rows);
    const byNoise = rows.reduce(
      (sum, row, i) => sum + (pulls.values[i * pulls.stride + i]! * noise) / weights[row]!,
      0,
    );
    const byMixture = this.#throughCovariance();
    this.#throughPoints();
    return { mixture: byMixture, noise: byNoise };
  }

  /** Leaves in `pulls` the symmetric matrix that turns the points into their slopes. */
  #throughCovariance(): number[] {
    const { run, blocks } = this.#algebra;
    const { pulls, dots, lengths, table, sums } = blocks;
    sums.values.fill(0);
    for (let i = 0; i < pulls.rows; i++) {
      pulls.values[i * pulls.stride + i] = 0;
      run.covarySlopes(
        addressOf(pulls, i),
        addressOf(dots, i),
        i,
        addressOf(lengths),
        lengths.values[i]!,
        addressOf(table),
        addressOf(sums),
      );
    }
    this.#algebra.mirror(pulls);
    zeroRowSums(pulls);
    const byPower = (k: number) => (k === 0 ? 0 : 2 * (sums.values[2 * k - 2]! + sums.values[2 * k - 1]!));
    return MATERN.map((terms) => terms.reduce((sum, term, k) => sum + term * byPower(k), 0));
  }

  #throughPoints(): void {
    const algebra = this.#algebra;
    const { pulls, points, pointSlopes, turned, turnedSlopes } = algebra.blocks;
    algebra.transpose(turned, points);
    pointSlopes.values.fill(0);
    algebra.multiply(pointSlopes, pulls, turned, -2);
    if (!this.#mixes) return;
    const { inputs, inputSlopes, mixing, turnedMixing, mixingSlopes } = algebra.blocks;
    algebra.transpose(turnedMixing, mixing);
    algebra.multiply(inputSlopes, pointSlopes, turnedMixing);
    algebra.transpose(turned, inputs);
    algebra.transpose(turnedSlopes, pointSlopes);
    algebra.multiply(mixingSlopes, turnedSlopes, turned);
  }
}

/** A row of the block for each output. */
export function loadOutputs({ values, stride }: Block, outputs: Float64Array[], rows: Uint32Array): void {
  values.fill(0);
  for (const [k, output] of outputs.entries()) {
    for (let i = 0; i < rows.length; i++) values[k * stride + i] = output[rows[i]!]!;
  }
}

/** By way of a diagonal that starts at 0. */
function zeroRowSums({ values, stride, rows }: Block): void {
  for (let i = 0; i < rows; i++) {
    let sum = 0;
    for (let j = 0; j < rows; j++) sum += values[i * stride + j]!;
    values[i * stride + i] = -sum;
  }
}
