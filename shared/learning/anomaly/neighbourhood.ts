import { type Table, takeRows } from '../../base/table/table.ts';
import { search } from '../learners/neighbours/search.ts';
import { type Axis, dimensionsOf, pointMaker } from './points.ts';

/** Some of the stored rows, in a space of their own. */
export interface Neighbourhood {
  axes: Axis[];
  members: Uint32Array;
  neighbours: number;
}

export const membersOf = ({ axes, members }: Neighbourhood, stored: Table) =>
  pointMaker(axes, takeRows(stored, members))(0, members.length);

/** Visits each query's neighbours among `points`. One that equals it may be the row itself, so one such is passed over. */
export function eachNearest(
  { axes, members, neighbours }: Neighbourhood,
  points: Float32Array,
  queries: Float32Array,
  visit: (query: number, places: Uint32Array, distances: Float64Array) => void,
): void {
  search(
    points,
    members.length,
    queries,
    queries.length / dimensionsOf(axes),
    neighbours + 1,
    (query, { rows, distances }) => {
      const from = +(distances[0]! < 1e-5);
      visit(query, rows.subarray(from, from + neighbours), distances.subarray(from, from + neighbours));
    },
  );
}

export function meanDistances(around: Neighbourhood, points: Float32Array, queries: Float32Array): Float64Array {
  const means = new Float64Array(queries.length / dimensionsOf(around.axes));
  eachNearest(around, points, queries, (query, _, distances) => {
    let sum = 0;
    for (let i = 0; i < distances.length; i++) sum += distances[i]!;
    means[query] = sum / distances.length;
  });
  return means;
}
