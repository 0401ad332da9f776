import { findColumn, isMissing, type Table } from '../../base/table/table.ts';
import { numbersIn, placesIn, UNLISTED } from './readers/reader.ts';

/** How a column places a row in space. Beyond about `knee` scales a number counts by its logarithm, lest it drown the others. */
export type Axis = { column: string } & (
  | { kind: 'number'; centre: number; scale: number; knee: number }
  | { kind: 'levels'; levels: string[] }
  | { kind: 'missing' }
);

/** A category has a coordinate for each listed level, and one for all others. */
export const widthOf = (axis: Axis) => (axis.kind === 'levels' ? axis.levels.length + 1 : 1);
export const dimensionsOf = (axes: Axis[]) => axes.reduce((sum, axis) => sum + widthOf(axis), 0);

/** Gives the table's rows from `from` up to `to` as row-major points. */
export function pointMaker(axes: Axis[], { columns }: Table): (from: number, to: number) => Float32Array {
  const dims = dimensionsOf(axes);
  const writers = axes.map((axis): ((points: Float32Array, at: number, row: number) => void) => {
    const column = findColumn(columns, axis.column);
    if (axis.kind === 'missing') return (points, at, row) => points.fill(+isMissing(column, row), at, at + 1);
    if (axis.kind === 'number') {
      const values = numbersIn(column);
      return (points, at, row) => {
        const apart = (values[row]! - axis.centre) / axis.scale / axis.knee || 0;
        points[at] = axis.knee * Math.asinh(Math.max(-1e30, Math.min(1e30, apart)));
      };
    }
    const placeOf = placesIn(axis.levels, column);
    return (points, at, row) => {
      const place = placeOf(row) === UNLISTED ? axis.levels.length : placeOf(row);
      if (place >= 0) points[at + place] = 1;
    };
  });
  return (from, to) => {
    const points = new Float32Array((to - from) * dims);
    let first = 0;
    for (const [j, write] of writers.entries()) {
      for (let row = from; row < to; row++) write(points, (row - from) * dims + first, row);
      first += widthOf(axes[j]!);
    }
    return points;
  };
}
