// AssemblyScript: splits plain records into cells, and reads their numbers and dates. It takes only records that mean
// the same under any reading, and leaves every other to the scanner. Every `usize` but a count is an address.

import { divide, divideExact, readDate, splitNumber } from './parts/cells';

export { recallCells, rememberCell } from './parts/known-cells';

const LF = 10;
const CR = 13;

/** A bit for each of 16 bytes that is one of these two or a line break. */
function stopsOf16(at: usize, one: v128, other: v128): u64 {
  const bytes = v128.load(at);
  const breaks = v128.or(i8x16.eq(bytes, i8x16.splat(<i8>LF)), i8x16.eq(bytes, i8x16.splat(<i8>CR)));
  return <u64>(<u32>i8x16.bitmask(v128.or(breaks, v128.or(i8x16.eq(bytes, one), i8x16.eq(bytes, other)))));
}

function stopsOf64(at: usize, one: v128, other: v128): u64 {
  return (
    inline.always(stopsOf16(at, one, other)) |
    (inline.always(stopsOf16(at + 16, one, other)) << 16) |
    (inline.always(stopsOf16(at + 32, one, other)) << 32) |
    (inline.always(stopsOf16(at + 48, one, other)) << 48)
  );
}

/**
 * Splits up to `capacity` records from `from`, and returns how many. It stops before the first that has the wrong number
 * of cells, a quote that does not simply enclose a cell, a lone CR, `comment` as its first byte, or no plain number with
 * the mark `decimal` in cell `witness`. The block must end in a line break and 64 spare bytes.
 *
 * `starts` and `ends` hold `capacity` entries per cell, and `bounds` each record's end and its successor's start.
 * Positions are addresses plus `shift`. `spare` is room for eight bytes.
 */
export function splitRows(
  from: usize,
  end: usize,
  shift: i32,
  width: usize,
  capacity: usize,
  delimiter: i32,
  quote: i32,
  comment: i32,
  witness: usize,
  decimal: i32,
  powers: usize,
  starts: usize,
  ends: usize,
  bounds: usize,
  spare: usize,
): usize {
  const delimiters = i8x16.splat(<i8>delimiter);
  const quotes = i8x16.splat(<i8>quote);
  const stride = capacity * 4;
  let at = from;
  let row: usize = 0;
  for (; row < capacity && at < end && <i32>load<u8>(at) !== comment; row++) {
    // `stops` has a bit for each delimiter, quote and line break in the 64 bytes from `base` that is not yet passed.
    let base = at - 64;
    let stops: u64 = 0;
    const last = row * 4 + (width - 1) * stride;
    for (let slot = row * 4; ; slot += stride) {
      while (stops === 0) {
        base += 64;
        stops = inline.always(stopsOf64(base, delimiters, quotes));
      }
      let start = at;
      let stop = base + <usize>ctz(stops);
      stops &= stops - 1;
      at = stop;
      if (<i32>load<u8>(stop) === quote) {
        if (stop !== start) return row;
        start++;
        let found: u64 = 0;
        for (stop = start - 16; found === 0; found = inline.always(stopsOf16(stop, quotes, quotes))) stop += 16;
        stop += <usize>ctz(found);
        if (<i32>load<u8>(stop) !== quote) return row;
        at = stop + 1;
        // Look afresh from the next cell on.
        base = at + 1 - 64;
        stops = 0;
      }
      store<i32>(starts + slot, <i32>start + shift);
      store<i32>(ends + slot, <i32>stop + shift);
      if (slot === last) break;
      if (<i32>load<u8>(at++) !== delimiter) return row;
    }
    store<i32>(bounds + row * 8, <i32>at + shift);
    if (load<u8>(at) === CR) at++;
    const cell = witness * stride + row * 4;
    const first = load<i32>(starts + cell) - shift;
    const proof = splitNumber(first, load<i32>(ends + cell) - shift, decimal, powers, spare, spare);
    if (load<u8>(at++) !== LF || !proof) return row;
    store<i32>(bounds + row * 8, <i32>at + shift, 4);
  }
  return row;
}

/** How many cells that are not empty have NaN in `values`. */
function countUnread(starts: usize, ends: usize, count: usize, values: usize): i32 {
  let unread = 0;
  for (let i: usize = 0; i < count; i++)
    if (!(load<f64>(values + i * 8) < Infinity)) unread += <i32>(load<i32>(starts + i * 4) < load<i32>(ends + i * 4));
  return unread;
}

/**
 * Reads a column of split cells into `values`. Returns how many that are not empty it had to leave as NaN. `divisors` is
 * room for as many doubles, and both are padded to an even count.
 */
export function readNumbers(
  starts: usize,
  ends: usize,
  count: usize,
  shift: i32,
  values: usize,
  decimal: i32,
  powers: usize,
  divisors: usize,
): i32 {
  // A cell of up to seven bytes, behind a 1 that marks its length. Flags mostly repeat the one above.
  let above: u64 = 0;
  let widest: u64 = 0;
  for (let i: usize = 0; i < count; i++) {
    const start = load<i32>(starts + i * 4) - shift;
    const end = load<i32>(ends + i * 4) - shift;
    const toDigits = values + i * 8;
    const toDivisor = divisors + i * 8;
    const before = above;
    above = 0;
    if (end - start < 8) {
      above = ((load<u64>(start) << 8) | 1) << (<u64>(56 - 8 * (end - start)));
      if (above === before) {
        store<u64>(toDigits, load<u64>(toDigits - 8));
        store<u64>(toDivisor, load<u64>(toDivisor - 8));
        continue;
      }
    }
    if (inline.always(splitNumber(start, end, decimal, powers, toDigits, toDivisor))) widest |= load<u64>(toDigits);
    else store<f64>(toDivisor, NaN);
  }
  let gaps = i64x2.splat(0);
  for (let at: usize = 0; at < count * 8; at += 16) {
    const digits = v128.load(values + at);
    const by = v128.load(divisors + at);
    const pair = widest >> 52 === 0 ? inline.always(divideExact(digits, by)) : inline.always(divide(digits, by));
    v128.store(values + at, pair);
    gaps = v128.or(gaps, f64x2.ne(pair, pair));
  }
  return v128.any_true(gaps) ? countUnread(starts, ends, count, values) : 0;
}

/** The same for dates. */
export function readDates(starts: usize, ends: usize, count: usize, shift: i32, values: usize, time: bool): i32 {
  for (let i: usize = 0; i < count; i++)
    store<f64>(values + i * 8, readDate(load<i32>(starts + i * 4) - shift, load<i32>(ends + i * 4) - shift, time));
  return countUnread(starts, ends, count, values);
}
