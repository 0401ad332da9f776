const POWERS = Float64Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));
const SPLITTER = 2 ** 27 + 1;

/** `a * b - product` exactly, where `product` is the rounded `a * b` (Dekker). */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * Reads a plain decimal such as -12.5 straight from bytes, giving the same double as `Number`. NaN sends the cell to
 * the general parser: anything else, digits that look like a code, or a result too near a rounding boundary.
 *
 * The first 15 digits are exact in `high`, and up to 7 more in `low`. Longer numbers are divided in double-double.
 */
export function fastNumber(bytes: Uint8Array, start: number, end: number, decimal: number): number {
  let at = start;
  while (at < end && bytes[at] === 32) at++;
  const negative = bytes[at] === 45;
  if (negative) at++;
  const first = at;
  let high = 0;
  let low = 0;
  let digits = 0;
  let point = -1;
  for (; at < end; at++) {
    const digit = bytes[at]! - 48;
    if (digit >= 0 && digit <= 9) {
      if (digits++ < 15) high = high * 10 + digit;
      else low = low * 10 + digit;
    } else if (digit + 48 === decimal && point < 0) point = digits;
    else return Number.NaN;
  }
  const whole = point < 0 ? digits : point;
  if (whole === 0 || whole > 15 || digits > 22 || point === digits) return Number.NaN;
  if (whole > 1 && bytes[first] === 48) return Number.NaN;
  const divisor = POWERS[digits - whole]!;
  if (digits <= 15) return negative ? 0 - high / divisor : high / divisor;

  const scale = POWERS[digits - 15]!;
  const scaled = high * scale;
  const quotient = scaled / divisor;
  const back = quotient * divisor;
  const rest = scaled - back - productError(quotient, divisor, back) + productError(high, scale, scaled) + low;
  const correction = rest / divisor;
  const margin = Math.abs(correction) * 1e-9 + quotient * 1e-25;
  const value = quotient + (correction + margin);
  if (value !== quotient + (correction - margin)) return Number.NaN;
  return negative ? 0 - value : value;
}
