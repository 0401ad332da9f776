import { net } from '../../../base/kernels/compiled.ts';
import { Kernel } from '../../../base/kernels/load.ts';
import { type ClassCoding, toProbabilities } from '../classes.ts';
import type { Predictor } from '../learner.ts';
import { locate } from './inputs.ts';
import {
  type Architecture,
  forward,
  forwardByEntries,
  forwardLayout,
  type LayerFunction,
  planNetwork,
  roundUp,
} from './network.ts';
import { isSparse, Rows } from './rows.ts';

export interface Member {
  tables: Float32Array;
  weights: Float32Array;
}

export interface NetModel extends ClassCoding, Architecture {
  /** A quantity is `centre + scale ×` its score, which is kept from `least` to `most`. */
  centre: number;
  scale: number;
  least: number;
  most: number;
  members: Member[];
}

const kernel = new Kernel<LayerFunction>(net);
const BATCH = 64;
/** Rows whose positions are held at once. */
const CHUNK = 1024;

export const predictNet: Predictor<NetModel> = (model, x) => {
  const { inputs, members, classes, outputs } = model;
  const sparse = x.rough && isSparse(x) ? new Rows(x, inputs, true) : undefined;
  const plan = planNetwork(model);
  const memory = kernel.open({ ...forwardLayout(plan, BATCH, sparse?.longest), weights: [Float32Array, plan.weights] });
  memory.slots.set(plan.slots);
  const width = Math.max(1, classes);
  const out = new Float64Array(x.rows * width);
  const positions = new Float32Array(sparse ? 0 : roundUp(Math.min(CHUNK, x.rows), BATCH) * inputs.length);
  const forwardFrom = (first: number, row: number, count: number) => {
    if (!sparse) {
      memory.positions.set(positions.subarray(row * inputs.length, (row + BATCH) * inputs.length));
      return forward(memory, plan, memory.weights, roundUp(count, 4));
    }
    const batch = new Uint32Array(roundUp(count, 4)).map((_, i) => first + row + Math.min(i, count - 1));
    sparse.list(batch, sparse.gather(batch, memory.positions), memory.starts, memory.entries);
    return forwardByEntries(memory, plan, memory.weights, batch.length);
  };
  for (let first = 0; first < x.rows; first += CHUNK) {
    const rows = Math.min(CHUNK, x.rows - first);
    if (!sparse) locate(inputs, x.columns, first, rows, positions);
    const scores = new Float64Array(rows * outputs);
    for (const { tables, weights } of members) {
      memory.tables.set(tables);
      memory.weights.set(weights);
      for (let row = 0; row < rows; row += BATCH) {
        const count = Math.min(BATCH, rows - row);
        const own = scores.subarray(row * outputs, (row + count) * outputs);
        unpad(forwardFrom(first, row, count), plan.padded, own, outputs);
      }
      const answers = classes > 0 ? toProbabilities(scores, rows, model) : scores;
      for (let i = 0; i < answers.length; i++) out[first * width + i]! += answers[i]!;
    }
  }
  const { centre, scale, least, most } = model;
  if (classes > 0) return out.map((sum) => sum / members.length);
  return out.map((sum) => centre + scale * Math.min(most, Math.max(least, sum / members.length)));
};

/** Copies the first `width` of every `step` numbers. */
export function unpad(padded: Float32Array, step: number, out: Float64Array, width: number): void {
  for (let from = 0, to = 0; to < out.length; from += step)
    for (let k = 0; k < width; k++) out[to++] = padded[from + k]!;
}
