// AssemblyScript: splits plain records into cells, and reads their numbers and dates. It takes only records that mean
// the same under any reading, and leaves every other to the scanner. Every `usize` but a count is an address.

import { readDate, readNumber } from './parts/cells';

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
 * Positions are addresses plus `shift`.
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
    const proof = readNumber(load<i32>(starts + cell) - shift, load<i32>(ends + cell) - shift, decimal, powers);
    if (load<u8>(at++) !== LF || !(proof < Infinity)) return row;
    store<i32>(bounds + row * 8, <i32>at + shift, 4);
  }
  return row;
}

/** Reads a column of split cells into `values`. Returns how many that are not empty it had to leave as NaN. */
export function readNumbers(
  starts: usize,
  ends: usize,
  count: usize,
  shift: i32,
  values: usize,
  decimal: i32,
  powers: usize,
): i32 {
  let unread = 0;
  for (let i: usize = 0; i < count; i++) {
    const start = load<i32>(starts + i * 4) - shift;
    const end = load<i32>(ends + i * 4) - shift;
    const value = inline.always(readNumber(start, end, decimal, powers));
    store<f64>(values + i * 8, value);
    if (!(value < Infinity) && start < end) unread++;
  }
  return unread;
}

/** The same for dates. */
export function readDates(starts: usize, ends: usize, count: usize, shift: i32, values: usize, time: bool): i32 {
  let unread = 0;
  for (let i: usize = 0; i < count; i++) {
    const start = load<i32>(starts + i * 4) - shift;
    const end = load<i32>(ends + i * 4) - shift;
    const value = readDate(start, end, time);
    store<f64>(values + i * 8, value);
    if (!(value < Infinity) && start < end) unread++;
  }
  return unread;
}
