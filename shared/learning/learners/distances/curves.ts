import { extent, type Feature, moments, quantile } from '../../../base/statistics.ts';
import { type Curves, inUnits, traceCurve, type Warp } from './warp.ts';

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
  const { min, max } = extent(values);
  const furthest = Math.max(max - centre, centre - min);
  if (!(furthest > 0)) return undefined;
  const scale = { centre, unit: Math.min(furthest, Number.MAX_VALUE) };
  // Without the rows at the median, which in a column of mostly zeros would take every quantile.
  const others = inUnits(scale, sorted).filter((value) => value !== 0);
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
  const units = inUnits(curves, curve === 0 ? values : values.subarray(0, SORTED));
  return Math.max(1e-3, moments(traceCurve(curves, curve, units, units)).std);
}
