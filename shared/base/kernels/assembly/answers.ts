// AssemblyScript: the loops that score rows with a symmetric tree. Every `usize` is an address. `leaves` has a byte
// per row, with a bit for each answer so far.

export { descend } from './parts/descend';

/** A word of ones for each of four rows that is over `threshold` or, with `atMost`, at or under it. */
function compareFour(values: usize, threshold: v128, atMost: bool): v128 {
  const first = v128.load(values);
  const second = v128.load(values, 16);
  return atMost
    ? v128.shuffle<i32>(f64x2.le(first, threshold), f64x2.le(second, threshold), 0, 2, 4, 6)
    : v128.shuffle<i32>(f64x2.gt(first, threshold), f64x2.gt(second, threshold), 0, 2, 4, 6);
}

function compareEight(values: usize, threshold: v128, atMost: bool): v128 {
  const first = inline.always(compareFour(values, threshold, atMost));
  return i16x8.narrow_i32x4_s(first, inline.always(compareFour(values + 32, threshold, atMost)));
}

/** Adds `bit` to the leaf of each row that goes right. It runs on to a multiple of 16 rows. */
export function ask(values: usize, count: u32, threshold: f64, missingLeft: bool, bit: u32, leaves: usize): void {
  // Every comparison with NaN is false, so missing values go right of "not at most", and left of "over".
  const flip = i8x16.splat(missingLeft ? 0 : -1);
  const both = f64x2.splat(threshold);
  for (let row: u32 = 0; row < count; row += 16, values += 128) {
    const first = inline.always(compareEight(values, both, !missingLeft));
    const second = inline.always(compareEight(values + 64, both, !missingLeft));
    const added = v128.and(v128.xor(i8x16.narrow_i16x8_s(first, second), flip), i8x16.splat(<i8>bit));
    v128.store(leaves + row, v128.or(v128.load(leaves + row), added));
  }
}

/** Adds the `width` singles of each row's leaf to its `width` doubles, and sends it back to the root. */
export function addOutputs(outputs: usize, width: u32, leaves: usize, count: u32, scores: usize): void {
  const paired = (width >> 1) << 3;
  for (let row: u32 = 0; row < count; row++) {
    let from = outputs + ((<u32>load<u8>(leaves + row) * width) << 2);
    for (const end = from + paired; from < end; from += 8, scores += 16) {
      v128.store(scores, f64x2.add(v128.load(scores), f64x2.promote_low_f32x4(v128.load64_zero(from))));
    }
    if (width & 1) {
      store<f64>(scores, load<f64>(scores) + <f64>load<f32>(from));
      scores += 8;
    }
  }
  for (let row: u32 = 0; row < count; row += 16) v128.store(leaves + row, i8x16.splat(0));
}
