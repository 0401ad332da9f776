// AssemblyScript: a binary search without branches, for four values at once so that their waits overlap.

export function isMissing(value: f64): bool {
  return !(value <= Infinity);
}

function below(edge: usize, value: f64): u32 {
  return <u32>(load<f64>(edge) < value);
}

/**
 * Writes, for each of `count` doubles, how many of `edges` are below it, as a word; 0 for NaN. The edges ascend and
 * are padded with Infinity to one less than `span`, a power of two. It runs on to a multiple of 4 values.
 */
export function rank(values: usize, count: u32, edges: usize, span: u32, ranks: usize): void {
  for (const end = values + (count << 3); values < end; values += 32, ranks += 16) {
    const a = load<f64>(values);
    const b = load<f64>(values, 8);
    const c = load<f64>(values, 16);
    const d = load<f64>(values, 24);
    let atA = edges - 8;
    let atB = atA;
    let atC = atA;
    let atD = atA;
    for (let step = span << 2; step >= 8; step >>= 1) {
      atA += step * inline.always(below(atA + step, a));
      atB += step * inline.always(below(atB + step, b));
      atC += step * inline.always(below(atC + step, c));
      atD += step * inline.always(below(atD + step, d));
    }
    const found = i32x4(<i32>atA, <i32>atB, <i32>atC, <i32>atD);
    v128.store(ranks, i32x4.shr_u(i32x4.sub(found, i32x4.splat(<i32>edges - 8)), 3));
  }
}
