import { InputError } from '../../../base/errors.ts';
import { trees as compiled } from '../../../base/kernels/compiled.ts';
import { Kernel, type Layout, layoutBytes, type Opened } from '../../../base/kernels/load.ts';
import { Crew, endHelpers, mostThreads } from '../../../base/kernels/threads.ts';
import type { BinnedTable } from './bins.ts';
import { sparsityOf } from './sparsity.ts';

type Step =
  'openCrew' | 'listMoves' | 'layCells' | 'aim' | 'beginOn' | 'growTree' | 'finishTree' | 'addLeaves' | 'growForest';

/** As in the kernel. */
const [BATCH, CACHED_ROWS, NODE_BYTES] = [2048, 8192, 96];
/** A stripe's scores and pairs stay in the cache. */
const STRIPE_ROWS = 16_384;
/** Trees of very many nodes get wider stripes, so that they have at most about this many ranges. */
const MOST_RANGES = 2 ** 21;
/** Smaller fits are over before a helper is of use: in rows for boosting, and in rows times trees for a forest. */
const [THREADED_ROWS, THREADED_DRAWS] = [40_000, 400_000];
/** A forest takes no further thread whose memory would bring the total above this. */
const THREADED_BYTES = 2 ** 30;
/** The most memory that the histograms kept for subtraction may take. */
const POOL_BYTES = 64 * 2 ** 20;
/** WebAssembly addresses 4 GiB, and the loader asks for a quarter more than it needs. */
export const MOST_BYTES = 3.1 * 2 ** 30;
/** A memory up to this size is kept for the next fit. A larger one is left to be collected, as it cannot shrink. */
export const KEPT_BYTES = 96 * 2 ** 20;

export interface Needs {
  /** The most nodes that a tree can have. */
  capacity: number;
  /** The numbers in a histogram's bin. */
  width: number;
  /** For a forest, whose threads grow a tree each: its trees. Otherwise 0, and threads share the stripes of one. */
  trees: number;
  scoreCount: number;
  poolBytes?: number | undefined;
}

export type Workspace = ReturnType<typeof openWorkspace>;

let idle: Kernel<Step> | undefined;
/** A large memory serves the next fit if it has not been collected yet, or for a while there would be two. */
let abandoned: WeakRef<Kernel<Step>> | undefined;
let fits = 0;

/**
 * The arrays that one grower shares with the kernel, in a memory that is its own until `release`. They and `rules` go
 * by their names in the kernel's state.ts. The system backs only the pages that are used, which is few of some arrays.
 */
export function openWorkspace(table: BinnedTable, needs: Needs, rules: Record<string, number> = {}) {
  const { common, own, sizes, treeSlots } = plan(table, needs);
  const kernel = abandoned?.deref() ?? idle ?? new Kernel<Step>(compiled, { shared: true });
  idle = abandoned = undefined;
  const ownBytes = layoutBytes(own);
  const before = kernel.current.memory;
  const arrays = kernel.open({ ...common, ...own, helpers: [Uint8Array, (sizes.threadCount - 1) * ownBytes] });
  if (before && before !== kernel.current.memory) endHelpers();
  const { run } = arrays;
  const views = arrays as unknown as Record<string, ArrayBufferView>;
  const globalsOf = (thread: number) => {
    const globals: Record<string, number> = { ...rules, ...sizes, thread, partialStride: ownBytes };
    for (const name in common) if (name !== 'crew') globals[name] = views[name]!.byteOffset;
    for (const name in own) globals[name] = views[name]!.byteOffset + thread * ownBytes;
    return globals;
  };
  for (let thread = 0; thread < sizes.threadCount; thread++) {
    for (const name of ['single', 'marks', 'partial']) {
      const { buffer, byteOffset, byteLength } = views[name]!;
      new Uint8Array(buffer, byteOffset + (name in own ? thread * ownBytes : 0), byteLength).fill(0);
    }
  }
  kernel.assign(globalsOf(0));
  copyTable(table, arrays, sizes.binStride);
  const fit = 1 + (fits++ % 0x7fff);
  const crew = new Crew(kernel, fit, sizes.threadCount, globalsOf);
  run.openCrew(fit);
  run.listMoves();
  crew.summon();
  if (sizes.poolSize > 0) run.layCells();
  const release = () => {
    run.openCrew(0);
    if (arrays.bins.buffer.byteLength <= KEPT_BYTES) idle = kernel;
    else {
      abandoned = new WeakRef(kernel);
      endHelpers();
    }
  };
  return { run, arrays, crew, treeSlots, extraLength: sizes.extraLength, release };
}

/** A row's bins are padded if a little more keeps them within one cache line. */
export function cellBytes(columns: number): number {
  return [16, 32, 64].find((bytes) => columns <= bytes && columns > 0.8 * bytes) ?? columns;
}

function plan(table: BinnedTable, { capacity, width, trees, scoreCount, poolBytes = POOL_BYTES }: Needs) {
  const { rows, columns, offsets } = table;
  const { dense, sparseCells, rareFlags } = sparsityOf(table);
  const stripeRows = trees ? rows : STRIPE_ROWS * Math.ceil((rows * capacity) / STRIPE_ROWS / MOST_RANGES);
  const stripes = Math.ceil(rows / stripeRows);
  const binStride = 64 * Math.ceil(rows / 64);
  const cellStride = cellBytes(dense.length);
  const binCount = offsets[columns.length]!;
  const wholeBytes = 64 * Math.ceil(((binCount - 2 * rareFlags.filter(Boolean).length) * width) / 8);
  const labelled = width > 2 ? rows : 0;
  const categories = columns.some(({ category }) => category);
  const extraLength = (categories ? 5 * capacity : 0) + 2 * Math.min(labelled, capacity * width);

  const layOut = (threadCount: number, poolSize: number) => {
    const treeSlots = threadCount > 1 && trees ? 4 * threadCount : 1;
    const byRows = Math.sign(poolSize);
    const fixed = {
      crew: [Uint8Array, 256],
      columns: [Int32Array, 7 * columns.length],
      lows: [Float64Array, binCount],
      highs: [Float64Array, binCount],
      dense: [Uint32Array, dense.length],
      seeds: [Uint32Array, 4 * treeSlots],
      lengths: [Uint32Array, 2 * treeSlots],
      treeRule: [Uint8Array, capacity * treeSlots],
      treeColumn: [Int32Array, capacity * treeSlots],
      treeChild: [Int32Array, capacity * treeSlots],
      treeValue: [Float64Array, capacity * treeSlots],
      treeExtra: [Uint32Array, extraLength * treeSlots],
      bins: [Uint8Array, binStride * columns.length],
      cells: [Uint8Array, byRows * rows * cellStride + 16],
      starts: [Uint32Array, byRows * Math.sign(sparseCells) * (rows + 1)],
      slots: [Uint32Array, byRows * sparseCells],
      targets: [Float64Array, rows],
      weights: [Float64Array, trees ? rows : 0],
      labelsByRow: [Uint32Array, labelled],
      scores: [Float64Array, rows * scoreCount],
    } as const;
    const growing = {
      order: [Uint8Array, 272],
      reordered: [Uint8Array, 272],
      marks: [Uint8Array, 256],
      keys: [Float64Array, 256],
      places: [Uint32Array, width],
      sums: [Float64Array, width],
      leftSums: [Float64Array, width],
      single: [Float64Array, 256 * width],
      flagBins: [Float64Array, 2 * width],
      drawn: [Uint32Array, columns.length],
      stripeSums: [Float64Array, 2 * stripes],
      nodes: [Uint8Array, capacity * NODE_BYTES],
      totals: [Float64Array, capacity * width],
      ranges: [Uint32Array, 2 * capacity * stripes],
      heap: [Float64Array, capacity + 1],
      rows: [Uint32Array, rows],
      counts: [Uint32Array, trees ? rows : 0],
      pairsByRow: [Float64Array, 2 * rows],
      listed: [Uint32Array, stripes > 1 ? rows : 0],
      cellRows: [Uint32Array, CACHED_ROWS],
      pairs: [Float64Array, 2 * rows],
      labels: [Uint32Array, labelled],
      pool: [Uint8Array, poolSize * wholeBytes],
    } as const;
    const scratch = {
      sides: [Uint8Array, 256 + 16 * 32],
      spare: [Uint32Array, Math.min(rows, stripeRows) + 4],
      batch: [Uint32Array, 10 * (BATCH + 16)],
      partial: [Uint8Array, trees || threadCount === 1 ? 0 : 64 + wholeBytes],
    } as const;
    // Either way, the two have all the arrays between them.
    const common = (trees ? fixed : { ...fixed, ...growing }) as typeof fixed & typeof growing;
    const own: Layout = trees ? { ...growing, ...scratch } : scratch;
    const shape = { rowCount: rows, columnCount: columns.length, denseCount: dense.length, slotCount: sparseCells };
    const sizes = {
      ...shape,
      binStride,
      cellStride,
      stripeRows,
      stripes,
      width,
      capacity,
      scoreCount,
      extraLength,
      wholeBytes,
      poolSize,
      threadCount,
    };
    return { common, own, sizes, treeSlots, bytes: layoutBytes(common) + threadCount * layoutBytes(own) };
  };

  // Without room for the table by rows there is no pool, and histograms are built a column at a time.
  const poolSize = Math.min((capacity + 1) / 2, Math.floor(poolBytes / wholeBytes));
  const threaded = trees ? rows * trees >= THREADED_DRAWS : rows >= THREADED_ROWS;
  for (let threads = threaded ? mostThreads() : 1; threads > 0; threads--) {
    const planned = layOut(threads, poolSize);
    if (planned.bytes <= (trees && threads > 1 ? THREADED_BYTES : MOST_BYTES)) return planned;
  }
  const least = layOut(1, 0);
  if (least.bytes <= MOST_BYTES) return least;
  throw new InputError(
    `${rows} rows of ${columns.length} features are more than a tree model can hold. Use fewer rows or columns.`,
  );
}

function copyTable(
  table: BinnedTable,
  arrays: Opened<Step, ReturnType<typeof plan>['common']>,
  binStride: number,
): void {
  const { skipped, dense, rareFlags } = sparsityOf(table);
  arrays.dense.set(dense);
  const places = new Map(dense.map((c, place) => [c, place]));
  let first = 0;
  for (const [c, { bins, size, category, low, high }] of table.columns.entries()) {
    const offset = table.offsets[c]!;
    arrays.columns.set([offset, first, +rareFlags[c]!, size, skipped[c]!, +category, places.get(c) ?? -1], 7 * c);
    first += rareFlags[c] ? 1 : size + 1;
    arrays.lows.set(low, offset);
    arrays.highs.set(high, offset);
    arrays.bins.set(bins, c * binStride);
  }
}
