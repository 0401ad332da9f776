import { InputError } from '../../../base/errors.ts';
import { histograms as compiled } from '../../../base/kernels/compiled.ts';
import { Kernel } from '../../../base/kernels/load.ts';
import type { BinnedTable } from './bins.ts';
import { findSparsity } from './cells.ts';

type TreeKernel = Kernel<
  | 'gather'
  | 'gatherLabels'
  | 'addDense'
  | 'addSparse'
  | 'addColumn'
  | 'addColumnSkipping'
  | 'addColumnListing'
  | 'listFilled'
  | 'clear'
  | 'subtract'
  | 'scan'
  | 'partitionBins'
  | 'partitionLevels'
>;

/** As `BATCH` in the kernel. */
const BATCH = 2048;
/** The most memory that the histograms kept for subtraction may take. */
const POOL_BYTES = 64 * 2 ** 20;
/** WebAssembly addresses 4 GiB, and the loader asks for a quarter more than it needs. */
export const MOST_BYTES = 3.1 * 2 ** 30;
/** A memory up to this size is kept for the next fit. A larger one is left to be collected, as it cannot shrink. */
export const KEPT_BYTES = 96 * 2 ** 20;

let idle: TreeKernel | undefined;

export type Workspace = ReturnType<typeof openWorkspace>;

/**
 * The arrays that one grower shares with the kernel, in a memory that is its own until `release`. `capacity` is the
 * most nodes that a tree can have, and `width` the numbers in a histogram's bin.
 */
export function openWorkspace(table: BinnedTable, capacity: number, width: number) {
  const { rows, columns, offsets } = table;
  const sparsity = findSparsity(table);
  const labelled = width > 2 ? rows : 0;
  // Even, so that every histogram of the pool is a whole number of vectors.
  const histogramLength = 2 * Math.ceil((offsets[columns.length]! * width) / 2);
  const needed = rows * (columns.length + 40) + 8 * labelled + capacity * (8 * width + 32);
  if (needed > MOST_BYTES) {
    throw new InputError(
      `${rows} rows of ${columns.length} features are more than a tree model can hold. Use fewer rows or columns.`,
    );
  }
  // Without room for the table by rows there is no pool, and histograms are built a column at a time.
  const cellBytes = rows * (sparsity.dense.length + 4) + 4 * sparsity.sparseCells;
  const room = Math.max(0, Math.min(POOL_BYTES, MOST_BYTES - needed - cellBytes));
  const poolSize = Math.min((capacity + 1) / 2, Math.floor(room / (8 * histogramLength + 256)));
  const byRows = poolSize > 0 ? 1 : 0;

  const kernel: TreeKernel = idle ?? new Kernel(compiled);
  idle = undefined;
  const arrays = kernel.open({
    found: [Float64Array, 2],
    order: [Uint8Array, 256],
    reordered: [Uint8Array, 256],
    marks: [Uint8Array, 256],
    single: [Float64Array, 256 * width],
    totals: [Float64Array, capacity * width],
    levels: [Uint32Array, capacity * 8],
    rows: [Uint32Array, rows],
    spare: [Uint32Array, rows],
    pairsByRow: [Float64Array, 2 * rows],
    pairs: [Float64Array, 2 * rows],
    labelsByRow: [Uint32Array, labelled],
    labels: [Uint32Array, labelled],
    bins: [Uint8Array, rows * columns.length],
    firsts: [Uint32Array, sparsity.dense.length],
    cells: [Uint8Array, byRows * rows * sparsity.dense.length + 16],
    starts: [Uint32Array, byRows * rows + 1],
    slots: [Uint32Array, byRows * sparsity.sparseCells],
    // Four runs of words, then a histogram for waste.
    runs: [Uint32Array, 4 * (BATCH + 16) + 1024],
    pool: [Float64Array, poolSize * histogramLength],
  });
  arrays.marks.fill(0);
  arrays.single.fill(0);
  for (const [c, { bins }] of columns.entries()) arrays.bins.set(bins, c * rows);
  // Reading `byteOffset` is slow beside the work on a small node.
  const at = (name: Exclude<keyof typeof arrays, 'run'>) => arrays[name].byteOffset;
  const addresses = {
    found: at('found'),
    order: at('order'),
    reordered: at('reordered'),
    marks: at('marks'),
    single: at('single'),
    totals: at('totals'),
    levels: at('levels'),
    rows: at('rows'),
    spare: at('spare'),
    pairsByRow: at('pairsByRow'),
    pairs: at('pairs'),
    labelsByRow: at('labelsByRow'),
    labels: at('labels'),
    bins: at('bins'),
    pool: at('pool'),
  };
  const release = () => {
    if (arrays.pool.buffer.byteLength <= KEPT_BYTES) idle = kernel;
  };
  return { run: arrays.run, arrays, addresses, sparsity, histogramLength, poolSize, release };
}
