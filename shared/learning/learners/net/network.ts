import { addressesOf, type Opened } from '../../../base/kernels/load.ts';
import { gapLine, type Input } from './inputs.ts';

export type LayerFunction =
  | 'multiply'
  | 'transpose'
  | 'embed'
  | 'unembed'
  | 'addEntries'
  | 'weighEntries'
  | 'weighRest'
  | 'addTerms'
  | 'weighTerms'
  | 'activate'
  | 'scaleBy'
  | 'adam'
  | 'follow'
  | 'invert';

/** The numbers in one line of a table. */
export const LANES = 4;
/** A unit bends between minus and plus this. */
const REACH = 1.5;

export interface Architecture {
  inputs: Input[];
  /** The units of each hidden layer. The last of each is always 1, and stands in for biases. */
  hidden: number[];
  outputs: number;
}

export interface Layer {
  /** Its weights are a matrix of `from` rows and `to` columns, which begins at `start` among all the weights. */
  from: number;
  to: number;
  start: number;
  /** The units below its inputs. A batch's cells lie layer by layer, so its inputs begin at `below × batch`. */
  below: number;
}

export const roundUp = (count: number, step: number) => Math.ceil(count / step) * step;

/** Where everything lies in the kernel's memory. Every layer is padded to a multiple of 8 units. */
export function planNetwork({ inputs, hidden, outputs }: Architecture) {
  let lines = 0;
  let used = 0;
  const slots = inputs.flatMap((input) => {
    const slot = [lines, used, input.width];
    lines += gapLine(input) + 1;
    used += input.width;
    return slot;
  });
  const sizes = [used + 1, ...hidden, Math.max(1, outputs)].map((size) => roundUp(size, 8));
  let weights = 0;
  let units = 0;
  const layers = sizes.slice(1).map((to, l): Layer => {
    const layer = { from: sizes[l]!, to, start: weights, below: units };
    weights += layer.from * to;
    units += layer.from;
    return layer;
  });
  // The line after a position's is always read, so the last table needs a spare one.
  return {
    slots,
    features: inputs.length,
    used,
    layers,
    weights,
    units,
    padded: sizes.at(-1)!,
    tableCells: (lines + 1) * LANES,
  };
}

export type Plan = ReturnType<typeof planNetwork>;

/** `longest` is the most entries of a row, for `forwardByEntries`. */
export function forwardLayout(
  { slots, features, layers, units, padded, tableCells }: Plan,
  batch: number,
  longest = 0,
) {
  return {
    slots: [Int32Array, slots.length],
    tables: [Float32Array, tableCells],
    positions: [Float32Array, batch * features],
    cells: [Float32Array, batch * (units + padded)],
    slopes: [Float32Array, batch * units],
    // The positions of a row at rest, its cells, and four copies of what the first layer makes of them.
    atRest: [Float32Array, features],
    rest: [Float32Array, layers[0]!.from + LANES],
    base: [Float32Array, 4 * layers[0]!.to],
    starts: [Int32Array, batch + 1],
    entries: [Int32Array, 2 * batch * longest],
    changes: [Float32Array, LANES * batch * longest],
  } as const;
}

type Memory = Opened<LayerFunction, ReturnType<typeof forwardLayout>>;

export const addressIn = (array: Float32Array, index: number) => array.byteOffset + 4 * index;

/** Takes `rows` rows (a multiple of 4) from `positions` to their scores, which it returns in rows of `plan.padded`. */
export function forward(memory: Memory, plan: Plan, weights: Float32Array, rows: number): Float32Array {
  const { run, slots, tables, positions, cells } = memory;
  const { from, to } = plan.layers[0]!;
  run.embed(...addressesOf(cells, positions, tables, slots), rows, plan.features, from, plan.used);
  run.multiply(addressIn(cells, rows * from), cells.byteOffset, weights.byteOffset, rows, from, to, from, 1);
  return forwardAbove(memory, plan, weights, rows);
}

/** `forward` but for rounding, for the rows in `entries`. */
export function forwardByEntries(memory: Memory, plan: Plan, weights: Float32Array, rows: number): Float32Array {
  const { run, rest, atRest, base, cells, tables, slots, starts, entries, changes } = memory;
  const { from, to } = plan.layers[0]!;
  run.embed(...addressesOf(rest, atRest.fill(0), tables, slots), 1, plan.features, from, plan.used);
  run.multiply(...addressesOf(base, rest, weights), 4, from, to, 0, 1);
  const addresses = addressesOf(base, weights, starts, entries, changes, tables, slots);
  run.addEntries(addressIn(cells, rows * from), ...addresses, rows, to);
  return forwardAbove(memory, plan, weights, rows);
}

/** Goes on from what the first layer has left in `cells`. */
function forwardAbove(memory: Memory, plan: Plan, weights: Float32Array, rows: number): Float32Array {
  const { run, cells, slopes } = memory;
  const { layers, units, padded } = plan;
  for (const { from, to, start, below } of layers.slice(1)) {
    const input = addressIn(cells, rows * below);
    run.activate(input, addressIn(slopes, rows * below), rows, from, REACH);
    run.multiply(input + 4 * rows * from, input, addressIn(weights, start), rows, from, to, from, 1);
  }
  return cells.subarray(rows * units, rows * (units + padded));
}
