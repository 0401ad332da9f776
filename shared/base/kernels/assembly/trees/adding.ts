// AssemblyScript: adding one row to one bin of a histogram.

export function addPair(at: usize, pair: v128): void {
  v128.store(at, f64x2.add(v128.load(at), pair));
}

export function addClass(at: usize, label: u32, weight: f64): void {
  store<f64>(at, load<f64>(at) + weight);
  store<f64>(at + (label << 3), load<f64>(at + (label << 3), 8) + weight, 8);
}

/** Adds the `i`th of `pairs` and `labels`. */
export function addRow(histogram: usize, bin: u32, i: u32, pairs: usize, labels: usize, width: u32): void {
  if (width === 2) inline.always(addPair(histogram + (bin << 4), v128.load(pairs + (i << 4))));
  else
    inline.always(addClass(histogram + bin * (width << 3), load<u32>(labels + (i << 2)), load<f64>(pairs + (i << 4))));
}

/** Copies the pairs of `count` rows, in a loop tight enough for its cache misses to overlap. */
export function gatherPairs(byRow: usize, rows: usize, count: u32, pairs: usize): void {
  for (const end = rows + (count << 2); rows < end; rows += 4, pairs += 16) {
    v128.store(pairs, v128.load(byRow + (load<u32>(rows) << 4)));
  }
}

export function gatherLabels(byRow: usize, rows: usize, count: u32, labels: usize): void {
  for (let at: u32 = 0; at < count << 2; at += 4)
    store<u32>(labels + at, load<u32>(byRow + (load<u32>(rows + at) << 2)));
}
