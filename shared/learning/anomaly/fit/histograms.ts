import { extent } from '../../../base/statistics.ts';
import { BINS, binOf, costOf, type Histograms } from '../histograms.ts';

/** Coordinates beyond `reach` either way do not stretch the bins. */
export function fitHistograms(points: Float32Array, rows: number, reach: number): Histograms {
  const dims = points.length / rows;
  const [lows, highs, costs] = [new Float32Array(dims), new Float32Array(dims), new Float32Array(dims * BINS)];
  for (let dim = 0; dim < dims; dim++) {
    const values = new Float64Array(rows)
      .map((_, row) => points[row * dims + dim]!)
      .filter((value) => Math.abs(value) <= reach);
    const { min, max } = extent(values);
    const counts = new Float64Array(BINS);
    for (const value of values) counts[binOf(value, min, max)]!++;
    [lows[dim], highs[dim]] = [min, max];
    costs.set(
      counts.map((count) => costOf(count / rows)),
      dim * BINS,
    );
  }
  return { lows, highs, costs };
}
