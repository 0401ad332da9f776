// AssemblyScript: a design matrix against one vector, in f64. Every `usize` but a count is an address. The first `dense`
// columns are stored in full, one after another, with an even number of `rows`. Of indicator c, the rows that hold 1 lie
// from `starts[c]` up to `starts[c + 1]` in `ones`, each as its offset in bytes among the scores.

/** `scores = X weights`. */
export function multiply(
  scores: usize,
  weights: usize,
  values: usize,
  starts: usize,
  ones: usize,
  rows: usize,
  dense: usize,
  terms: usize,
): void {
  const end = scores + rows * 8;
  memory.fill(scores, 0, rows * 8);
  for (let j: usize = 0; j < dense; j++) {
    const weight = v128.load64_splat(weights + j * 8);
    for (let at = scores; at < end; at += 16, values += 16)
      v128.store(at, f64x2.add(v128.load(at), f64x2.mul(weight, v128.load(values))));
  }
  for (let j = dense; j < terms; j++, starts += 4) {
    const weight = load<f64>(weights + j * 8);
    let at = ones + load<usize>(starts) * 4;
    const last = ones + load<usize>(starts, 4) * 4;
    // Four reads before their writes, which the processor would otherwise keep in order.
    for (; at + 12 < last; at += 16) {
      const a = scores + load<usize>(at);
      const b = scores + load<usize>(at, 4);
      const c = scores + load<usize>(at, 8);
      const d = scores + load<usize>(at, 12);
      const first = load<f64>(a) + weight;
      const second = load<f64>(b) + weight;
      const third = load<f64>(c) + weight;
      store<f64>(d, load<f64>(d) + weight);
      store<f64>(a, first);
      store<f64>(b, second);
      store<f64>(c, third);
    }
    for (; at < last; at += 4) store<f64>(scores + load<usize>(at), load<f64>(scores + load<usize>(at)) + weight);
  }
}

/** `weights += Xᵀ scores`, or with `squared` the same for the squares of X. */
export function addTransposed(
  scores: usize,
  weights: usize,
  values: usize,
  starts: usize,
  ones: usize,
  rows: usize,
  dense: usize,
  terms: usize,
  squared: bool,
): void {
  const end = scores + rows * 8;
  for (let j: usize = 0; j < terms; j++, weights += 8) {
    let sum = f64x2.splat(0);
    if (j < dense) {
      for (let at = scores; at < end; at += 16, values += 16) {
        const value = v128.load(values);
        sum = f64x2.add(sum, f64x2.mul(v128.load(at), squared ? f64x2.mul(value, value) : value));
      }
    } else {
      let at = ones + load<usize>(starts) * 4;
      starts += 4;
      const last = ones + load<usize>(starts) * 4;
      for (; at + 4 < last; at += 8) {
        const low = v128.load64_zero(scores + load<usize>(at));
        sum = f64x2.add(sum, v128.load64_lane(scores + load<usize>(at, 4), low, 1));
      }
      if (at < last) sum = f64x2.add(sum, v128.load64_zero(scores + load<usize>(at)));
    }
    store<f64>(weights, load<f64>(weights) + f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1));
  }
}
