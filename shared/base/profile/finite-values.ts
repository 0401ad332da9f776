import { columnKernel } from '../kernels/columns.ts';

export const BUCKETS = 4096;
export const INDEX_BITS = 13;

/**
 * A column's finite values in the kernel's memory, with zero for negative zero, and the room that each statistic needs.
 * They are good until the kernel's next use. `limit` is the most values to tally.
 */
export function openFinite(column: Float64Array, limit = 0) {
  const most = Math.min(limit, column.length);
  // At most half full.
  const slots = 2 ** Math.ceil(Math.log2(2 * most + 2));
  const opened = columnKernel.open({
    values: [Float64Array, column.length],
    keys: [Float64Array, slots],
    hits: [Int32Array, slots],
    found: [Float64Array, most],
    registers: [Uint8Array, 2 ** INDEX_BITS],
    counts: [Int32Array, BUCKETS],
    least: [Float64Array, BUCKETS],
    out: [Float64Array, 2],
    spare: [Float64Array, column.length],
  });
  opened.values.set(column);
  const count = opened.run.keepFinite(opened.values.byteOffset, column.length);
  return { ...opened, values: opened.values.subarray(0, count) };
}

export type FiniteValues = ReturnType<typeof openFinite>;
