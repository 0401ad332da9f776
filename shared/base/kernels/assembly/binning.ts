// AssemblyScript: cuts a quantity into bins. Every `usize` is an address.

import { isMissing, rank } from './parts/rank';

/** Writes each value's bin, and widens that bin's `low` and `high` to hold it. `edges` are padded to 255. */
export function assignBins(
  values: usize,
  count: u32,
  edges: usize,
  missing: u32,
  ranks: usize,
  bins: usize,
  low: usize,
  high: usize,
): void {
  rank(values, count, edges, 256, ranks);
  for (let i: u32 = 0; i < count; i++) {
    const value = load<f64>(values + (i << 3));
    const bin = load<u32>(ranks + (i << 2));
    store<u8>(bins + i, select<u32>(missing, bin, inline.always(isMissing(value))));
    if (value < load<f64>(low + (bin << 3))) store<f64>(low + (bin << 3), value);
    if (value > load<f64>(high + (bin << 3))) store<f64>(high + (bin << 3), value);
  }
}

/** Turns the bits of a double into a signed whole number of the same order, and back. */
function flip(values: usize, end: usize): void {
  for (; values < end; values += 8) store<i64>(values, load<i64>(values) ^ ((load<i64>(values) >> 63) >>> 1));
}

/** Sorts doubles that are not NaN, a byte at a time from the lowest. `spare` is as long, and `counts` has 256 words. */
export function sort(values: usize, count: u32, spare: usize, counts: usize): void {
  const bytes = count << 3;
  flip(values, values + bytes);
  let varying: u64 = 0;
  for (let at: u32 = 0; at < bytes; at += 8) varying |= load<u64>(values + at) ^ load<u64>(values);
  let from = values;
  let to = spare;
  for (let byte: u32 = 0; byte < 8; byte++, varying >>= 8) {
    if ((varying & 255) === 0) continue;
    for (let at = 0; at < 1024; at += 4) store<u32>(counts + at, 0);
    for (let at = from + byte; at < from + bytes; at += 8) {
      const place = counts + ((<u32>load<u8>(at)) << 2);
      store<u32>(place, load<u32>(place) + 8);
    }
    // In the highest byte, negative numbers come first.
    for (let digit: u32 = 0, next = to; digit < 256; digit++) {
      const place = counts + ((digit ^ (byte === 7 ? 128 : 0)) << 2);
      const size = load<u32>(place);
      store<usize>(place, next);
      next += size;
    }
    for (let at = from; at < from + bytes; at += 8) {
      const place = counts + ((<u32>load<u8>(at + byte)) << 2);
      const next = load<usize>(place);
      store<u64>(next, load<u64>(at));
      store<usize>(place, next + 8);
    }
    const sorted = to;
    to = from;
    from = sorted;
  }
  if (from !== values) memory.copy(values, from, bytes);
  flip(values, values + bytes);
}
