import { binning as compiled } from '../../../base/kernels/compiled.ts';
import { addressesOf, Kernel } from '../../../base/kernels/load.ts';
import { Random } from '../../../base/random.ts';
import type { Feature } from '../../../base/statistics.ts';
import type { Matrix } from '../learner.ts';

export const MAX_BINS = 255;

/** Bin edges are placed on at most this many rows. */
const SAMPLE = 100_000;

/** Values go through the kernel so many at a time. */
const CHUNK = 4096;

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

const kernel = new Kernel<'sort' | 'assignBins'>(compiled);
const tables = new WeakMap<Matrix, BinnedTable>();
/** The last sample of rows, which the next column of as many rows would draw again. */
let sampled: { rows: number; sample: Uint32Array } | undefined;

/** Fits on the same matrix share one table, so neither may be changed. */
export function binTable(x: Matrix): BinnedTable {
  if (!tables.has(x)) tables.set(x, binMatrix(x));
  return tables.get(x)!;
}

function binMatrix(x: Matrix): BinnedTable {
  const columns = x.columns.map((values, c): BinnedColumn => {
    if (x.levels[c]) return binLevels(values, x.levels[c]);
    if (values instanceof Uint8Array) return { bins: values, size: 2, category: false, low: ZERO_ONE, high: ZERO_ONE };
    return binQuantity(values, findEdges(values));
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
  return Float64Array.from(binEdges(sortedSample(values)));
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

/** Good until the kernel is next used. */
function sortedSample(values: Feature): Float64Array {
  if (sampled?.rows !== values.length)
    sampled = { rows: values.length, sample: new Random(0).sample(values.length, SAMPLE) };
  const { sample } = sampled;
  const { run, counts, kept, spare } = kernel.open({
    counts: [Uint32Array, 256],
    kept: [Float64Array, sample.length],
    spare: [Float64Array, sample.length],
  });
  let count = 0;
  for (let i = 0; i < sample.length; i++) {
    const value = values[sample[i]!]!;
    if (!Number.isNaN(value)) kept[count++] = value;
  }
  run.sort(kept.byteOffset, count, spare.byteOffset, counts.byteOffset);
  return kept.subarray(0, count);
}

/** A bin for each value if there are few. Otherwise bins of about equal rows, and a common value has its own. */
function binEdges(sorted: Float64Array): number[] {
  // Run `r` of equal values is from `starts[r]` up to `starts[r + 1]`.
  const starts = new Uint32Array(sorted.length + 1);
  let distinct = 0;
  for (let i = 1; i <= sorted.length; i++)
    if (i === sorted.length || sorted[i] !== sorted[i - 1]) starts[++distinct] = i;
  const commonRows = Math.ceil(sorted.length / MAX_BINS);

  // Common values are set aside, so that a column of mostly zeros still spreads its other values over many bins.
  let rowsLeft = sorted.length;
  let binsLeft = MAX_BINS;
  for (let run = 0; run < distinct; run++) {
    const rows = starts[run + 1]! - starts[run]!;
    if (rows < commonRows) continue;
    rowsLeft -= rows;
    binsLeft--;
  }
  const edges: number[] = [];
  let filled = 0;
  for (let run = 0; run < distinct - 1 && edges.length < MAX_BINS - 1; run++) {
    const end = starts[run + 1]!;
    const common = end - starts[run]! >= commonRows;
    if (!common) filled += end - starts[run]!;
    // Just before a common value half a bin's rows will do; fewer join it, or such gaps could use up the bins.
    const full = filled * binsLeft * (starts[run + 2]! - end >= commonRows && binsLeft > 1 ? 2 : 1) >= rowsLeft;
    const binEach = distinct - run <= MAX_BINS - edges.length;
    if (!common && !full && !binEach) continue;
    edges.push(midpoint(sorted[end - 1]!, sorted[end]!));
    if (!common) binsLeft--;
    rowsLeft -= filled;
    filled = 0;
  }
  return edges;
}

function binQuantity(values: Feature, edges: Float64Array): BinnedColumn {
  const size = edges.length + 1;
  const { run, chunk, padded, ranks, found, low, high } = kernel.open({
    chunk: [Float64Array, CHUNK],
    padded: [Float64Array, MAX_BINS],
    ranks: [Uint32Array, CHUNK],
    found: [Uint8Array, CHUNK],
    low: [Float64Array, size],
    high: [Float64Array, size],
  });
  padded.fill(Infinity).set(edges);
  low.fill(Infinity);
  high.fill(-Infinity);
  const bins = new Uint8Array(values.length);
  for (let first = 0; first < values.length; first += CHUNK) {
    const count = Math.min(CHUNK, values.length - first);
    chunk.set(values.subarray(first, first + count));
    run.assignBins(chunk.byteOffset, count, padded.byteOffset, size, ...addressesOf(ranks, found, low, high));
    bins.set(found.subarray(0, count), first);
  }
  return { bins, size, category: false, low: low.slice(), high: high.slice() };
}
