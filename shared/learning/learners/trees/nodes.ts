import type { BinnedTable } from './bins.ts';
import { CATEGORY, CLASS_COUNTS, LEAF, MISSING_LEFT, type Tree } from './tree.ts';
import { openWorkspace, type Workspace } from './workspace.ts';

/** What one tree is fitted to. */
export interface RowTargets {
  /** Per row of the table, its weight and its weighted target (for classes, the weight again). See exact-sums.ts. */
  pairs: Float64Array;
  /** Per row of the table, its class, for a tree whose leaves count classes. */
  labels?: Uint32Array;
}

/** The tree being grown, an array per property. Each node owns a range of `rows`, ascending within the range. */
export class Nodes {
  count = 0;
  targets: RowTargets = { pairs: new Float64Array(0), labels: undefined };
  /** Numbers per node in `totals`, laid out as a histogram's bin. */
  readonly width: number;
  readonly totals: Float64Array;
  readonly start: Int32Array;
  readonly end: Int32Array;
  readonly depth: Int32Array;
  /** The left child, or 0 for a leaf. */
  readonly child: Int32Array;

  // The best split found for each node, whether or not it has been made.
  readonly gain: Float64Array;
  readonly column: Int32Array;
  readonly rule: Uint8Array;
  readonly threshold: Float64Array;
  /** The last bin of a quantity that goes left. */
  readonly cut: Uint8Array;
  readonly firstRight: Uint8Array;
  /** 8 words per node: a bit for each level that goes the other way from missing values. */
  readonly levels: Uint32Array;

  readonly rows: Uint32Array;
  readonly space: Workspace;
  readonly #table: BinnedTable;

  constructor(table: BinnedTable, maxLeaves: number, width: number) {
    const capacity = 2 * Math.min(maxLeaves, table.rows) + 1;
    this.#table = table;
    this.width = width;
    this.space = openWorkspace(table, capacity, width);
    this.totals = this.space.arrays.totals;
    this.start = new Int32Array(capacity);
    this.end = new Int32Array(capacity);
    this.depth = new Int32Array(capacity);
    this.child = new Int32Array(capacity);
    this.gain = new Float64Array(capacity);
    this.column = new Int32Array(capacity);
    this.rule = new Uint8Array(capacity);
    this.threshold = new Float64Array(capacity);
    this.cut = new Uint8Array(capacity);
    this.firstRight = new Uint8Array(capacity);
    this.levels = this.space.arrays.levels;
    this.rows = this.space.arrays.rows;
  }

  /** Starts again with only a root. */
  reset(rows: Uint32Array, { pairs, labels }: RowTargets): void {
    this.targets = { pairs, labels };
    const { pairsByRow, labelsByRow } = this.space.arrays;
    if (pairs !== pairsByRow) pairsByRow.set(pairs);
    if (labels) labelsByRow.set(labels);
    this.rows.set(rows);
    this.count = 0;
    this.#add(0, rows.length, 0);
  }

  size(node: number): number {
    return this.end[node]! - this.start[node]!;
  }

  /** Readies a node for the histogram kernels, and finds its totals. */
  gather(node: number): void {
    const { run, addresses } = this.space;
    const from = this.start[node]!;
    const count = this.size(node);
    const rows = addresses.rows + 4 * from;
    const pairs = addresses.pairs + 16 * from;
    const totals = addresses.totals + 8 * this.width * node;
    run.gather(addresses.pairsByRow, rows, count, pairs, totals);
    if (!this.targets.labels) return;
    run.gatherLabels(addresses.labelsByRow, rows, count, pairs, addresses.labels + 4 * from, this.width, totals);
  }

  /** Whether all of a node's rows have the same target. For most nodes the second row settles it. */
  isPure(node: number): boolean {
    const { pairs, labels } = this.targets;
    const first = this.rows[this.start[node]!]!;
    const target = pairs[2 * first + 1]! / pairs[2 * first]!;
    for (let i = this.start[node]! + 1; i < this.end[node]!; i++) {
      const row = this.rows[i]!;
      if (labels ? labels[row] !== labels[first] : pairs[2 * row + 1]! / pairs[2 * row]! !== target) return false;
    }
    return true;
  }

  /** Makes a node's best split, and returns the left child. */
  divide(node: number): number {
    const middle = this.#partition(node, this.cut[node]!);
    this.child[node] = this.count;
    this.#add(this.start[node]!, middle, this.depth[node]! + 1);
    this.#add(middle, this.end[node]!, this.depth[node]! + 1);
    return this.child[node]!;
  }

  /** Puts other rows, ascending, in place of those that the finished tree was grown on. */
  reroute(rows: Uint32Array): void {
    const { start, end, child } = this;
    this.rows.set(rows);
    end[0] = rows.length;
    for (let node = 0; node < this.count; node++) {
      const left = child[node]!;
      if (left === 0) continue;
      start[left] = start[node]!;
      end[left + 1] = end[node]!;
      end[left] = start[left + 1] = this.#partition(node, this.#cutAtThreshold(node));
    }
  }

  /** Bins in which the node had no rows go the way of their middle. */
  #cutAtThreshold(node: number): number {
    if (this.rule[node]! & CATEGORY) return 0;
    const { low, high } = this.#table.columns[this.column[node]!]!;
    let cut = this.cut[node]!;
    while (cut + 1 < this.firstRight[node]! && !(low[cut + 1]! / 2 + high[cut + 1]! / 2 > this.threshold[node]!)) cut++;
    return cut;
  }

  /** Returns where the right side starts. */
  #partition(node: number, cut: number): number {
    const { run, addresses } = this.space;
    const { size } = this.#table.columns[this.column[node]!]!;
    const bins = addresses.bins + this.column[node]! * this.#table.rows;
    const from = this.start[node]!;
    const to = this.end[node]!;
    const missingLeft = this.rule[node]! & MISSING_LEFT ? 1 : 0;
    const rows = addresses.rows + 4 * from;
    const left =
      this.rule[node]! & CATEGORY
        ? run.partitionLevels(bins, rows, to - from, addresses.spare, addresses.levels + 32 * node, missingLeft)
        : run.partitionBins(bins, rows, to - from, addresses.spare, cut, missingLeft ? size : -1);
    return from + left;
  }

  /** A leaf's output is its sum over its weight plus `l2`, or its class counts. */
  toTree(l2: number, smoothing = 0): Tree {
    const { count, totals, width } = this;
    const rule = this.rule.slice(0, count);
    const column = this.column.slice(0, count);
    const child = this.child.slice(0, count);
    const value = this.threshold.slice(0, count);
    const extra: number[] = [];
    for (let node = 0; node < count; node++) {
      const at = node * width;
      if (child[node] === 0) {
        column[node] = 0;
        rule[node] = width === 2 ? LEAF : CLASS_COUNTS;
        value[node] = width === 2 ? totals[at + 1]! / (totals[at]! + l2) : extra.length;
        if (width === 2) continue;
        for (let k = 1; k < width; k++) if (totals[at + k]! > 0) extra.push(k - 1, totals[at + k]!);
        child[node] = (extra.length - value[node]!) / 2;
      } else if (rule[node]! & CATEGORY) {
        const words = Math.ceil(this.#table.columns[column[node]!]!.size / 32);
        value[node] = extra.length;
        extra.push(words);
        for (let word = 0; word < words; word++) extra.push(this.levels[node * 8 + word]!);
      }
    }
    if (smoothing > 0) this.#smooth(value, l2, (smoothing * totals[0]!) / this.size(0));
    return { rule, column, child, value, extra: Uint32Array.from(extra) };
  }

  /** Rewrites the leaves' `value`, from the root down: each node has a further weight of `pull` at its parent's output. */
  #smooth(value: Float64Array, l2: number, pull: number): void {
    const { count, totals, child } = this;
    const outputs = new Float64Array(count);
    outputs[0] = totals[1]! / (totals[0]! + l2);
    for (let node = 0; node < count; node++) {
      if (child[node] === 0) value[node] = outputs[node]!;
      else {
        for (let side = child[node]!; side < child[node]! + 2; side++) {
          outputs[side] = (totals[2 * side + 1]! + pull * outputs[node]!) / (totals[2 * side]! + l2 + pull);
        }
      }
    }
  }

  #add(from: number, to: number, depth: number): void {
    const node = this.count++;
    this.start[node] = from;
    this.end[node] = to;
    this.depth[node] = depth;
    this.child[node] = 0;
  }
}
