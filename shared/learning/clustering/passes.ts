import { passes } from '../../base/kernels/compiled.ts';
import { addressesOf, Kernel, layoutBytes } from '../../base/kernels/load.ts';
import { inParts, kernelThreads } from '../../base/kernels/threads.ts';
import { searchLayout } from './assign.ts';
import { blockRows, type Points } from './points.ts';

const kernel = new Kernel<'reassign'>(passes, { shared: true });
/** Parts are sized without regard to threads, and added up in order, so that every machine gets the same sums. */
const MOST_PARTS = 64;
/** Rows × centres × columns. Below it, waking a helper takes as long as the pass. */
const THREADED_WORK = 1e7;

/**
 * Passes over one table, which is copied into the kernel's memory, so only the latest `Passes` of a thread can run.
 * Invariant: `allSlack[i]` is at most the distance from row `i` to its runner-up less that to its own centre
 * (Hamerly's two bounds, kept as one). A row with slack left cannot have changed cluster.
 */
export class Passes {
  /** -1 before the first pass. */
  readonly labels: Int32Array;
  readonly #memory;
  readonly #parts: number;
  readonly #threads: number;
  readonly #values: number[];

  constructor({ rows, dims, values }: Points, k: number) {
    const block = blockRows(dims);
    const partRows = block * Math.max(1, Math.ceil(rows / block / MOST_PARTS));
    this.#parts = Math.ceil(rows / partRows);
    this.#threads = rows * k * dims < THREADED_WORK ? 1 : kernelThreads();
    const { centres, handicaps, ...search } = searchLayout({ rows: k, dims });
    const desk = { list: [Int32Array, block], ...search } as const;
    const deskBytes = layoutBytes(desk);
    const memory = kernel.open({
      table: [Float64Array, (rows + 16) * dims],
      centres,
      handicaps,
      // At `label + 1`: the most slack that a cluster's rows lost in the last move.
      loss: [Float64Array, k + 1],
      allLabels: [Int32Array, rows],
      allSlack: [Float64Array, rows],
      records: [Float64Array, this.#parts * (2 + k * (dims + 1))],
      ...desk,
      otherDesks: [Uint8Array, (this.#threads - 1) * deskBytes],
    });
    memory.table.set(values.subarray(0, rows * dims));
    memory.handicaps.fill(0);
    memory.loss.fill(Infinity);
    this.labels = memory.allLabels.fill(-1);
    this.#memory = memory;
    const { table, loss, allLabels, allSlack, records, list, tile, label, slack, rounded, scratch } = memory;
    this.#values = [
      ...[partRows, block, rows, dims, k, deskBytes],
      ...addressesOf(table, memory.centres, memory.handicaps, loss, allLabels, allSlack, records),
      ...addressesOf(list, memory.rows, tile, label, slack, rounded, scratch),
    ];
  }

  /** The rows that the last pass may have found midway between two centres. */
  tied(): number[] {
    const { allSlack } = this.#memory;
    const rows: number[] = [];
    for (let row = 0; row < allSlack.length; row++) if (!(allSlack[row]! > 0)) rows.push(row);
    return rows;
  }

  /** Per cluster, the most slack that its rows lose in each pass from now on. At first they lose it all. */
  setLosses(losses: readonly number[]): void {
    this.#memory.loss.set(losses, 1);
  }

  /**
   * Labels each row with its nearest centre, and moves the rows that changed cluster within `sums`. `largest` is the
   * magnitude of the largest cell that was taken out of a sum.
   */
  run(centres: Points, sums: Float64Array): { moved: number; largest: number } {
    const { records } = this.#memory;
    this.#memory.centres.set(centres.values);
    inParts(kernel, 'reassign', this.#parts, this.#threads, this.#values);
    let [moved, largest] = [0, 0];
    for (let record = 0; record < records.length; record += 2 + sums.length) {
      if (records[record] === 0) continue;
      moved += records[record]!;
      largest = Math.max(largest, records[record + 1]!);
      for (let at = 0; at < sums.length; at++) sums[at]! += records[record + 2 + at]!;
    }
    return { moved, largest };
  }
}
