import type { BinnedTable } from './bins.ts';
import { type Cells, findSparsity, listCells, type Sparsity } from './cells.ts';
import * as kernels from './histogram-kernels.ts';
import type { Nodes } from './nodes.ts';
import { addLabelledRows, addRows } from './row-kernels.ts';

/** The most memory that the histograms kept for subtraction may take. */
const POOL_BYTES = 64 * 2 ** 20;

/** Up to this many rows, marking the bins that they touch is quicker than looking through all bins. */
const FEW_ROWS = 192;

/**
 * Builds histograms in two ways that give the same numbers. One of the whole table is built by rows, skips sparse
 * cells and can be subtracted from its parent's, so it suits large nodes that try most columns. One of a single
 * column is built on demand and costs only as much as the node has rows, so it suits the rest.
 */
export class Histograms {
  /** After `open`: the column's histogram starts at `values[base]`, and `order` lists its bins that have rows. */
  values: Float64Array;
  base = 0;
  readonly order = new Uint8Array(256);

  readonly #table: BinnedTable;
  readonly #nodes: Nodes;
  readonly #sparsity: Sparsity;
  readonly #tries: number;
  readonly #length: number;
  readonly #single: Float64Array;
  readonly #used = new Int32Array(8);
  readonly #free: Float64Array[] = [];
  #unmade: number;
  #cells: Cells | undefined;

  /** `tries` is the number of columns that each node is expected to open. */
  constructor(table: BinnedTable, nodes: Nodes, tries: number) {
    this.#table = table;
    this.#nodes = nodes;
    this.#tries = tries;
    this.#sparsity = findSparsity(table);
    this.#length = table.offsets[table.columns.length]! * nodes.width;
    this.#unmade = Math.floor(POOL_BYTES / (8 * this.#length + 256));
    this.#single = new Float64Array(256 * nodes.width);
    this.values = this.#single;
  }

  /** Whether to build a whole-table histogram of `built` rows rather than single columns for `served` rows. */
  pays(built: number, served: number): boolean {
    const whole = (built * this.#sparsity.cells) / this.#table.rows + this.#length;
    return whole < 1.5 * served * this.#tries;
  }

  /** The whole-table histogram of a gathered node, to be given back to `release`; none if the pool is used up. */
  whole(node: number): Float64Array | undefined {
    const histogram = this.#free.pop()?.fill(0) ?? (this.#unmade-- > 0 ? new Float64Array(this.#length) : undefined);
    if (!histogram) return undefined;
    this.#cells ??= listCells(this.#table, this.#sparsity);
    const { rows, start, end, pairs, labels, width } = this.#nodes;
    if (width === 2) addRows(this.#cells, rows, start[node]!, end[node]!, pairs, histogram);
    else addLabelledRows(this.#cells, rows, start[node]!, end[node]!, pairs, labels, width, histogram);
    return histogram;
  }

  release(histogram: Float64Array | undefined): void {
    if (histogram) this.#free.push(histogram);
  }

  /** Finds one column in `whole`, or builds it from the gathered node. Returns the number of bins in `order`. */
  open(node: number, column: number, whole: Float64Array | undefined): number {
    const { bins, size } = this.#table.columns[column]!;
    const { rows, start, end, pairs, labels, width, totals } = this.#nodes;
    if (whole) {
      this.values = whole;
      this.base = this.#table.offsets[column]! * width;
      const skipped = this.#sparsity.skipped[column]!;
      if (skipped >= 0) kernels.restoreSkipped(whole, this.base, size + 1, skipped, width, totals, node * width);
      return kernels.listFilled(whole, this.base, size + 1, width, this.order);
    }
    const from = start[node]!;
    const to = end[node]!;
    this.values = this.#single;
    this.base = 0;
    if (width === 2 && (to - from > FEW_ROWS || to - from > size)) {
      kernels.addColumn(bins, rows, from, to, pairs, this.#single);
      return kernels.listFilled(this.#single, 0, size + 1, width, this.order);
    }
    kernels.addColumnMarking(bins, rows, from, to, pairs, labels, width, this.#single, this.#used);
    return kernels.listMarked(this.#used, size + 1, this.order);
  }

  /** Ends an `open` that returned `count`. `places` are those within a bin that the node's rows can have added to. */
  close(count: number, places: Uint32Array, placeCount: number): void {
    const { values, order } = this;
    if (values !== this.#single) return;
    const { width } = this.#nodes;
    for (let i = 0; i < count; i++) {
      const at = order[i]! * width;
      values[at] = 0;
      for (let k = 0; k < placeCount; k++) values[at + places[k]!] = 0;
    }
  }
}
