import type { Random } from '../../random.ts';
import { emptyNearest, findNearest } from './assign.ts';
import { type Points, rowOf, squaredDistance } from './points.ts';

const CANDIDATES = 4;

/**
 * Moves the centre that is least needed onto a badly served row, which mends two clusters that share a centre while
 * another has two. `change` is the effect on the WSSSE before the centres settle; settling can only lower it.
 */
export function swapCentre(points: Points, centres: Points, random: Random): { centres: Points; change: number } {
  const everyRow = new Int32Array(points.rows);
  for (let i = 0; i < points.rows; i++) everyRow[i] = i;
  const nearest = emptyNearest(points.rows);
  findNearest(points, everyRow, points.rows, centres, nearest);
  const { label, first, second } = nearest;
  let total = 0;
  for (let i = 0; i < points.rows; i++) total += first[i]!;

  let best = { change: Infinity, centre: 0, row: 0 };
  for (let candidate = 0; candidate < CANDIDATES; candidate++) {
    let row = 0;
    for (let left = random.next() * total - first[0]!; left > 0 && row < points.rows - 1; ) left -= first[++row]!;
    let gain = 0;
    const losses = new Float64Array(centres.rows);
    for (let i = 0; i < points.rows; i++) {
      const apart = squaredDistance(points, i, points, row);
      const kept = Math.min(apart, first[i]!);
      gain += first[i]! - kept;
      losses[label[i]!]! += Math.min(apart, second[i]!) - kept;
    }
    for (const [centre, loss] of losses.entries()) {
      if (loss - gain < best.change) best = { change: loss - gain, centre, row };
    }
  }
  const swapped = { ...centres, values: centres.values.slice() };
  rowOf(swapped, best.centre).set(rowOf(points, best.row));
  return { centres: swapped, change: best.change };
}
