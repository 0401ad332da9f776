// AssemblyScript: passes over one column of f64, for its statistics, its Parquet page and the hashes of its rows.
// Every `usize` but a count is an address. Sums run in lanes, in an order that depends on the count alone.

import { highWords, lowWords, mix } from './parts/mix';

/** 2 ** 52. A small whole number that is added to it becomes the low bits of the sum. */
const NO_FRACTION: f64 = 4503599627370496;

function laneSum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function countMissing(values: usize, count: usize): i32 {
  const end = values + count * 8;
  let at = values;
  let lanes = i64x2.splat(0);
  for (; at + 16 <= end; at += 16) lanes = i64x2.sub(lanes, f64x2.ne(v128.load(at), v128.load(at)));
  const last = at < end && !(load<f64>(at) <= Infinity);
  return i32x4.extract_lane(lanes, 0) + i32x4.extract_lane(lanes, 2) + <i32>last;
}

/** Moves the finite values to the front, with zero for negative zero, and returns how many they are. */
export function keepFinite(values: usize, count: usize): usize {
  const end = values + count * 8;
  let at = values;
  for (; at + 16 <= end; at += 16) {
    const pair = v128.load(at);
    if (!i64x2.all_true(f64x2.lt(f64x2.abs(pair), f64x2.splat(Infinity)))) break;
    v128.store(at, v128.and(pair, f64x2.ne(pair, f64x2.splat(0))));
  }
  let to = at;
  for (; at < end; at += 8) {
    const value = load<f64>(at);
    store<i64>(to, select<i64>(0, load<i64>(at), value === 0));
    to += <usize>(abs(value) < Infinity) * 8;
  }
  return (to - values) / 8;
}

export function allWhole(values: usize, count: usize): bool {
  const end = values + count * 8;
  let at = values;
  for (; at + 16 <= end; at += 16) if (v128.any_true(f64x2.ne(v128.load(at), f64x2.trunc(v128.load(at))))) return false;
  return at === end || load<f64>(at) === trunc(load<f64>(at));
}

/** Writes the least and the greatest value to `out`. */
export function findExtent(values: usize, count: usize, out: usize): void {
  const end = values + count * 8;
  let low = f64x2.splat(Infinity);
  let high = f64x2.splat(-Infinity);
  let at = values;
  for (; at + 32 <= end; at += 32) {
    low = f64x2.pmin(low, f64x2.pmin(v128.load(at), v128.load(at, 16)));
    high = f64x2.pmax(high, f64x2.pmax(v128.load(at), v128.load(at, 16)));
  }
  for (; at < end; at += 8) {
    low = f64x2.pmin(low, v128.load64_splat(at));
    high = f64x2.pmax(high, v128.load64_splat(at));
  }
  store<f64>(out, min(f64x2.extract_lane(low, 0), f64x2.extract_lane(low, 1)));
  store<f64>(out, max(f64x2.extract_lane(high, 0), f64x2.extract_lane(high, 1)), 8);
}

/** Writes the sum of the distances from `origin` to `out`, and then that of their squares. */
export function sumAround(values: usize, count: usize, origin: f64, out: usize): void {
  const end = values + count * 8;
  const origins = f64x2.splat(origin);
  let sums = f64x2.splat(0);
  let squares = sums;
  let at = values;
  for (; at + 32 <= end; at += 32) {
    const a = f64x2.sub(v128.load(at), origins);
    const b = f64x2.sub(v128.load(at, 16), origins);
    sums = f64x2.add(sums, f64x2.add(a, b));
    squares = f64x2.add(squares, f64x2.add(f64x2.mul(a, a), f64x2.mul(b, b)));
  }
  let sum = laneSum(sums);
  let square = laneSum(squares);
  for (; at < end; at += 8) {
    const apart = load<f64>(at) - origin;
    sum += apart;
    square += apart * apart;
  }
  store<f64>(out, sum);
  store<f64>(out, square, 8);
}

/** It may change one value past the last. */
export function subtract(values: usize, count: usize, origin: f64): void {
  const origins = f64x2.splat(origin);
  for (let at = values; at < values + count * 8; at += 16) v128.store(at, f64x2.sub(v128.load(at), origins));
}

export function dot(a: usize, b: usize, count: usize): f64 {
  let sums = f64x2.splat(0);
  let left = a;
  let right = b;
  for (const end = a + (count & ~7) * 8; left < end; left += 64, right += 64) {
    const p0 = f64x2.mul(v128.load(left), v128.load(right));
    const p1 = f64x2.mul(v128.load(left, 16), v128.load(right, 16));
    const p2 = f64x2.mul(v128.load(left, 32), v128.load(right, 32));
    const p3 = f64x2.mul(v128.load(left, 48), v128.load(right, 48));
    sums = f64x2.add(sums, f64x2.add(f64x2.add(p0, p1), f64x2.add(p2, p3)));
  }
  let sum = laneSum(sums);
  for (; left < a + count * 8; left += 8, right += 8) sum += load<f64>(left) * load<f64>(right);
  return sum;
}

/** Open addressing in `mask + 1` slots, which hold a value's bits in `keys`. A count of 0 in `hits` marks a free one. */
function slotOf(bits: u64, keys: usize, hits: usize, mask: usize): usize {
  let slot = <usize>(((bits ^ (bits >> 32)) * (((<u64>0x9e3779b9) << 32) | 0x7f4a7c15)) >> 40) & mask;
  while (load<u64>(keys + slot * 8) !== bits && load<i32>(hits + slot * 4) !== 0) slot = (slot + 1) & mask;
  return slot;
}

/** Counts each value and lists the different ones in `found`. Returns how many those are, or -1 past `limit`. */
export function tally(
  values: usize,
  count: usize,
  limit: usize,
  keys: usize,
  hits: usize,
  mask: usize,
  found: usize,
): i32 {
  let size: usize = 0;
  for (let at = values; at < values + count * 8; at += 8) {
    const bits = load<u64>(at);
    const slot = inline.always(slotOf(bits, keys, hits, mask));
    const seen = load<i32>(hits + slot * 4);
    store<i32>(hits + slot * 4, seen + 1);
    if (seen !== 0) continue;
    if (size === limit) return -1;
    store<u64>(keys + slot * 8, bits);
    store<u64>(found + size++ * 8, bits);
  }
  return <i32>size;
}

/** Replaces each value that `tally` found with its count. */
export function lookUpCounts(found: usize, size: usize, keys: usize, hits: usize, mask: usize): void {
  for (let at = found; at < found + size * 8; at += 8)
    store<f64>(at, <f64>load<i32>(hits + slotOf(load<u64>(at), keys, hits, mask) * 4));
}

function record(sketch: usize, index: i32, second: i32): void {
  const zeros = clz(second) + 1;
  if (zeros > <i32>load<u8>(sketch + index)) store<u8>(sketch + index, zeros);
}

/** Records the values in a HyperLogLog of `2 ** indexBits` registers. It may look at three values past the last. */
export function sketch(values: usize, count: usize, indexBits: i32, registers: usize): void {
  for (let at = values, left = <i32>count; left > 0; at += 32, left -= 4) {
    const high = highWords(v128.load(at), v128.load(at, 16));
    const low = lowWords(v128.load(at), v128.load(at, 16));
    const first = inline.always(mix(v128.xor(low, inline.always(mix(v128.xor(high, i32x4.splat(0x3c6ef372)))))));
    const second = inline.always(mix(v128.xor(high, inline.always(mix(v128.xor(first, i32x4.splat(0x1b873593)))))));
    const index = i32x4.shr_u(first, 32 - indexBits);
    inline.always(record(registers, i32x4.extract_lane(index, 0), i32x4.extract_lane(second, 0)));
    if (left > 1) inline.always(record(registers, i32x4.extract_lane(index, 1), i32x4.extract_lane(second, 1)));
    if (left > 2) inline.always(record(registers, i32x4.extract_lane(index, 2), i32x4.extract_lane(second, 2)));
    if (left > 3) inline.always(record(registers, i32x4.extract_lane(index, 3), i32x4.extract_lane(second, 3)));
  }
}

/** For a number from 0 to 2 ** 31. */
function wholePart(value: f64): usize {
  return <usize>reinterpret<u64>(floor(value) + NO_FRACTION);
}

/** Counts the values into equal buckets (i32), and notes the least of each (f64). */
export function fillBuckets(values: usize, count: usize, low: f64, scale: f64, counts: usize, least: usize): void {
  for (let at = values; at < values + count * 8; at += 8) {
    const bucket = inline.always(wholePart((load<f64>(at) - low) * scale));
    store<i32>(counts + bucket * 4, load<i32>(counts + bucket * 4) + 1);
    v128.store64_lane(least + bucket * 8, f64x2.pmin(v128.load64_zero(least + bucket * 8), v128.load64_zero(at)), 0);
  }
}

/** Copies each value to the place in `out` that `next` (i32) has for its bucket, unless that is negative. */
export function gatherBuckets(values: usize, count: usize, low: f64, scale: f64, next: usize, out: usize): void {
  for (let at = values; at < values + count * 8; at += 8) {
    const entry = next + inline.always(wholePart((load<f64>(at) - low) * scale)) * 4;
    const place = load<i32>(entry);
    if (place < 0) continue;
    store<f64>(out + <usize>place * 8, load<f64>(at));
    store<i32>(entry, place + 1);
  }
}

/**
 * Packs whole numbers, less `low`, into `width` bits each, which divides 32. The last word is padded with zeros.
 * False if there is a negative zero, which would lose its sign.
 */
export function packWhole(values: usize, count: usize, low: f64, width: i32, out: usize): bool {
  const end = values + count * 8;
  const offset = NO_FRACTION - low;
  for (let at = values, to = out; at < end; to += 4) {
    let word: u32 = 0;
    for (let shift = 0; shift < 32 && at < end; shift += width, at += 8) {
      if (load<i64>(at) === i64.MIN_VALUE) return false;
      word |= (<u32>reinterpret<u64>(load<f64>(at) + offset)) << shift;
    }
    store<u32>(to, word);
  }
  return true;
}

/** NaN and zero each have several bit patterns. */
function canonical(pair: v128): v128 {
  return v128.and(f64x2.pmin(f64x2.splat(Infinity), pair), f64x2.ne(pair, f64x2.splat(0)));
}

/**
 * Mixes eight bytes per row into the two words (u32) of its hash. With `numbers`, they are doubles. All three arrays
 * are padded to a multiple of four rows.
 */
export function absorb(cells: usize, count: usize, numbers: bool, firsts: usize, seconds: usize): void {
  for (let row: usize = 0; row < count; row += 4) {
    let one = v128.load(cells + row * 8);
    let two = v128.load(cells + row * 8, 16);
    if (numbers) {
      one = inline.always(canonical(one));
      two = inline.always(canonical(two));
    }
    const before = v128.load(seconds + row * 4);
    const first = i32x4.add(inline.always(mix(v128.xor(v128.load(firsts + row * 4), lowWords(one, two)))), before);
    const stirred = inline.always(mix(i32x4.add(first, i32x4.splat(0x9e3779b9))));
    const second = inline.always(mix(v128.xor(v128.xor(before, highWords(one, two)), stirred)));
    v128.store(seconds + row * 4, second);
    v128.store(firsts + row * 4, v128.xor(first, inline.always(mix(i32x4.add(second, i32x4.splat(1))))));
  }
}
