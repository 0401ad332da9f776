import { Random } from '../../../base/random.ts';
import type { Feature } from '../../../base/statistics.ts';
import type { Matrix } from '../learner.ts';

export const MAX_BINS = 255;

/** Bin edges are placed on at most this many rows. */
const SAMPLE = 100_000;

export interface BinnedColumn {
  /** Each row's bin, in the order of the values. Bin `size` holds the missing ones. */
  bins: Uint8Array;
  size: number;
  category: boolean;
  /** The least and the greatest value in each bin of a quantity, from which thresholds are made. */
  low: Float64Array;
  high: Float64Array;
}

export interface BinnedTable {
  rows: number;
  columns: BinnedColumn[];
  /**
   * Where each column's bins start in a histogram of the whole table; the last entry is its number of bins.
   * Every column has a bin for missing values, used or not.
   */
  offsets: Uint32Array;
}

const ZERO_ONE = Float64Array.of(0, 1);

export function binTable(x: Matrix): BinnedTable {
  const sample = new Random(0).sample(x.rows, SAMPLE);
  const columns = x.columns.map((values, c): BinnedColumn => {
    if (x.levels[c]) return binLevels(values, x.levels[c]);
    if (values instanceof Uint8Array) return { bins: values, size: 2, category: false, low: ZERO_ONE, high: ZERO_ONE };
    return binQuantity(values, binEdges(sortedSample(values, sample)));
  });
  return tableOf(x.rows, columns);
}

export function tableOf(rows: number, columns: BinnedColumn[]): BinnedTable {
  const offsets = new Uint32Array(columns.length + 1);
  for (const [c, { size }] of columns.entries()) offsets[c + 1] = offsets[c]! + size + 1;
  return { rows, columns, offsets };
}

/** At most 254 ascending edges, placed on a sample of the values. */
export function findEdges(values: Feature): Float64Array {
  return Float64Array.from(binEdges(sortedSample(values, new Random(0).sample(values.length, SAMPLE))));
}

/** A value's bin is the number of edges below it, and that of a missing value is `edges.length + 1`. */
export function binsOf(values: Feature, edges: Float64Array): Uint8Array {
  return binQuantity(values, edges).bins;
}

/** A threshold that `low` is at or under and `high` is over, even if they are adjacent, huge or infinite. */
export function midpoint(low: number, high: number): number {
  const middle = low / 2 + high / 2;
  return middle >= low && middle < high ? middle : low;
}

function binLevels(codes: Feature, levels: number): BinnedColumn {
  if (levels > MAX_BINS) throw new RangeError(`A category has ${levels} levels; trees take at most ${MAX_BINS}.`);
  const bins = new Uint8Array(codes.length);
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row]!;
    bins[row] = code >= 0 && code < levels ? code : levels;
  }
  return { bins, size: levels, category: true, low: new Float64Array(0), high: new Float64Array(0) };
}

function sortedSample(values: Feature, sample: Uint32Array): Float64Array {
  const kept = new Float64Array(sample.length);
  let count = 0;
  for (let i = 0; i < sample.length; i++) {
    const value = values[sample[i]!]!;
    if (!Number.isNaN(value)) kept[count++] = value;
  }
  return kept.subarray(0, count).sort();
}

/** A bin for each value if there are few. Otherwise bins of about equal rows, and a common value has its own. */
function binEdges(sorted: Float64Array): number[] {
  const ends = new Uint32Array(sorted.length);
  let distinct = 0;
  for (let i = 1; i <= sorted.length; i++) if (i === sorted.length || sorted[i] !== sorted[i - 1]) ends[distinct++] = i;
  const rowsOf = (run: number) => ends[run]! - (run === 0 ? 0 : ends[run - 1]!);
  const isCommon = (run: number) => rowsOf(run) * MAX_BINS >= sorted.length;

  // Common values are set aside, so that a column of mostly zeros still spreads its other values over many bins.
  let rowsLeft = sorted.length;
  let binsLeft = MAX_BINS;
  for (let run = 0; run < distinct; run++) {
    if (!isCommon(run)) continue;
    rowsLeft -= rowsOf(run);
    binsLeft--;
  }
  const edges: number[] = [];
  let filled = 0;
  for (let run = 0; run < distinct - 1 && edges.length < MAX_BINS - 1; run++) {
    const common = isCommon(run);
    if (!common) filled += rowsOf(run);
    // Just before a common value half a bin's rows will do; fewer join it, or such gaps could use up the bins.
    const full = filled * binsLeft * (isCommon(run + 1) && binsLeft > 1 ? 2 : 1) >= rowsLeft;
    const binEach = distinct - run <= MAX_BINS - edges.length;
    if (!common && !full && !binEach) continue;
    edges.push(midpoint(sorted[ends[run]! - 1]!, sorted[ends[run]!]!));
    if (!common) binsLeft--;
    rowsLeft -= filled;
    filled = 0;
  }
  return edges;
}

function binQuantity(values: Feature, edges: ArrayLike<number>): BinnedColumn {
  const size = edges.length + 1;
  const padded = new Float64Array(MAX_BINS).fill(Infinity);
  padded.set(edges);
  const bins = new Uint8Array(values.length);
  const low = new Float64Array(size).fill(Infinity);
  const high = new Float64Array(size).fill(-Infinity);
  assignBins(values, 0, values.length, padded, size, bins, low, high);
  return { bins, size, category: false, low, high };
}

/** `edges` ascend and are padded to 255 with Infinity. A value's bin is the number of edges below it. */
function assignBins(
  values: Feature,
  from: number,
  to: number,
  edges: Float64Array,
  missing: number,
  bins: Uint8Array,
  low: Float64Array,
  high: Float64Array,
): void {
  for (let row = from; row < to; row++) {
    const value = values[row]!;
    if (Number.isNaN(value)) {
      bins[row] = missing;
      continue;
    }
    // A binary search without branches, unrolled.
    let bin = +(edges[127]! < value) << 7;
    bin |= +(edges[bin | 63]! < value) << 6;
    bin |= +(edges[bin | 31]! < value) << 5;
    bin |= +(edges[bin | 15]! < value) << 4;
    bin |= +(edges[bin | 7]! < value) << 3;
    bin |= +(edges[bin | 3]! < value) << 2;
    bin |= +(edges[bin | 1]! < value) << 1;
    bin |= +(edges[bin]! < value);
    bins[row] = bin;
    if (value < low[bin]!) low[bin] = value;
    if (value > high[bin]!) high[bin] = value;
  }
}
