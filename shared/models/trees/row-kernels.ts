import type { Cells } from './cells.ts';

// Histograms of the whole table, built row by row. The layout is that of histogram-kernels.ts.

/** Rows whose cells are fetched from memory together. */
const BATCH = 128;
/** Per row of a batch, where its cells start and end. The last place keeps the fetch from being optimised away. */
const spans = new Int32Array(2 * BATCH + 1);

/** Adds a node's rows to the histogram of the whole table (width 2). Skipped bins are left as they were. */
export function addRows(
  { starts, slots }: Cells,
  rows: Uint32Array,
  from: number,
  to: number,
  pairs: Float64Array,
  histogram: Float64Array,
): void {
  for (let first = from; first < to; first += BATCH) {
    const count = Math.min(BATCH, to - first);
    fetchCells(starts, slots, rows, first, count);
    addBatch(slots, first, count, pairs, histogram);
  }
}

/**
 * A deep node's rows are far apart, and JavaScript cannot prefetch. Reading both ends of each row in a tight loop
 * lets the cache misses overlap, where `addBatch` would wait for them one by one.
 */
function fetchCells(starts: Uint32Array, slots: Cells['slots'], rows: Uint32Array, first: number, count: number): void {
  for (let i = 0; i < count; i++) {
    const row = rows[first + i]!;
    spans[2 * i] = starts[row]!;
    spans[2 * i + 1] = starts[row + 1]!;
  }
  let read = 0;
  for (let i = 0; i < 2 * count; i += 2) read ^= slots[spans[i]!]! ^ slots[spans[i + 1]!]!;
  spans[2 * BATCH] = read;
}

/** Four cells at a time, since the engine checks the arrays anew on each turn of a loop. */
function addBatch(slots: Cells['slots'], first: number, count: number, pairs: Float64Array, histogram: Float64Array) {
  for (let i = 0; i < count; i++) {
    const weight = pairs[(first + i) << 1]!;
    const sum = pairs[((first + i) << 1) | 1]!;
    const end = spans[(i << 1) | 1]!;
    let cell = spans[i << 1]!;
    for (const last = end - 3; cell < last; cell = (cell + 4) | 0) {
      const a = slots[cell]! << 1;
      const b = slots[(cell + 1) | 0]! << 1;
      const c = slots[(cell + 2) | 0]! << 1;
      const d = slots[(cell + 3) | 0]! << 1;
      histogram[a]! += weight;
      histogram[a | 1]! += sum;
      histogram[b]! += weight;
      histogram[b | 1]! += sum;
      histogram[c]! += weight;
      histogram[c | 1]! += sum;
      histogram[d]! += weight;
      histogram[d | 1]! += sum;
    }
    for (; cell < end; cell++) {
      const at = slots[cell]! << 1;
      histogram[at]! += weight;
      histogram[at | 1]! += sum;
    }
  }
}

/** As `addRows`, for a histogram of classes. */
export function addLabelledRows(
  { starts, slots }: Cells,
  rows: Uint32Array,
  from: number,
  to: number,
  pairs: Float64Array,
  labels: Uint32Array,
  width: number,
  histogram: Float64Array,
): void {
  for (let i = from; i < to; i++) {
    const row = rows[i]!;
    const weight = pairs[i << 1]!;
    const place = 1 + labels[i]!;
    for (let cell = starts[row]!, end = starts[row + 1]!; cell < end; cell++) {
      const at = slots[cell]! * width;
      histogram[at]! += weight;
      histogram[at + place]! += weight;
    }
  }
}
