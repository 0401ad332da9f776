import type { Feature } from '../../../base/statistics.ts';
import { Algebra, loadRows, range, rowOf } from './blocks.ts';

/** Rising curves of one column, whose weighted sum is a coordinate. All but the first are for columns of many values. */
export interface Curves {
  column: number;
  /** A value becomes `(value - centre) / unit`, within `REACH`. The training rows lie in [-1, 1]. */
  centre: number;
  unit: number;
  /** After the straight line, one curve that is logarithmic beyond its width, then soft steps. */
  bends: { at: number; width: number }[];
}

export interface Warp extends Curves {
  /** One for the straight line, and one for each bend. */
  weights: number[];
}

/** How far a model follows a value beyond those that it was trained on. */
const REACH = 3;

/** A missing value counts as the median. */
export function inUnits({ centre, unit }: Pick<Curves, 'centre' | 'unit'>, values: Feature): Float64Array {
  const units = new Float64Array(values);
  for (let row = 0; row < units.length; row++) {
    const value = (units[row]! - centre) / unit;
    units[row] = Number.isNaN(value) ? 0 : Math.max(-REACH, Math.min(REACH, value));
  }
  return units;
}

/** One curve's value at each of `values`, which are in units. */
export function traceCurve({ bends }: Curves, curve: number, values: Float64Array, out: Float64Array): Float64Array {
  if (curve === 0) return values;
  const { at, width } = bends[curve - 1]!;
  for (let row = 0; row < values.length; row++) {
    const t = (values[row]! - at) / width;
    const root = Math.sqrt(1 + t * t);
    out[row] = curve === 1 ? Math.sign(t) * Math.log(Math.abs(t) + root) : t / root;
  }
  return out;
}

/** How a row becomes a point, in a space where distance means difference. */
export interface Space {
  warps: Warp[];
  /** The square matrix that turns warped columns into a point. Empty if they are one as they stand. */
  mixing: Float64Array;
}

const CHUNK = 32;

/** The row-major points of rows `from` to `to`. */
export function place({ warps, mixing }: Space, columns: Feature[], from: number, to: number): Float64Array {
  const dims = warps.length;
  const points = new Float64Array((to - from) * dims);
  for (const [j, warp] of warps.entries()) warpColumn(warp, columns[warp.column]!.subarray(from, to), points, j, dims);
  if (mixing.length === 0) return points;
  const algebra = new Algebra({ matrix: [dims, dims], before: [CHUNK, dims], after: [CHUNK, dims] });
  const { matrix, before, after } = algebra.blocks;
  loadRows(matrix, mixing, dims, range(0, dims));
  for (let first = 0; first < to - from; first += CHUNK) {
    const rows = range(first, Math.min(first + CHUNK, to - from));
    loadRows(before, points, dims, rows);
    algebra.multiply(after, before, matrix);
    for (const row of rows) points.set(rowOf(after, row - first).subarray(0, dims), row * dims);
  }
  return points;
}

function warpColumn(warp: Warp, values: Feature, out: Float64Array, at: number, stride: number): void {
  const units = inUnits(warp, values);
  const spare = new Float64Array(units.length);
  for (const [curve, weight] of warp.weights.entries())
    addColumn(out, at, stride, weight, traceCurve(warp, curve, units, spare));
}

/** Adds `factor` × `values` to a column of a row-major array. */
export function addColumn(out: Float64Array, at: number, stride: number, factor: number, values: Float64Array): void {
  for (let row = 0; row < values.length; row++) out[at + row * stride]! += factor * values[row]!;
}
