// AssemblyScript: one question of a symmetric tree, for fitting and for scoring.

/** Adds `bit` to the leaf of each row whose bin is among the 256 bits at `right`. It runs on to a multiple of 16 rows. */
export function descend(bins: usize, count: u32, right: usize, bit: u32, leaves: usize): void {
  const low = v128.load(right);
  const high = v128.load(right, 16);
  const powers = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  for (let row: u32 = 0; row < count; row += 16) {
    const own = v128.load(bins + row);
    const byte = i8x16.shr_u(own, 3);
    const bytes = v128.or(i8x16.swizzle(low, byte), i8x16.swizzle(high, i8x16.sub(byte, i8x16.splat(16))));
    const mask = i8x16.swizzle(powers, v128.and(own, i8x16.splat(7)));
    const added = v128.and(i8x16.eq(v128.and(bytes, mask), mask), i8x16.splat(<i8>bit));
    v128.store(leaves + row, v128.or(v128.load(leaves + row), added));
  }
}
