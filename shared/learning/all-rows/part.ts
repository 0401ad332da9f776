import { total } from '../../base/statistics.ts';
import type { Target } from '../learners/learner.ts';
import type { BinnedColumn, BinnedTable } from '../learners/trees/bins.ts';
import { tableOf } from '../learners/trees/bins.ts';
import type { Tree } from '../learners/trees/tree.ts';
import { addTrees, CATEGORY, LEAF, SPLIT } from '../learners/trees/tree.ts';
import { expand } from './compact.ts';
import { Dictionary } from './dictionary.ts';
import type { Bundle, Packing } from './pieces.ts';

/** Rows are turned back into numbers in blocks of about this many cells. */
const BLOCK_CELLS = 500_000;

/** The rows that one function fits on, tier after tier. */
export class Part {
  readonly table: BinnedTable;
  readonly y: Target;
  /** For each of `Packing.effects`. */
  readonly codes: Int32Array[];
  readonly dictionaries: Dictionary[];
  readonly #packing: Packing;
  /** By tier, where its next piece goes. */
  readonly #next: number[];

  /** `sizes` has the rows of each tier that takes part, and `levels` those that earlier parts have brought. */
  constructor(packing: Packing, sizes: number[], { classes, weights }: Target, levels: string[][]) {
    const rows = total(sizes);
    const columns = packing.preparation.features.map((feature, c): BinnedColumn => {
      const edges = packing.edges[c];
      const size = edges ? edges.length + 1 : feature.levels;
      // Trees are grown on the bins' numbers, so that a threshold can only fall on an edge that all parts share.
      const numbers = new Float64Array(edges ? size : 0).map((_, bin) => bin);
      return { bins: new Uint8Array(rows), size, category: !edges, low: numbers, high: numbers };
    });
    this.table = tableOf(rows, columns);
    this.y = { classes, values: new Float64Array(rows), ...(weights && { weights: new Float64Array(rows) }) };
    this.codes = packing.effects.map(() => new Int32Array(rows));
    this.dictionaries = packing.effects.map((_, e) => new Dictionary(packing.mostLevels, levels[e]));
    this.#packing = packing;
    this.#next = sizes.map((_, tier) => total(sizes.slice(0, tier)));
  }

  add({ levels, tiers }: Bundle): void {
    for (const tier of this.#next.keys()) {
      for (const { columns, y, codes } of tiers[tier]!) {
        const from = this.#next[tier]!;
        const to = from + y.values.length;
        for (const [c, column] of columns.entries()) expand(column, this.table.columns[c]!.bins.subarray(from, to));
        this.y.values.set(y.values, from);
        if (y.weights) this.y.weights!.set(y.weights, from);
        for (const [e, own] of codes.entries()) {
          this.codes[e]!.set(own, from);
          this.dictionaries[e]!.recode(this.codes[e]!.subarray(from, to), levels[e]!);
        }
        this.#next[tier] = to;
      }
    }
  }

  /** A tree that was grown on this part, with its thresholds in the features' own units. */
  inUnits(tree: Tree): Tree {
    const value = tree.value.map((threshold, node) =>
      tree.rule[node]! & SPLIT && !(tree.rule[node]! & CATEGORY)
        ? (this.#packing.edges[tree.column[node]!]![Math.floor(threshold)] ?? Infinity)
        : threshold,
    );
    return { ...tree, value };
  }

  /** Adds whole rounds of such trees to the scores of some rows, or with a `sign` of -1 takes them off. */
  addTrees(trees: Tree[], sign: 1 | -1, scores: Float64Array, from: number, to: number): void {
    if (trees.length === 0) return;
    const { rows, columns } = this.table;
    const width = scores.length / rows;
    const signed = trees.map((tree) => ({
      ...tree,
      value: tree.value.map((value, node) => (tree.rule[node] === LEAF ? sign * value : value)),
    }));
    const levels = columns.map(({ category, size }) => (category ? size : 0));
    const standIns = columns.map(({ size }, c) => valuesOfBins(size, this.#packing.edges[c]));
    const size = Math.ceil(BLOCK_CELLS / Math.min(columns.length, 100));
    const block = columns.map(() => new Float64Array(size));
    for (let first = from; first < to; first += size) {
      const count = Math.min(size, to - first);
      const values = block.map((into, c) =>
        lookUp(columns[c]!.bins.subarray(first, first + count), standIns[c]!, into.subarray(0, count)),
      );
      const own = scores.subarray(first * width, (first + count) * width);
      addTrees(signed, { rows: count, columns: values, levels }, own, width);
    }
  }
}

/** For each bin, a value that goes the way of all in it. */
function valuesOfBins(size: number, edges: Float64Array | undefined): Float64Array {
  return new Float64Array(size + 1).map((_, bin) => (bin === size ? NaN : edges ? (edges[bin] ?? Infinity) : bin));
}

function lookUp(bins: Uint8Array, values: Float64Array, into: Float64Array): Float64Array {
  for (let row = 0; row < bins.length; row++) into[row] = values[bins[row]!]!;
  return into;
}
