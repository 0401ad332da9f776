import { type Feature, quantile } from '../../../base/statistics.ts';
import { type Curves, curveAt, inUnits, type Warp } from './warp.ts';

/** The quantiles between which the soft steps rise. */
const EDGES = [0.01, 0.25, 0.5, 0.75, 0.99];
/** What the line, the logarithm and each step add to a coordinate's spread at the start. */
const SHARES = [0.35, 0.45, 0.05, 0.05, 0.05, 0.05];
/** Enough rows to place the bends by. */
const SORTED = 500;

/** Each varying column's curves, weighted for a spread of about 1. Rows must be in random order. */
export function startingWarps(columns: Feature[]): Warp[] {
  return columns.flatMap((values, column) => {
    const curves = curvesOf(values, column);
    if (!curves) return [];
    // Standardising would make a rare 1 an extreme value.
    if (curves.bends.length === 0)
      return [weighted(curves, [values instanceof Uint8Array ? 1 : 1 / spreadOf(curves, 0, values)])];
    return [
      weighted(
        curves,
        SHARES.map((share, curve) => share / spreadOf(curves, curve, values)),
      ),
    ];
  });
}

export function weighted({ column, centre, unit, bends }: Curves, weights: number[]): Warp {
  return { column, centre, unit, bends, weights };
}

function curvesOf(values: Feature, column: number): Curves | undefined {
  if (values instanceof Uint8Array) {
    const first = values[0]!;
    return values.some((value) => value !== first) ? { column, centre: 0, unit: 1, bends: [] } : undefined;
  }
  const sorted = values.subarray(0, SORTED).filter(Number.isFinite).sort();
  const centre = sorted[sorted.length >> 1] ?? 0;
  let furthest = 0;
  for (const value of values) if (Math.abs(value - centre) > furthest) furthest = Math.abs(value - centre);
  if (furthest === 0) return undefined;
  const scale = { centre, unit: Math.min(furthest, Number.MAX_VALUE) };
  // Without the rows at the median, which in a column of mostly zeros would take every quantile.
  const others = sorted.map((value) => inUnits(scale, value)).filter((value) => value !== 0);
  if (others[0] === others.at(-1)) return { column, ...scale, bends: [] };
  const typical = Math.max(1e-100, quantile(others.map(Math.abs).sort(), 0.5));
  const edges = EDGES.map((share) => quantile(others, share));
  const steps = edges
    .slice(1)
    .map((high, i) => ({ at: (high + edges[i]!) / 2, width: Math.max((high - edges[i]!) / 2, typical / 4) }));
  return { column, ...scale, bends: [{ at: 0, width: typical }, ...steps] };
}

function spreadOf(curves: Curves, curve: number, values: Feature): number {
  // The line alone is at the mercy of a rare extreme, so it sees every row.
  const rows = curve === 0 ? values.length : Math.min(values.length, SORTED);
  const origin = curveAt(curves, curve, 0);
  let [sum, squares] = [0, 0];
  for (let row = 0; row < rows; row++) {
    const value = curveAt(curves, curve, inUnits(curves, values[row]!)) - origin;
    sum += value;
    squares += value * value;
  }
  return Math.sqrt(Math.max(squares / rows - (sum / rows) ** 2, 1e-6));
}
