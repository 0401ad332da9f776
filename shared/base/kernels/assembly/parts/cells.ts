// AssemblyScript: the value of one cell, from its bytes. NaN leaves the cell to the general parsers. These may look at
// 16 bytes on either side of the cell. Every `usize` but a count is an address.

/** The upper half of each lane's digits (Dekker). */
function upperHalf(pair: v128): v128 {
  const scaled = f64x2.mul(pair, f64x2.splat(134217729));
  return f64x2.sub(scaled, f64x2.sub(scaled, pair));
}

/** `a * b - product` exactly, where `product` is the rounded `a * b`. */
function productError(a: v128, b: v128, product: v128): v128 {
  const aHigh = inline.always(upperHalf(a));
  const bHigh = inline.always(upperHalf(b));
  const aLow = f64x2.sub(a, aHigh);
  const bLow = f64x2.sub(b, bHigh);
  const most = f64x2.add(f64x2.sub(f64x2.mul(aHigh, bHigh), product), f64x2.mul(aHigh, bLow));
  return f64x2.add(f64x2.add(most, f64x2.mul(aLow, bHigh)), f64x2.mul(aLow, bLow));
}

/** Two u64 below 2 ** 52, as doubles. They pass through the low bits of 2 ** 52. */
function toDoubles(words: v128): v128 {
  const carrier = f64x2.splat(4503599627370496);
  return f64x2.sub(v128.or(words, carrier), carrier);
}

/** The doubles nearest to `digits` (u64) over `divisors`, or NaN where that lies too near a rounding boundary to be sure. */
export function divide(digits: v128, divisors: v128): v128 {
  const top = f64x2.mul(inline.always(toDoubles(i64x2.shr_u(digits, 32))), f64x2.splat(4294967296));
  const bottom = inline.always(toDoubles(v128.and(digits, i64x2.splat(0xffffffff))));
  // The digits are exactly `high + low`.
  const high = f64x2.add(top, bottom);
  const low = f64x2.sub(bottom, f64x2.sub(high, top));
  const quotient = f64x2.div(high, divisors);
  const back = f64x2.mul(quotient, divisors);
  const rest = f64x2.sub(f64x2.sub(high, back), inline.always(productError(quotient, divisors, back)));
  const correction = f64x2.div(f64x2.add(rest, low), divisors);
  const margin = f64x2.mul(quotient, f64x2.splat(1e-25));
  const value = f64x2.add(quotient, f64x2.add(correction, margin));
  const unsure = f64x2.ne(value, f64x2.add(quotient, f64x2.sub(correction, margin)));
  return v128.bitselect(f64x2.splat(NaN), value, unsure);
}

/** The same for digits below 2 ** 52, which are exact in a double. */
export function divideExact(digits: v128, divisors: v128): v128 {
  return f64x2.div(inline.always(toDoubles(digits)), divisors);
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

/** Up to four bytes that are known to be digits. */
function fewDigits(at: usize, count: usize): u64 {
  const ones = (load<u32>(at) & 0x0f0f0f0f) << (<u32>(32 - 8 * count));
  const twos = (ones * 10 + (ones >> 8)) & 0x00ff00ff;
  return <u64>((twos * (100 * 65536 + 1)) >> 16);
}

/**
 * Takes -12.5 and the like apart into 125 (u64) and -10 (f64), for `divide`. It accepts what `fastNumber` does, and
 * writes nothing for the rest. `powers` holds the powers of ten, each as f64 and as u64.
 */
export function splitNumber(
  start: usize,
  end: usize,
  decimal: i32,
  powers: usize,
  toDigits: usize,
  toDivisor: usize,
): bool {
  let first = start;
  let sign: u64 = 0;
  if (load<u8>(first) < 48) {
    while (first < end && load<u8>(first) === 32) first++;
    sign = <u64>(load<u8>(first) === 45);
    first += <usize>sign;
  }
  // Of the first 16 bytes, those that are no digits.
  const others = i8x16.bitmask(i8x16.lt_s(i8x16.add(v128.load(first), i8x16.splat(70)), i8x16.splat(118)));
  const whole = <usize>min(ctz(others), <i32>(end - first));
  if (whole - 1 >= 15) return false;
  let digits = <u64>load<u8>(first) - 48;
  if (whole > 1) {
    if (digits === 0) return false;
    digits = whole <= 4 ? inline.always(fewDigits(first, whole)) : <u64>digitsBefore(first + whole, whole);
  }
  let places: usize = 0;
  const point = first + whole;
  if (point < end) {
    places = end - point - 1;
    if (<i32>load<u8>(point) !== decimal || places - 1 >= 18 - whole) return false;
    let fraction = inline.always(digitsBefore(end, min(places, 16)));
    if (fraction < 0) return false;
    if (places === 17) {
      const tenths = <u32>load<u8>(point, 1) - 48;
      if (tenths >= 10) return false;
      fraction += <i64>tenths * 100000000 * 100000000;
    }
    digits = digits * load<u64>(powers + places * 16, 8) + <u64>fraction;
  }
  store<u64>(toDigits, digits);
  // Zero has no sign.
  store<u64>(toDivisor, load<u64>(powers + places * 16) | ((sign & <u64>(digits !== 0)) << 63));
  return true;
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
