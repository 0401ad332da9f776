// A histogram is `width` numbers per bin: the rows' weight, then their sum (width 2) or their weight in each class.
// A node is a range of `rows`. The kernels read its weights and sums from `pairs`, and its classes from `labels`,
// at the same positions as in `rows`: `gather` puts them there once, so that every later pass reads them in order.

/** Copies each row's (weight, sum) to its position in `pairs`, and writes their totals at `totals[at]`. */
export function gather(
  byRow: Float64Array,
  rows: Uint32Array,
  from: number,
  to: number,
  pairs: Float64Array,
  totals: Float64Array,
  at: number,
): void {
  let weight = 0;
  let sum = 0;
  for (let i = from; i < to; i++) {
    const source = rows[i]! << 1;
    const w = byRow[source]!;
    const s = byRow[source + 1]!;
    pairs[i << 1] = w;
    pairs[(i << 1) + 1] = s;
    weight += w;
    sum += s;
  }
  totals[at] = weight;
  totals[at + 1] = sum;
}

/** After `gather`: copies each row's class to its position in `labels`, and writes the weight of each class. */
export function gatherLabels(
  byRow: Uint32Array,
  rows: Uint32Array,
  from: number,
  to: number,
  pairs: Float64Array,
  labels: Uint32Array,
  totals: Float64Array,
  at: number,
  width: number,
): void {
  for (let k = 1; k < width; k++) totals[at + k] = 0;
  for (let i = from; i < to; i++) {
    const label = byRow[rows[i]!]!;
    labels[i] = label;
    totals[at + 1 + label]! += pairs[i << 1]!;
  }
}

/** Adds a node's rows to the histogram of one column (width 2). */
export function addColumn(
  bins: Uint8Array,
  rows: Uint32Array,
  from: number,
  to: number,
  pairs: Float64Array,
  histogram: Float64Array,
): void {
  for (let i = from; i < to; i++) {
    const at = bins[rows[i]!]! << 1;
    histogram[at]! += pairs[i << 1]!;
    histogram[at + 1]! += pairs[(i << 1) + 1]!;
  }
}

/** As `addColumn` for any width, and sets a bit of `used` (8 words) per bin, so that few rows mean little work. */
export function addColumnMarking(
  bins: Uint8Array,
  rows: Uint32Array,
  from: number,
  to: number,
  pairs: Float64Array,
  labels: Uint32Array,
  width: number,
  histogram: Float64Array,
  used: Int32Array,
): void {
  for (let i = from; i < to; i++) {
    const bin = bins[rows[i]!]!;
    used[bin >> 5]! |= 1 << bin;
    histogram[bin * width]! += pairs[i << 1]!;
    histogram[bin * width + 1 + labels[i]!]! += pairs[(i << 1) + 1]!;
  }
}

export function subtract(histogram: Float64Array, part: Float64Array): void {
  for (let i = 0; i < histogram.length; i++) histogram[i]! -= part[i]!;
}

/** Gives bin `skipped` of the column at `base` whatever the node's totals hold beyond its other bins. */
export function restoreSkipped(
  histogram: Float64Array,
  base: number,
  bins: number,
  skipped: number,
  width: number,
  totals: Float64Array,
  at: number,
): void {
  for (let k = 0; k < width; k++) {
    const place = base + skipped * width + k;
    let rest = totals[at + k]! + histogram[place]!;
    for (let i = base + k, end = base + bins * width; i < end; i += width) rest -= histogram[i]!;
    histogram[place] = rest;
  }
}

/** Writes the bins that have rows to `order`, ascending, and returns how many there are. */
export function listFilled(histogram: Float64Array, base: number, bins: number, width: number, order: Uint8Array) {
  let count = 0;
  for (let bin = 0, at = base; bin < bins; bin++, at += width) {
    order[count] = bin;
    count += +(histogram[at]! > 0);
  }
  return count;
}

/** As `listFilled`, from the bits that `addColumnMarking` set, which it clears. */
export function listMarked(used: Int32Array, bins: number, order: Uint8Array): number {
  let count = 0;
  for (let word = 0; word << 5 < bins; word++) {
    for (let bits = used[word]!; bits !== 0; bits &= bits - 1) {
      order[count++] = (word << 5) + 31 - Math.clz32(bits & -bits);
    }
    used[word] = 0;
  }
  return count;
}
