import { type ColumnPasses, columnKernel } from '../kernels/columns.ts';
import { type Moments, meanShift, mergeMoments, momentsInKernel, NO_MOMENTS } from './moments.ts';

/** Two columns over the rows that have both values. */
export interface PairSummary {
  x: Moments;
  y: Moments;
  /** The sum of products of distances from the two means. */
  products: number;
}

/** Small enough that a block of every column stays in the processor's cache. */
const BLOCK_ROWS = 4096;
/** Subtracting from a column's sums is trusted while this share of its squares remains. */
const SAFE_SHARE = 1e-4;

/** A run of rows of one column. */
interface Block {
  values: Float64Array;
  moments: Moments;
  /** Each value less `moments.origin`, and 0 where it is missing. */
  centred: Float64Array;
  missing: number[];
}

/** The kernel, with a buffer for each column's block and two for a pair's shared rows. */
interface Room {
  run: ColumnPasses;
  out: Float64Array;
  buffers: Float64Array[];
}

function openRoom(columns: number): Room {
  const { run, out, all } = columnKernel.open({
    out: [Float64Array, 2],
    all: [Float64Array, (columns + 2) * BLOCK_ROWS],
  });
  const buffers = Array.from({ length: columns + 2 }, (_, i) => all.subarray(i * BLOCK_ROWS, (i + 1) * BLOCK_ROWS));
  return { run, out, buffers };
}

/** One summary per pair, in the order (1, 0), (2, 0), (2, 1), (3, 0) and so on. */
export function summarisePairs(columns: readonly Float64Array[], rows: number): PairSummary[] {
  const pairs = columns.flatMap((_, i) => Array<PairSummary>(i).fill({ x: NO_MOMENTS, y: NO_MOMENTS, products: 0 }));
  const room = openRoom(columns.length);
  for (let start = 0; start < rows && pairs.length > 0; start += BLOCK_ROWS) {
    const blocks = columns.map((column, i) => blockOf(room, column.subarray(start, start + BLOCK_ROWS), i));
    for (let i = 1, pair = 0; i < blocks.length; i++) {
      for (let j = 0; j < i; j++, pair++) pairs[pair] = mergePairs(pairs[pair]!, pairOf(room, blocks[i]!, blocks[j]!));
    }
  }
  return pairs;
}

function blockOf({ run, out, buffers }: Room, values: Float64Array, place: number): Block {
  const centred = buffers.at(place)!.subarray(0, values.length);
  centred.set(values);
  const count = run.keepFinite(centred.byteOffset, values.length);
  const moments = momentsInKernel(run, centred.subarray(0, count), out);
  const missing: number[] = [];
  if (count < values.length) {
    centred.set(values);
    for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) missing.push(i);
  }
  run.subtract(centred.byteOffset, values.length, moments.origin);
  for (const row of missing) centred[row] = 0;
  return { values, moments, centred, missing };
}

function pairOf(room: Room, a: Block, b: Block): PairSummary {
  const x = without(a, b.missing);
  const y = without(b, a.missing);
  if (!x || !y) {
    const [left, right] = [sharedRows(a.values, b.values), sharedRows(b.values, a.values)];
    return pairOf(room, blockOf(room, left, -2), blockOf(room, right, -1));
  }
  const products = room.run.dot(a.centred.byteOffset, b.centred.byteOffset, a.centred.length);
  return { x, y, products: products - x.count * x.offset * y.offset };
}

/** The block's moments without `rows`, by subtraction; undefined where that would leave mostly rounding error. */
function without({ values, moments, centred }: Block, rows: readonly number[]): Moments | undefined {
  if (rows.length === 0) return moments;
  let { count } = moments;
  let sum = count * moments.offset;
  const all = moments.squares + sum * moments.offset;
  let raw = all;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i]!;
    if (Number.isFinite(values[row])) count--;
    sum -= centred[row]!;
    raw -= centred[row]! * centred[row]!;
  }
  if (count === 0) return NO_MOMENTS;
  const squares = raw - (sum * sum) / count;
  return squares >= SAFE_SHARE * all ? { count, origin: moments.origin, offset: sum / count, squares } : undefined;
}

function sharedRows(values: Float64Array, other: Float64Array): Float64Array {
  return values.filter((value, row) => Number.isFinite(value) && Number.isFinite(other[row]));
}

export function mergePairs(a: PairSummary, b: PairSummary): PairSummary {
  if (a.x.count === 0 || b.x.count === 0) return a.x.count === 0 ? b : a;
  const between = meanShift(a.x, b.x) * meanShift(a.y, b.y) * ((a.x.count * b.x.count) / (a.x.count + b.x.count));
  return { x: mergeMoments(a.x, b.x), y: mergeMoments(a.y, b.y), products: a.products + b.products + between };
}

/** Pearson's r, or null where either column does not vary. */
export function correlationOf({ x, y, products }: PairSummary): number | null {
  const spread = Math.sqrt(x.squares) * Math.sqrt(y.squares);
  return spread > 0 && spread < Infinity ? Math.max(-1, Math.min(1, products / spread)) : null;
}
