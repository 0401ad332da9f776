import type { Random } from '../../../../base/random.ts';
import { type BinnedColumn, type BinnedTable, midpoint } from '../../trees/bins.ts';
import { CATEGORY, MISSING_LEFT, SPLIT } from '../../trees/tree.ts';
import type { Workspace } from './workspace.ts';

export interface SearchRules {
  /** How many columns are tried for each question, and how many thresholds in each. */
  tries: number;
  thresholds: number;
  l2: number;
}

export interface Question {
  column: number;
  rule: number;
  /** For a quantity, the largest value that goes left. */
  threshold: number;
}

/** Keeps a side without weight from dividing by zero. */
const LEAST_L2 = 1e-3;

/** Finds the one question that is best for all leaves together. */
export class QuestionFinder {
  readonly #table: BinnedTable;
  readonly #space: Workspace;
  readonly #rules: SearchRules;
  readonly #columns: Uint32Array;
  /** Those that were drawn for this question, but for rare flags. */
  readonly #others: Uint32Array;
  /** Per column: whether any value is missing, and the bin of its median or its commonest level. */
  readonly #gappy: Uint8Array;
  readonly #usual: Uint8Array;
  readonly #slots = new Uint32Array(4);

  // The best question so far: its column's map, and the slots that go left.
  #gain = 0;
  #column = -1;
  readonly #map = new Uint8Array(256);
  readonly #left = new Uint8Array(256);

  constructor(table: BinnedTable, space: Workspace, rules: SearchRules) {
    this.#table = table;
    this.#space = space;
    this.#rules = { ...rules, l2: Math.max(LEAST_L2, rules.l2) };
    this.#columns = Uint32Array.from(table.columns.keys());
    this.#others = new Uint32Array(rules.tries);
    this.#gappy = new Uint8Array(table.columns.length);
    this.#usual = new Uint8Array(table.columns.length);
    for (const [c, column] of table.columns.entries()) this.#survey(c, column);
  }

  /**
   * Searches the first `sampled` of the workspace's `rows` and `quads`, and writes the bins that go right to its
   * `right`. Gives nothing if no column that it tried gains.
   */
  find(leafCount: number, sampled: number, random: Random): Question | undefined {
    const columns = this.#columns;
    const { tries } = this.#rules;
    this.#gain = 0;
    this.#column = -1;
    let others = 0;
    for (let i = 0; i < tries; i++) {
      const drawn = i + random.int(columns.length - i);
      const column = columns[drawn]!;
      columns[drawn] = columns[i]!;
      columns[i] = column;
      if (this.#flagged(column) === 0) this.#others[others++] = column;
    }
    if (others < tries) this.#tryFlags(leafCount, sampled);
    for (let first = 0; first < others; first += 4) {
      const count = Math.min(4, others - first);
      const stride = this.#fill(first, count, leafCount, sampled, random);
      for (let j = 0; j < count; j++) this.#tryColumn(this.#others[first + j]!, j, stride, leafCount, random);
    }
    return this.#column < 0 ? undefined : this.#describe();
  }

  /** The rows of a rare flag, or 0 for any other column. */
  #flagged(c: number): number {
    return this.#space.flagStarts[c + 1]! - this.#space.flagStarts[c]!;
  }

  #tryFlags(leafCount: number, sampled: number): void {
    const { run, at, flagStarts } = this.#space;
    const { tries, l2 } = this.#rules;
    run.sumLeaves(at.rows, at.quads, sampled, at.leaves, leafCount, l2, at.histogram);
    for (let i = 0; i < tries; i++) {
      const c = this.#columns[i]!;
      const count = this.#flagged(c);
      if (count === 0) continue;
      const gain = run.scanFlag(
        at.flagRows + 4 * flagStarts[c]!,
        count,
        at.quadsByRow,
        at.leaves,
        leafCount,
        l2,
        at.histogram,
      );
      if (!(gain > this.#gain)) continue;
      this.#gain = gain;
      this.#column = c;
    }
    this.#map.set([0, 1, 2]);
    this.#left.fill(0)[0] = 1;
  }

  /** A bin's position runs from 0 to 1, half by its rank and half by its rows, so common values stand apart. */
  #survey(c: number, { bins, size, category }: BinnedColumn): void {
    const counts = new Uint32Array(size + 1);
    if (this.#flagged(c) > 0) counts.set([bins.length - this.#flagged(c), this.#flagged(c)]);
    else for (let row = 0; row < bins.length; row++) counts[bins[row]!]!++;
    const known = Math.max(1, bins.length - counts[size]!);
    this.#gappy[c] = +(counts[size]! > 0);
    for (let bin = 0, below = 0; bin < size; below += counts[bin++]!) {
      const position = (bin / size + (below + counts[bin]! / 2) / known) / 2;
      this.#space.arrays.positions[this.#table.offsets[c]! + bin] = position;
      if (category ? counts[bin]! > counts[this.#usual[c]!]! : 2 * below < known) this.#usual[c] = bin;
    }
  }

  /** Builds the histograms of up to four columns, and returns the bytes that a leaf takes. Missing values come last. */
  #fill(first: number, count: number, leafCount: number, sampled: number, random: Random): number {
    const { run, arrays, at, rows } = this.#space;
    const { maps, starts } = arrays;
    const { thresholds } = this.#rules;
    let stride = 0;
    for (let j = 0; j < 4; j++) {
      const c = this.#others[first + Math.min(j, count - 1)]!;
      const { size, category } = this.#table.columns[c]!;
      const coarse = !category && size > thresholds + 1;
      const known = coarse ? thresholds + 1 : size;
      if (coarse) {
        run.spread(
          at.positions + 4 * this.#table.offsets[c]!,
          size,
          thresholds,
          0.999 * random.next(),
          at.maps + 256 * j,
        );
      } else for (let bin = 0; bin < size; bin++) maps[256 * j + bin] = bin;
      maps[256 * j + size] = known;
      this.#slots[j] = known + this.#gappy[c]!;
      starts[j] = stride;
      stride += 16 * this.#slots[j]!;
    }
    arrays.histogram.fill(0, 0, (leafCount * stride) / 4);
    const bins = (j: number) => at.bins + rows * this.#others[first + Math.min(j, count - 1)]!;
    // biome-ignore format: one call of many addresses
    run.fillFour(bins(0), bins(1), bins(2), bins(3), at.maps, at.starts, stride, at.leaves, at.rows, at.quads, sampled, at.histogram);
    return stride;
  }

  /**
   * A category offers each level against the rest, and the prefixes of one random order. Ranking its levels on the
   * target measured worse. Missing values of a quantity are tried on each side.
   */
  #tryColumn(c: number, j: number, stride: number, leafCount: number, random: Random): void {
    const { order } = this.#space.arrays;
    const slots = this.#slots[j]!;
    const { category } = this.#table.columns[c]!;
    for (let slot = 0; slot < slots; slot++) order[slot] = slot;
    this.#scan(c, j, stride, leafCount, +category);
    if (category ? slots <= 3 : !this.#gappy[c]) return;
    if (category) random.shuffle(order.subarray(0, slots));
    else for (let slot = 0; slot < slots; slot++) order[slot] = (slot + slots - 1) % slots;
    this.#scan(c, j, stride, leafCount, 0);
  }

  #scan(c: number, j: number, stride: number, leafCount: number, alone: number): void {
    const { run, arrays, at } = this.#space;
    const { maps, order, starts, found } = arrays;
    const histogram = at.histogram + starts[j]!;
    const last = run.scan(
      histogram,
      stride,
      leafCount,
      at.order,
      this.#slots[j]!,
      alone,
      this.#rules.l2,
      at.scores,
      at.found,
    );
    if (found[0]! <= this.#gain) return;
    this.#gain = found[0]!;
    this.#column = c;
    const { size } = this.#table.columns[c]!;
    for (let bin = 0; bin <= size; bin++) this.#map[bin] = maps[256 * j + bin]!;
    this.#left.fill(0);
    for (let i = alone ? last : 0; i <= last; i++) this.#left[order[i]!] = 1;
  }

  /** If no training value is missing, later ones go the way of the column's usual value. */
  #describe(): Question {
    const column = this.#column;
    const { size, category, low, high } = this.#table.columns[column]!;
    const { right } = this.#space.arrays;
    // No threshold lies under every value, so missing values that stand alone go right.
    if (!category && !this.#left[this.#map[0]!]) this.#left.set(this.#left.map((left) => 1 - left));
    const missingLeft = this.#left[this.#map[this.#gappy[column] ? size : this.#usual[column]!]!]!;
    let cut = 0;
    right.fill(0);
    for (let bin = 0; bin <= size; bin++) {
      const left = bin < size ? this.#left[this.#map[bin]!]! : missingLeft;
      right[bin >> 5]! |= (1 - left) << bin;
      if (bin < size) cut += left;
    }
    const rule = SPLIT + (category ? CATEGORY : 0) + (missingLeft ? MISSING_LEFT : 0);
    if (category) return { column, rule, threshold: 0 };
    return { column, rule, threshold: cut === size ? Infinity : midpoint(high[cut - 1]!, low[cut]!) };
  }
}
