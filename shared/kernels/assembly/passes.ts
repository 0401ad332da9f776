// AssemblyScript: one block of a pass of Lloyd's algorithm. `labels` (i32) and `slack` (f64) start at the block's first
// row, `list` holds row numbers within the block, and every `usize` but a count is an address.
import { addRow } from './totals';

export { nearest } from './distances';
export { addRows } from './totals';

/** Takes `loss[label + 1]` off each row's slack, lists the rows that have none left, and returns their number. */
export function listRows(count: usize, labels: usize, slack: usize, loss: usize, list: usize): usize {
  let length: usize = 0;
  // No branch, as which rows are listed is too random to predict.
  for (let i: usize = 0; i < count; i++) {
    const left = load<f64>(slack + i * 8) - load<f64>(loss + (load<i32>(labels + i * 4) + 1) * 8);
    store<f64>(slack + i * 8, left);
    store<i32>(list + length * 4, i32(i));
    length += usize(!(left > 0));
  }
  return length;
}

/** Moves the listed rows to the front. The list ascends, so no row is overwritten before it is read. */
export function packRows(rows: usize, dims: usize, list: usize, length: usize): void {
  const rowBytes = dims * 8;
  for (let n: usize = 0, to = rows; n < length; n++, to += rowBytes) {
    const from = rows + usize(load<i32>(list + n * 4)) * rowBytes;
    let j: usize = 0;
    for (; j + 8 < rowBytes; j += 16) v128.store(to + j, v128.load(from + j));
    if (j < rowBytes) store<f64>(to + j, load<f64>(from + j));
  }
}

/**
 * Takes what `nearest` found for the packed rows, and returns how many changed cluster. Those are taken from the sums
 * in `change` of the cluster that they left, unless that is -1, and added to those of the one that they joined.
 * `largest` is raised to the magnitude of any cell that was taken out.
 */
export function relabel(
  rows: usize,
  dims: usize,
  list: usize,
  length: usize,
  foundLabels: usize,
  foundSlack: usize,
  labels: usize,
  slack: usize,
  change: usize,
  largest: usize,
): i32 {
  const rowBytes = dims * 8;
  let moved = 0;
  let most = v128.load64_zero(largest);
  for (let n: usize = 0; n < length; n++) {
    const i = load<i32>(list + n * 4);
    store<f64>(slack + i * 8, load<f64>(foundSlack + n * 8));
    const left = load<i32>(labels + i * 4);
    const joined = load<i32>(foundLabels + n * 4);
    if (left === joined) continue;
    store<i32>(labels + i * 4, joined);
    moved++;
    const row = rows + n * rowBytes;
    addRow(change + usize(joined) * (rowBytes + 8), row, rowBytes, 1);
    if (left < 0) continue;
    addRow(change + usize(left) * (rowBytes + 8), row, rowBytes, -1);
    for (let j: usize = 0; j < rowBytes; j += 8) most = f64x2.pmax(most, f64x2.abs(v128.load64_zero(row + j)));
  }
  store<f64>(largest, f64x2.extract_lane(most, 0));
  return moved;
}
