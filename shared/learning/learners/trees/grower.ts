import type { Random } from '../../../base/random.ts';
import type { BinnedTable } from './bins.ts';
import { Frontier } from './frontier.ts';
import { Histograms, type Whole } from './histograms.ts';
import { Nodes, type RowTargets } from './nodes.ts';
import { SplitFinder, type SplitRules } from './split-finder.ts';
import { addToRows, type Tree } from './tree.ts';

export interface GrowthRules extends SplitRules {
  /** The number of classes that leaves count (3 or more), or 0 for leaves that hold one number. */
  classes: number;
  maxLeaves: number;
  maxDepth: number;
  minLeaf: number;
  /** Whether weights count rows. If not, `minLeaf` is in rows of the node's mean weight. */
  countedWeights: boolean;
  /** The share of the columns to try at each node. */
  columnShare: number;
  /** Whether columns are tried in random order even if all are, so that ties favour none of them. */
  shuffle: boolean;
  /** Pulls each node's output towards its parent's, as this many more rows of the tree's mean weight would. */
  smoothing?: number;
}

/** A side with less weight than this has too little curvature for its output to be trusted. */
const LEAST_WEIGHT = 1e-3;

const BLOCK_SCORES = 32_768;

/** Grows trees on one table, always splitting the leaf that gains most. A tree depends only on what `grow` is given. */
export class Grower {
  readonly #rules: GrowthRules;
  readonly #shuffle: boolean;
  readonly #nodes: Nodes;
  readonly #histograms: Histograms;
  readonly #finder: SplitFinder;
  readonly #frontier: Frontier;
  /** The whole-table histograms of leaves on the frontier. */
  readonly #kept: (Whole | undefined)[];

  constructor(table: BinnedTable, rules: GrowthRules) {
    const tries = Math.max(1, Math.round(rules.columnShare * table.columns.length));
    this.#rules = rules;
    this.#shuffle = rules.shuffle || tries < table.columns.length;
    this.#nodes = new Nodes(table, rules.maxLeaves, 1 + Math.max(1, rules.classes));
    this.#histograms = new Histograms(table, this.#nodes, tries);
    this.#finder = new SplitFinder(table, this.#nodes, this.#histograms, tries, rules);
    this.#frontier = new Frontier(this.#nodes.gain);
    this.#kept = new Array(this.#nodes.gain.length).fill(undefined);
  }

  /** Room for the `pairs` of `grow`, which then need no copying. */
  get pairs(): Float64Array {
    return this.#nodes.space.arrays.pairsByRow;
  }

  /** Lets a later grower have this one's memory. Neither this one nor its `pairs` may be used again. */
  close(): void {
    this.#nodes.space.release();
  }

  /** `rows` ascend, and each has a positive weight. */
  grow(rows: Uint32Array, targets: RowTargets, random: Random): Tree {
    const frontier = this.#frontier;
    this.#nodes.reset(rows, targets);
    this.#finder.reset();
    this.#nodes.gather(0);
    if (this.#canSplit(0)) this.#consider(0, this.#wholeIfWorthwhile(0), random);
    while (frontier.size > 0 && !this.#isFull()) this.#split(frontier.pop(), random);
    while (frontier.size > 0) this.#histograms.release(this.#take(frontier.pop()));
    return this.#nodes.toTree(this.#rules.l2, this.#rules.smoothing);
  }

  /** Adds the outputs of the tree just grown to the scores of its rows, which are already sorted by leaf. */
  addLeaves(tree: Tree, scores: Float64Array, width: number, place: number): void {
    const { rows, start, end, child, count } = this.#nodes;
    const next = start.slice(0, count);
    // Every leaf has rows all over the table, so go through it in blocks whose scores stay in the cache.
    const block = Math.ceil(BLOCK_SCORES / width);
    for (let first = 0; first * width < scores.length; first += block) {
      for (let node = 0; node < count; node++) {
        if (child[node] !== 0) continue;
        const to = firstAtLeast(rows, next[node]!, end[node]!, first + block);
        addToRows(rows, next[node]!, to, tree.value[node]!, scores, width, place);
        next[node] = to;
      }
    }
  }

  /** As `addLeaves`, and after it, for ascending rows that the tree was not grown on. */
  addOthers(tree: Tree, rows: Uint32Array, scores: Float64Array, width: number, place: number): void {
    this.#nodes.reroute(rows);
    this.addLeaves(tree, scores, width, place);
  }

  /** Only the smaller child's rows need be read: the larger's totals and histogram are the parent's less those. */
  #split(parent: number, random: Random): void {
    const nodes = this.#nodes;
    const histograms = this.#histograms;
    const { totals, width } = nodes;
    const left = nodes.divide(parent);
    const small = nodes.size(left) <= nodes.size(left + 1) ? left : left + 1;
    const large = 2 * left + 1 - small;
    nodes.gather(small);
    for (let k = 0; k < width; k++)
      totals[large * width + k] = totals[parent * width + k]! - totals[small * width + k]!;

    const splitSmall = this.#canSplit(small);
    const splitLarge = this.#canSplit(large);
    const inherited = this.#take(parent);
    const subtracting = inherited && splitLarge && histograms.pays(nodes.size(small), nodes.size(parent));
    const part = subtracting ? histograms.whole(small) : undefined;
    if (inherited && part) {
      histograms.subtract(inherited, part);
      if (splitSmall) this.#consider(small, part, random);
      else histograms.release(part);
      this.#consider(large, inherited, random);
      return;
    }
    histograms.release(inherited);
    if (splitSmall) this.#consider(small, this.#wholeIfWorthwhile(small), random);
    if (splitLarge) {
      nodes.gather(large);
      this.#consider(large, this.#wholeIfWorthwhile(large), random);
    }
  }

  /** Counts on subtraction to halve the cost further down. */
  #wholeIfWorthwhile(node: number): Whole | undefined {
    const size = this.#nodes.size(node);
    return this.#histograms.pays(size / 2, size) ? this.#histograms.whole(node) : undefined;
  }

  #consider(node: number, whole: Whole | undefined, random: Random): void {
    if (this.#finder.find(node, whole, this.#minWeight(node), random, this.#shuffle)) {
      this.#kept[node] = whole;
      this.#frontier.push(node);
    } else {
      this.#histograms.release(whole);
    }
  }

  #take(node: number): Whole | undefined {
    const histogram = this.#kept[node];
    this.#kept[node] = undefined;
    return histogram;
  }

  #isFull(): boolean {
    return this.#nodes.count + 1 >= 2 * this.#rules.maxLeaves;
  }

  #canSplit(node: number): boolean {
    const nodes = this.#nodes;
    if (this.#isFull() || nodes.depth[node]! >= this.#rules.maxDepth) return false;
    return nodes.totals[node * nodes.width]! >= 2 * this.#minWeight(node) && !nodes.isPure(node);
  }

  #minWeight(node: number): number {
    const { minLeaf, countedWeights } = this.#rules;
    if (countedWeights) return minLeaf;
    const perRow = this.#nodes.totals[node * this.#nodes.width]! / this.#nodes.size(node);
    // Just over one row fewer, so that `minLeaf` rows of equal weight pass, and a `minLeaf` of 1 bars nothing.
    return Math.max(LEAST_WEIGHT, (minLeaf - 1) * (1 + 1e-9) * perRow);
  }
}

/** Where `row` belongs among `rows`, which ascend between `from` and `to`. */
function firstAtLeast(rows: Uint32Array, from: number, to: number, row: number): number {
  let low = from;
  for (let high = to; low < high; ) {
    const middle = (low + high) >>> 1;
    if (rows[middle]! < row) low = middle + 1;
    else high = middle;
  }
  return low;
}
