import { selectAt } from '../../../base/statistics.ts';
import { range } from '../distances/blocks.ts';
import { along, type Cut } from './cells.ts';

export interface Division {
  cuts: Cut[];
  /** For each cell, the rows to solve it on: first those around it, then those inside it. */
  cells: Uint32Array[];
}

/** Enough rows, and turns of the power method, to find the way in which rows spread most. */
const SURVEYED = 300;
const TURNS = 6;

/** Cuts rows in random order into `count` equal cells, and fills each up to `size` with the rows just outside it. */
export function divide(points: Float32Array, rows: number, count: number, size: number): Division {
  const division: Division = { cuts: [], cells: [] };
  /** `outside` is the sum of each row's squared distances to the cuts that it is on the wrong side of. */
  const split = (own: Uint32Array, parts: number, outside: Float64Array): number => {
    if (parts === 1) return -division.cells.push(withSurroundings(own, outside, size));
    const direction = widestDirection(points, points.length / rows, own.subarray(0, SURVEYED));
    const places = outside.map((_, row) => along(direction, points, row));
    const fewer = parts >> 1;
    const { at, lower, upper } = lowest(own, places, Math.round((own.length * fewer) / parts));
    const beyond = (sign: number) => outside.map((sum, row) => sum + Math.max(0, sign * (places[row]! - at)) ** 2);
    const [below, above] = [split(lower, fewer, beyond(1)), split(upper, parts - fewer, beyond(-1))];
    return division.cuts.push({ direction, at, below, above }) - 1;
  };
  split(range(0, rows), count, new Float64Array(rows));
  return division;
}

/** Parts the `count` rows of the lowest value from the others, keeping their order. Ties go either way. */
function lowest(rows: Uint32Array, values: Float64Array, count: number) {
  const own = new Float64Array(rows.length).map((_, i) => values[rows[i]!]!);
  const at = selectAt(own, Math.min(count, rows.length - 1));
  let ties = count - own.reduce((sum, value) => sum + +(value < at), 0);
  const [lower, upper] = [new Uint32Array(count), new Uint32Array(rows.length - count)];
  let [low, high] = [0, 0];
  for (const row of rows) {
    if (values[row]! < at || (values[row] === at && ties-- > 0)) lower[low++] = row;
    else upper[high++] = row;
  }
  return { at, lower, upper };
}

function withSurroundings(own: Uint32Array, outside: Float64Array, size: number): Uint32Array {
  for (const row of own) outside[row] = Infinity;
  const rows = new Uint32Array(size);
  rows.set(lowest(range(0, outside.length), outside, size - own.length).lower);
  rows.set(own, size - own.length);
  return rows;
}

function widestDirection(points: Float32Array, dims: number, rows: Uint32Array): Float64Array {
  let direction = new Float64Array(dims).map((_, j) => Math.cos(j));
  for (let turn = 0; turn < TURNS; turn++) {
    const places = Array.from(rows, (row) => along(direction, points, row));
    const middle = places.reduce((sum, value) => sum + value, 0) / rows.length;
    const next = new Float64Array(dims);
    for (let i = 0; i < rows.length; i++) {
      for (let j = 0; j < dims; j++) next[j]! += (places[i]! - middle) * points[rows[i]! * dims + j]!;
    }
    const length = Math.hypot(...next);
    if (length > 0) direction = next.map((value) => value / length);
  }
  return direction;
}
