import { deriveSeed } from '../../../base/random.ts';
import { type BinnedTable, MAX_BINS } from './bins.ts';
import type { Tree } from './tree.ts';
import { type Needs, openWorkspace, type Workspace } from './workspace.ts';

export interface GrowthRules {
  /** The number of classes that leaves count (3 or more), or 0 for leaves that hold one number. */
  classes: number;
  maxLeaves: number;
  maxDepth: number;
  minLeaf: number;
  /** Whether weights count rows. If not, `minLeaf` is in rows of the node's mean weight. */
  countedWeights: boolean;
  l2: number;
  /** The share of the columns to try at each node. */
  columnShare: number;
  /** Whether columns are tried in random order even if all are, so that ties favour none of them. */
  shuffle: boolean;
  /**
   * How many thresholds of a quantity are tried, evenly spaced among the node's bins from a random start; all, if left
   * out. With 1, a category is divided at random too.
   */
  thresholds?: number;
  /** As 1 threshold, but drawn evenly between the node's least and greatest value. */
  drawnThresholds?: boolean;
  /** Pulls each node's output towards its parent's, as this many more rows of the tree's mean weight would. */
  smoothing?: number;
  /** How many cells of a whole-table histogram cost as much as one of a single column's. It changes no tree. */
  wholeWorth?: number;
}

/** Grows trees on one table, always splitting the leaf that gains most. A tree depends only on its rows and its seed. */
export class Grower {
  readonly #space: Workspace;
  readonly #capacity: number;

  constructor(
    table: BinnedTable,
    rules: GrowthRules,
    use: Partial<Pick<Needs, 'trees' | 'scoreCount' | 'poolBytes'>> = {},
  ) {
    const { maxLeaves, maxDepth, minLeaf, l2, smoothing = 0, drawnThresholds = false, wholeWorth = 1.5 } = rules;
    const tries = Math.max(1, Math.round(rules.columnShare * table.columns.length));
    this.#capacity = 2 * Math.min(maxLeaves, table.rows) + 1;
    const needs = { capacity: this.#capacity, width: 1 + Math.max(1, rules.classes), trees: 0, scoreCount: 0, ...use };
    this.#space = openWorkspace(table, needs, {
      maxLeaves,
      maxDepth,
      minLeaf,
      l2,
      smoothing,
      tries,
      wholeWorth,
      countedWeights: +rules.countedWeights,
      shuffle: +(rules.shuffle || tries < table.columns.length),
      thresholds: drawnThresholds ? 1 : (rules.thresholds ?? MAX_BINS),
      drawnThresholds: +drawnThresholds,
    });
  }

  /** What trees are fitted to, by row, for the caller to fill. They hold whatever was there. */
  get arrays(): Pick<Workspace['arrays'], 'pairsByRow' | 'targets' | 'weights' | 'labelsByRow' | 'scores'> {
    return this.#space.arrays;
  }

  /** Lets a later grower have this one's memory. Neither this one nor its `arrays` may be used again. */
  close(): void {
    this.#space.release();
  }

  /** Fills `pairsByRow` from `targets` and one score a row, for the logistic or the squared loss. */
  aim(logistic: boolean): void {
    this.#space.crew.summon();
    this.#space.run.aim(+logistic);
  }

  /** Grows a tree on the `pairsByRow` of `size` random rows. Every row has a positive weight. */
  grow(size: number, seed: number): Tree {
    const { run, crew } = this.#space;
    crew.summon();
    this.#seed(0, seed);
    run.beginOn(size);
    run.growTree();
    run.finishTree(0);
    return this.#take(0);
  }

  /** Adds the tree just grown, whose outputs may have been changed, to one place of all rows' `scores`. Once only. */
  addLeaves(tree: Tree, place: number): void {
    this.#space.arrays.treeValue.set(tree.value);
    this.#space.run.addLeaves(place);
  }

  /**
   * Grows up to `most` more trees of a forest, as many as suit the threads at hand, and at least one. Each draws rows,
   * and is fitted to their `targets` or `labelsByRow`, with `weights` unless the rules say that weights are counted.
   */
  growDrawn(most: number, seedOf: (i: number) => number, draws: number, bootstrap: boolean): Tree[] {
    const { run, crew, treeSlots } = this.#space;
    const count = Math.min(most, crew.summon() > 1 ? treeSlots : 1);
    for (let slot = 0; slot < count; slot++) this.#seed(slot, seedOf(slot));
    run.growForest(count, draws, +bootstrap);
    return Array.from({ length: count }, (_, slot) => this.#take(slot));
  }

  /** As `Random` starts. */
  #seed(slot: number, seed: number): void {
    this.#space.arrays.seeds.set([deriveSeed(seed, 0), deriveSeed(seed, 1), deriveSeed(seed, 2), 1], 4 * slot);
  }

  #take(slot: number): Tree {
    const { arrays, extraLength } = this.#space;
    const from = slot * this.#capacity;
    const to = from + arrays.lengths[2 * slot]!;
    return {
      rule: arrays.treeRule.slice(from, to),
      column: arrays.treeColumn.slice(from, to),
      child: arrays.treeChild.slice(from, to),
      value: arrays.treeValue.slice(from, to),
      extra: arrays.treeExtra.slice(slot * extraLength, slot * extraLength + arrays.lengths[2 * slot + 1]!),
    };
  }
}
