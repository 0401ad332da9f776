import { net } from '../../../base/kernels/compiled.ts';
import { Kernel } from '../../../base/kernels/load.ts';
import { type ClassCoding, toProbabilities } from '../classes.ts';
import type { Predictor } from '../learner.ts';
import { locate } from './inputs.ts';
import { type Architecture, forward, forwardLayout, type LayerFunction, planNetwork, roundUp } from './network.ts';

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
  const { inputs, members, outputs } = model;
  const plan = planNetwork(model);
  const memory = kernel.open({ ...forwardLayout(plan, BATCH), weights: [Float32Array, plan.weights] });
  memory.slots.set(plan.slots);
  const positions = new Float32Array(roundUp(Math.min(CHUNK, x.rows), BATCH) * inputs.length);
  return meanAnswers(model, x.rows, (m, first, rows, scores) => {
    if (m === 0) locate(inputs, x.columns, first, rows, positions);
    memory.tables.set(members[m]!.tables);
    memory.weights.set(members[m]!.weights);
    for (let row = 0; row < rows; row += BATCH) {
      const count = Math.min(BATCH, rows - row);
      memory.positions.set(positions.subarray(row * inputs.length, (row + BATCH) * inputs.length));
      const padded = forward(memory, plan, memory.weights, roundUp(count, 4));
      unpad(padded, plan.padded, scores.subarray(row * outputs, (row + count) * outputs), outputs);
    }
  });
};

/** The members' mean answer. For one run of rows after another, `score` fills in each member's scores in turn. */
export function meanAnswers(
  model: NetModel,
  allRows: number,
  score: (member: number, first: number, rows: number, scores: Float64Array) => void,
): Float64Array {
  const { members, classes, outputs } = model;
  const width = Math.max(1, classes);
  const out = new Float64Array(allRows * width);
  for (let first = 0; first < allRows; first += CHUNK) {
    const rows = Math.min(CHUNK, allRows - first);
    const scores = new Float64Array(rows * outputs);
    for (const member of members.keys()) {
      score(member, first, rows, scores);
      const answers = classes > 0 ? toProbabilities(scores, rows, model) : scores;
      for (let i = 0; i < answers.length; i++) out[first * width + i]! += answers[i]!;
    }
  }
  const { centre, scale, least, most } = model;
  if (classes > 0) return out.map((sum) => sum / members.length);
  return out.map((sum) => centre + scale * Math.min(most, Math.max(least, sum / members.length)));
}

/** Copies the first `width` of every `step` numbers. */
export function unpad(padded: Float32Array, step: number, out: Float64Array, width: number): void {
  for (let from = 0, to = 0; to < out.length; from += step)
    for (let k = 0; k < width; k++) out[to++] = padded[from + k]!;
}
