import { Random } from '../../../base/random.ts';
import { classCoding } from '../classes.ts';
import { range } from '../distances/blocks.ts';
import { relevantWarps } from '../distances/relevance.ts';
import { drawSample, type Sample } from '../distances/sample.ts';
import { place } from '../distances/warp.ts';
import type { Learner } from '../learner.ts';
import { divide } from './divide.ts';
import { fitLink } from './fit-link.ts';
import type { GaussianProcessModel } from './predict.ts';
import { completeSettings, gridFor, layoutOf, MOST_DIMS, type ProcessSettings, workOf } from './sizes.ts';
import { Solver } from './solve.ts';
import { type Tuned, tune } from './tune.ts';

/** The power of its relevance by which a column is stretched at the start. */
const RELEVANCE = 0.25;

/** Kernel regression of a quantity or of the classes' indicators, in a space and with a smoothness that it learns. */
export const gaussianProcess: Learner<GaussianProcessModel> = {
  input: 'dense',
  grid: gridFor,
  work: workOf,

  fit(train, given, { seed, deadline }) {
    const { x, y } = train;
    const settings = completeSettings({ rows: x.rows, features: x.columns.length, classes: y.classes }, given);
    const random = new Random(seed);
    const coding = classCoding(y);
    const sample = drawSample(train, coding, settings.rows, random);
    const tuned = tune(sample, relevantWarps(sample, MOST_DIMS, RELEVANCE), settings, random, deadline);
    settings.steps = tuned.steps;
    if (sample.rows > settings.cell && deadline?.hasPassed()) settings.rows = settings.cell;
    return { model: { ...coding, ...condition(sample, tuned, settings) }, settings };
  },
};

/** The posterior given the sample, for a covariance that is settled. */
export function condition(sample: Sample, { warps, mixing, mixture, noise }: Tuned, settings: ProcessSettings) {
  const { outputs, centres, scale } = sample;
  const rows = Math.min(sample.rows, settings.rows);
  const { count, size, inducing, tested } = layoutOf(rows, sample.classes, settings);
  const points = new Float32Array(place({ warps, mixing }, sample.columns, 0, rows));
  const noises = sample.weights.subarray(0, rows).map((weight) => noise / weight);
  const solver = new Solver({ points, dims: warps.length, outputs, mixture, noise: noises }, size, inducing, tested);
  const { cuts, cells: groups } = divide(points, rows, count, size);

  const testedRows = new Uint32Array(count * tested);
  const leftOut = new Float64Array(count * tested * outputs.length);
  const cells = groups.map((group, c) => {
    const solution = solver.solve(group, tested);
    testedRows.set(group.subarray(size - tested), c * tested);
    leftOut.set(solution.leftOut, c * solution.leftOut.length);
    const members = Uint16Array.from([...range(0, inducing), ...group]);
    return { members, coefficients: narrowed(solution.coefficients, sample.classes > 0 ? 1e-4 : 1e-6) };
  });
  const link = leftOut.length > 0 ? fitLink(sample, testedRows, leftOut) : [];
  return { warps, mixing, mixture, points, cuts, cells, centres, scale, link };
}

/** In 32 bits, unless coefficients are so large, and cancel so much, that an output could move by about `tolerance`. */
function narrowed(coefficients: Float64Array, tolerance: number): Float32Array | Float64Array {
  const squares = coefficients.reduce((sum, value) => sum + value * value, 0);
  return 2 ** -25 * Math.sqrt(squares) < tolerance ? new Float32Array(coefficients) : coefficients;
}
