/** For each coordinate, `BINS` equal bins from `lows` to `highs`, and in `costs` how rare each bin is. */
export interface Histograms {
  lows: Float32Array;
  highs: Float32Array;
  costs: Float32Array;
}

export const BINS = 10;

/** The constant keeps one empty bin from outweighing all other coordinates. */
export const costOf = (share: number) => -Math.log(share + 0.01);

/** -1 outside the bins. */
export function binOf(value: number, low: number, high: number): number {
  if (!(value >= low && value <= high)) return -1;
  return value === high ? BINS - 1 : Math.floor((BINS * (value - low)) / (high - low));
}

/** For each point, the sum of the costs of its bins. */
export function sparseness({ lows, highs, costs }: Histograms, points: Float32Array): Float64Array {
  const [dims, outside] = [lows.length, costOf(0)];
  return new Float64Array(points.length / dims).map((_, row) => {
    let sum = 0;
    for (let dim = 0; dim < dims; dim++) {
      const bin = binOf(points[row * dims + dim]!, lows[dim]!, highs[dim]!);
      sum += bin < 0 ? outside : costs[dim * BINS + bin]!;
    }
    return sum;
  });
}
