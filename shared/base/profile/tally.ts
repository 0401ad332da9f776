import { addressesOf } from '../kernels/load.ts';
import type { FiniteValues } from './finite-values.ts';

export interface Tally {
  /** Ascending. */
  values: Float64Array;
  counts: Float64Array;
}

/** Counts each value, or gives up once there are more different ones than the limit that they were opened with. */
export function tally({ run, values: all, keys, hits, found }: FiniteValues): Tally | undefined {
  const table = [...addressesOf(keys, hits.fill(0)), hits.length - 1];
  const size = run.tally(all.byteOffset, all.length, found.length, ...table, found.byteOffset);
  if (size < 0) return undefined;
  const values = found.subarray(0, size).sort().slice();
  run.lookUpCounts(found.byteOffset, size, ...table);
  return { values, counts: found.slice(0, size) };
}
