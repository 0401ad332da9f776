// AssemblyScript: the value of one cell, from its bytes. NaN leaves the cell to the general parsers. These may look at
// 16 bytes on either side of the cell. Every `usize` but a count is an address.

const SPLITTER: f64 = 134217729;

/** `a * b - product` exactly, where `product` is the rounded `a * b` (Dekker). */
function productError(a: f64, b: f64, product: f64): f64 {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** The double nearest to `digits / divisor`, or NaN when that lies too near a rounding boundary to be sure. */
function divide(digits: i64, divisor: f64): f64 {
  const high = <f64>digits;
  const quotient = high / divisor;
  const back = quotient * divisor;
  const error = inline.always(productError(quotient, divisor, back));
  const correction = (high - back - error + <f64>(digits - <i64>high)) / divisor;
  const margin = quotient * 1e-25;
  const value = quotient + (correction + margin);
  return value === quotient + (correction - margin) ? value : NaN;
}

/** The number that the `count` bytes before `end` spell, or -1 unless they are all digits. `count` is at most 16. */
function digitsBefore(end: usize, count: usize): i64 {
  const own = i8x16.gt_s(i8x16(16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1), i8x16.splat(<i8>count));
  const ones = v128.andnot(i8x16.sub(v128.load(end - 16), i8x16.splat(48)), own);
  if (v128.any_true(i8x16.sub_sat_u(ones, i8x16.splat(9)))) return -1;
  // Each step joins neighbouring lanes.
  const twos = i16x8.shr_u(i16x8.mul(ones, i16x8.splat(10 * 256 + 1)), 8);
  const fours = i32x4.dot_i16x8_s(twos, i32x4.splat(0x10000 + 100));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), i32x4.splat(0x10000 + 10000));
  return <i64>i32x4.extract_lane(eights, 0) * 100000000 + <i64>i32x4.extract_lane(eights, 1);
}

/** Reads -12.5 and the like, as `fastNumber` does. `powers` holds the powers of ten as f64. */
export function readNumber(start: usize, end: usize, decimal: i32, powers: usize): f64 {
  let at = start;
  while (load<u8>(at) === 32 && at < end) at++;
  const negative = load<u8>(at) === 45;
  const first = at + <usize>negative;
  let digits: i64 = 0;
  for (at = first; at < end && <u32>(load<u8>(at) - 48) < 10; at++) digits = digits * 10 + (load<u8>(at) - 48);
  const whole = at - first;
  if (whole - 1 >= 15 || (whole > 1 && load<u8>(first) === 48)) return NaN;
  let value = <f64>digits;
  if (at < end) {
    const places = end - at - 1;
    if (<i32>load<u8>(at) !== decimal || places === 0 || whole + places > 18) return NaN;
    let fraction = inline.always(digitsBefore(end, min(places, 16)));
    if (fraction < 0) return NaN;
    if (places === 17) {
      const tenths = <u32>load<u8>(at, 1) - 48;
      if (tenths >= 10) return NaN;
      fraction += <i64>tenths * 100000000 * 100000000;
    }
    const divisor = load<f64>(powers + places * 8);
    digits = digits * <i64>divisor + fraction;
    // Up to 15 digits are exact in a double.
    value = whole + places <= 15 ? <f64>digits / divisor : inline.always(divide(digits, divisor));
  }
  return select<f64>(0 - value, value, negative);
}

/** Far out of any range if either byte is no digit. */
function twoDigits(at: usize): u32 {
  const tens = <u32>load<u8>(at) - 48;
  const ones = <u32>load<u8>(at, 1) - 48;
  return tens < 10 && ones < 10 ? tens * 10 + ones : 10000;
}

/** Days from 1970. Years are counted from March, which puts the leap day last. */
function monthStart(year: u32, month: u32): i32 {
  const years = month <= 2 ? year - 1 : year;
  const months = (month + 9) % 12;
  return <i32>(years * 365 + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5) - 719468;
}

/** Reads 2024-01-31, and with `time` also 2024-01-31 12:00:00, as `fastDate` does. */
export function readDate(at: usize, end: usize, time: bool): f64 {
  const length = end - at;
  if ((length !== 10 && !(time && length === 19)) || load<u8>(at, 4) !== 45 || load<u8>(at, 7) !== 45) return NaN;
  const year = inline.always(twoDigits(at)) * 100 + inline.always(twoDigits(at + 2));
  const month = inline.always(twoDigits(at + 5));
  const day = inline.always(twoDigits(at + 8));
  if (year < 1000 || year > 9999 || month - 1 >= 12 || day - 1 >= 31) return NaN;
  const days = monthStart(year, month) + <i32>day - 1;
  if (day > 28 && days >= monthStart(year, month + 1)) return NaN;
  if (length === 10) return <f64>days * 86400000;
  const hour = inline.always(twoDigits(at + 11));
  const minute = inline.always(twoDigits(at + 14));
  const second = inline.always(twoDigits(at + 17));
  const gap = load<u8>(at, 10);
  if ((gap !== 32 && gap !== 84) || load<u8>(at, 13) !== 58 || load<u8>(at, 16) !== 58) return NaN;
  if (hour >= 24 || minute >= 60 || second >= 60) return NaN;
  return <f64>days * 86400000 + <f64>(((hour * 60 + minute) * 60 + second) * 1000);
}
