import { Algebra, loadRows, padded, part, range, rowOf } from '../distances/blocks.ts';

/** Nearest first. Of rows that are equally near, the earlier comes first. */
export interface Nearest {
  rows: Uint32Array;
  distances: Float64Array;
}

const CHUNK = 16;

/** Calls `visit` with the `k` nearest of `stored` points to each of `count` queries. It must keep nothing of them. */
export function search(
  points: Float32Array,
  stored: number,
  queries: Float32Array,
  count: number,
  k: number,
  visit: (query: number, nearest: Nearest) => void,
): void {
  const dims = points.length / stored;
  const algebra = new Algebra({ points: [stored, dims], queries: [CHUNK, dims], dots: [CHUNK, stored] });
  const { blocks } = algebra;
  loadRows(blocks.points, points, dims, range(0, stored));
  const lengths = new Float64Array(stored).map((_, row) => algebra.squaredLength(blocks.points, row));
  const nearest = { rows: new Uint32Array(k), distances: new Float64Array(k) };
  for (let from = 0; from < count; from += CHUNK) {
    const chunk = range(from, Math.min(from + CHUNK, count));
    loadRows(blocks.queries, queries, dims, chunk);
    algebra.multiply(blocks.dots, part(blocks.queries, 0, padded(chunk.length)), blocks.points);
    for (const [i, query] of chunk.entries()) {
      keepNearest(rowOf(blocks.dots, i), lengths, algebra.squaredLength(blocks.queries, i), nearest);
      visit(query, nearest);
    }
  }
}

/** Insertion into a sorted list, which few rows reach once it holds near ones. */
function keepNearest(dots: Float64Array, lengths: Float64Array, own: number, { rows, distances }: Nearest): void {
  const last = rows.length - 1;
  let limit = Infinity;
  distances.fill(limit);
  for (let row = 0; row < lengths.length; row++) {
    const key = lengths[row]! - 2 * dots[row]!;
    if (key >= limit) continue;
    let at = last;
    for (; at > 0 && distances[at - 1]! > key; at--) {
      distances[at] = distances[at - 1]!;
      rows[at] = rows[at - 1]!;
    }
    distances[at] = key;
    rows[at] = row;
    limit = distances[last]!;
  }
  for (let at = 0; at <= last; at++) distances[at] = Math.sqrt(Math.max(0, distances[at]! + own));
}
