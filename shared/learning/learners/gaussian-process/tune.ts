import type { Random } from '../../../base/random.ts';
import { total } from '../../../base/statistics.ts';
import type { Deadline } from '../../deadline.ts';
import { loadRows, range } from '../distances/blocks.ts';
import { weighted } from '../distances/curves.ts';
import type { Sample } from '../distances/sample.ts';
import type { Space, Warp } from '../distances/warp.ts';
import { Batch, type Smoothness } from './batch.ts';
import { MATERN } from './covariance.ts';
import { LeftOutLogLoss, MarginalLikelihood } from './criteria.ts';
import { Descent } from './descent.ts';
import { Pool } from './pool.ts';
import type { ProcessSettings } from './sizes.ts';

export interface Tuned extends Space, Smoothness {
  /** How many were taken. */
  steps: number;
}

const FIRST_SPREAD = 2;
const FIRST_NOISE = 0.1;
/** Above what 64 bits lose in a covariance. */
const LEAST_NOISE = 1e-11;

/** Learns the space, the smoothness and the noise, by gradient steps on one batch of rows after another. */
export function tune(
  sample: Sample,
  warps: Warp[],
  settings: ProcessSettings,
  random: Random,
  deadline: Deadline | undefined,
): Tuned {
  const pool = new Pool(sample, warps, random);
  const dims = warps.length;
  const size = Math.min(settings.batch, pool.rows);
  const owners = warps.flatMap((warp, j) => warp.weights.map(() => j));
  // A batch bears its share of the priors. All but the mixing are learned as logarithms.
  const share = (2 * size) / pool.rows;
  const overall = new Descent(1, { rate: 0.07, prior: 0.01, alone: 1 });
  const scales = new Descent(dims, { rate: 0.15, prior: (sample.classes > 0 ? 5 : 2) * share, alone: 0.5 });
  const curves = new Descent(owners.length, { rate: 0.08, prior: 2 * share, alone: 0.5 });
  const mixing = new Descent(settings.mix ? dims * dims : 0, {
    rate: 0.063 / Math.sqrt(dims),
    prior: 200 * share,
    alone: 0,
  });
  const noise = new Descent(1, { rate: 0.3, prior: 0.001, alone: 1 });
  const orders = new Descent(MATERN.length, { rate: 0.15, prior: 0.01, alone: 1 });

  const unit = FIRST_SPREAD / Math.sqrt(pool.variance || 1);
  const current = () => {
    const matrix = mixing.values.slice();
    for (let i = 0; i < matrix.length; i += dims + 1) matrix[i] = 1;
    const shares = Array.from(orders.values, Math.exp);
    return {
      factors: curves.values.map((own, c) => unit * Math.exp(overall.values[0]! + scales.values[owners[c]!]! + own)),
      mixing: matrix,
      mixture: shares.map((own) => own / total(shares)),
      noise: LEAST_NOISE + FIRST_NOISE * Math.exp(noise.values[0]!),
    };
  };

  const batch = new Batch(sample, size, dims, settings.mix);
  const criterion = sample.classes > 0 ? new LeftOutLogLoss(sample) : new MarginalLikelihood(sample);
  let steps = 0;
  do {
    const now = current();
    const progress = steps / settings.steps;
    // Batches close in as the space takes shape, where there are rows enough to have a fine grain.
    const rows = pool.draw(size, Math.min(1, pool.rows / 1000) * (0.4 + 0.6 * progress), now.factors);
    pool.warp(rows, now.factors, batch.inputs);
    if (settings.mix) loadRows(batch.mixing, now.mixing, dims, range(0, dims));
    const slopes = batch.slopes(rows, now, criterion);

    pool.addSlopes(rows, batch.inputSlopes, curves.slopes);
    for (const [c, j] of owners.entries()) {
      curves.slopes[c]! *= now.factors[c]!;
      scales.slopes[j]! += curves.slopes[c]!;
    }
    overall.slopes[0] = total(scales.slopes);
    const { values, stride } = batch.mixingSlopes;
    for (let j = 0; settings.mix && j < dims; j++) {
      mixing.slopes.set(values.subarray(j * stride, j * stride + dims), j * dims);
      mixing.slopes[j * dims + j] = 0;
    }
    noise.slopes[0] = slopes.noise;
    const usual = total(slopes.mixture.map((slope, order) => slope * now.mixture[order]!));
    orders.slopes.set(slopes.mixture.map((slope, order) => (slope - usual) * now.mixture[order]!));

    // Fewer steps are longer, and the second half slows to a stop.
    const speed = Math.min(1.5, Math.sqrt(100 / settings.steps)) * Math.min(1, 2 * (1 - progress));
    for (const descent of [overall, scales, curves, mixing, noise, orders]) descent.step(speed);
  } while (++steps < settings.steps && !deadline?.hasPassed());

  const { factors, ...tuned } = current();
  const scaled = warps.map((warp, j) =>
    weighted(
      warp,
      warp.weights.map((weight, c) => weight * factors[pool.starts[j]! + c]!),
    ),
  );
  return { ...tuned, warps: scaled, steps };
}
