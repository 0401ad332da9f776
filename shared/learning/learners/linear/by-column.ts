import { design as compiled } from '../../../base/kernels/compiled.ts';
import { addressesOf, Kernel } from '../../../base/kernels/load.ts';
import type { Ones } from '../../../base/table/flags.ts';

/** The first `dense` terms are stored in full, row-major. Of the others, only the ones are listed. */
export interface Columns extends Ones {
  rows: number;
  terms: number;
  dense: number;
  values: Float64Array;
}

const kernel = new Kernel<'multiply' | 'addTransposed'>(compiled);

/** The kernel holds a second copy of the design, in memory that never shrinks. */
const MOST_BYTES = 1 << 25;

/** Only the latest. */
let opened = new WeakMap<Columns, ReturnType<typeof open>>();

/**
 * The design in the kernel's memory, column by column, unless it is too large. That gives long loops, where a row's few
 * ones cost a missed branch each time. The kernel's functions take `args`.
 */
export function byColumn(design: Columns): ReturnType<typeof open> | undefined {
  if (design.values.byteLength + design.ones.byteLength > MOST_BYTES) return undefined;
  if (!opened.has(design)) opened = new WeakMap([[design, open(design)]]);
  return opened.get(design);
}

function open({ rows, terms, dense, values: byRow, ones: { length }, lists }: Columns) {
  const even = rows + (rows & 1);
  const { run, scores, weights, values, starts, ones } = kernel.open({
    scores: [Float64Array, even],
    weights: [Float64Array, terms],
    values: [Float64Array, even * dense],
    starts: [Uint32Array, lists.length + 1],
    ones: [Uint32Array, length],
  });
  values.fill(0);
  for (let row = 0; row < rows; row++) for (let j = 0; j < dense; j++) values[j * even + row] = byRow[row * dense + j]!;
  starts[0] = 0;
  for (const [c, list] of lists.entries()) {
    ones.set(list, starts[c]);
    starts[c + 1] = starts[c]! + list.length;
  }
  for (let i = 0; i < ones.length; i++) ones[i]! *= 8;
  const args = [...addressesOf(scores, weights, values, starts, ones), even, dense, terms];
  return { run, scores, weights, args };
}
