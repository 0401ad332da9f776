import type { Random } from '../../../base/random.ts';
import { type BinnedTable, MAX_BINS, midpoint } from './bins.ts';
import type { Histograms, Whole } from './histograms.ts';
import type { Nodes } from './nodes.ts';
import { Scan } from './scan.ts';
import { CATEGORY, MISSING_LEFT, SPLIT } from './tree.ts';

/** When levels are ranked, each is pulled towards the node's mean as if by this many more rows. */
const SMOOTHING_ROWS = 10;

/** With many classes, levels are ranked by their share of each of this many of the node's commonest classes. */
const RANKING_CLASSES = 3;

/** The rows from which a node's variance is estimated. */
const VARIANCE_ROWS = 1024;

/** On pure noise, the best division of a category gains about this many variances more with each further level. */
const LUCK_PER_LEVEL = 2 / Math.PI;

export interface SplitRules {
  l2: number;
  /**
   * How many thresholds of a quantity are tried, evenly spaced among the node's bins from a random start; all, if left
   * out. With 1, a category is divided at random too.
   */
  thresholds?: number;
  /** As 1 threshold, but drawn evenly between the node's least and greatest value. */
  drawnThresholds?: boolean;
}

/** Finds a node's best split and records it in `Nodes`. */
export class SplitFinder {
  readonly #table: BinnedTable;
  readonly #nodes: Nodes;
  readonly #histograms: Histograms;
  readonly #scan: Scan;
  readonly #tries: number;
  readonly #drawn: boolean;
  readonly #thresholds: number;
  readonly #columns: Uint32Array;
  readonly #order: Uint8Array;
  readonly #keys = new Float64Array(256);
  #variance = NaN;

  constructor(table: BinnedTable, nodes: Nodes, histograms: Histograms, tries: number, rules: SplitRules) {
    this.#drawn = rules.drawnThresholds ?? false;
    this.#thresholds = this.#drawn ? 1 : (rules.thresholds ?? MAX_BINS);
    this.#table = table;
    this.#nodes = nodes;
    this.#histograms = histograms;
    this.#tries = tries;
    this.#scan = new Scan(nodes.space, nodes.width, rules.l2);
    this.#order = nodes.space.arrays.reordered;
    this.#columns = new Uint32Array(table.columns.length);
  }

  /** Forgets earlier draws of columns, so that a tree depends on its own seed only. */
  reset(): void {
    for (let c = 0; c < this.#columns.length; c++) this.#columns[c] = c;
  }

  /** Tries `tries` random columns, and then more until one gives a split. Returns whether any did. */
  find(node: number, whole: Whole | undefined, minWeight: number, random: Random, shuffle: boolean): boolean {
    const scan = this.#scan;
    const columns = this.#columns;
    const nodes = this.#nodes;
    scan.begin(nodes.totals, node * nodes.width, minWeight);
    nodes.column[node] = -1;
    this.#variance = NaN;
    for (let i = 0; i < columns.length && (i < this.#tries || nodes.column[node]! < 0); i++) {
      const drawn = shuffle ? i + random.int(columns.length - i) : i;
      const column = columns[drawn]!;
      columns[drawn] = columns[i]!;
      columns[i] = column;
      if (whole && this.#histograms.isTooRare(column, whole, minWeight)) continue;
      const count = this.#histograms.open(node, column, whole);
      if (count > 1) {
        if (!this.#table.columns[column]!.category) this.#tryQuantity(node, column, count, random);
        else if (this.#thresholds === 1) this.#drawLevels(node, column, count, random);
        else this.#tryCategory(node, column, count);
      }
      this.#histograms.close(count, scan.places, scan.placeCount);
    }
    nodes.gain[node] = scan.gain();
    return nodes.column[node]! >= 0;
  }

  /** Missing values are tried on each side. A node that has none sends later ones the way of most of its rows. */
  #tryQuantity(node: number, column: number, count: number, random: Random): void {
    const { values, base, order } = this.#histograms;
    const scan = this.#scan;
    const hasMissing = order[count - 1] === this.#table.columns[column]!.size;
    const step = Math.ceil((count - 1) / this.#thresholds);
    const first =
      step === 1 ? 1 : this.#drawn ? this.#drawPrefix(column, count, hasMissing, random) : 1 + random.int(step);
    const left = scan.run(values, base, order, count, first, step);
    if (left > 0) {
      this.#recordCut(node, column, order[left - 1]!, order[left]!, !hasMissing && 2 * scan.leftWeight > scan.weight);
    }
    if (!hasMissing || count === 2) return;
    const rotated = this.#order;
    rotated[0] = order[count - 1]!;
    for (let i = 1; i < count; i++) rotated[i] = order[i - 1]!;
    // A prefix of 1, missing values alone, is a split of the first scan.
    const withMissing = scan.run(values, base, rotated, count, first + 1, step);
    if (withMissing > 0) this.#recordCut(node, column, rotated[withMissing - 1]!, rotated[withMissing]!, true);
  }

  /** How many of the node's bins lie under a drawn threshold. Now and then all do, which sets missing values apart. */
  #drawPrefix(column: number, count: number, hasMissing: boolean, random: Random): number {
    const { order } = this.#histograms;
    const { low, high } = this.#table.columns[column]!;
    const known = count - +hasMissing;
    if (hasMissing && random.int(known) === 0) return known;
    const share = random.next();
    const threshold = (1 - share) * high[order[0]!]! + share * low[order[known - 1]!]!;
    let left = 1;
    while (left < known - 1 && low[order[left]!]! <= threshold) left++;
    return left;
  }

  #recordCut(node: number, column: number, lastLeft: number, firstRight: number, missingLeft: boolean): void {
    const { size, low, high } = this.#table.columns[column]!;
    const nodes = this.#nodes;
    nodes.column[node] = column;
    nodes.rule[node] = missingLeft ? SPLIT + MISSING_LEFT : SPLIT;
    nodes.cut[node] = lastLeft;
    nodes.firstRight[node] = firstRight;
    nodes.threshold[node] = firstRight === size ? Infinity : midpoint(high[lastLeft]!, low[firstRight]!);
  }

  /**
   * Ranks the levels by their smoothed mean and tries each prefix. Ranking on the target makes any category look
   * useful, the more so the more levels it has, so the gain that noise alone would give is taken off.
   */
  #tryCategory(node: number, column: number, count: number): void {
    const { values, base } = this.#histograms;
    const scan = this.#scan;
    let ceiling = Infinity;
    for (let turn = 0; turn < (scan.placeCount > 2 && count > 2 ? RANKING_CLASSES : 1); turn++) {
      const k = scan.placeCount === 1 ? 0 : commonestBelow(scan.sums, scan.placeCount, ceiling);
      if (k < 0) return;
      ceiling = scan.sums[k]!;
      this.#rankLevels(node, count, k);
      const toBeat = scan.score;
      const left = scan.run(values, base, this.#order, count);
      if (left === 0) continue;
      if (count > 2) scan.score -= LUCK_PER_LEVEL * (count - 2) * this.#nodeVariance(node) * scan.weight;
      if (scan.score > toBeat) this.#recordLevels(node, column, left, count);
      else scan.score = toBeat;
    }
  }

  /** Tries one random division of the levels. */
  #drawLevels(node: number, column: number, count: number, random: Random): void {
    const { values, base, order } = this.#histograms;
    const shuffled = this.#order;
    for (let i = 0; i < count; i++) {
      const j = random.int(i + 1);
      shuffled[i] = shuffled[j]!;
      shuffled[j] = order[i]!;
    }
    const left = this.#scan.run(values, base, shuffled, count, 1 + random.int(count - 1), count);
    if (left > 0) this.#recordLevels(node, column, left, count);
  }

  #rankLevels(node: number, count: number, k: number): void {
    const { values, base, order } = this.#histograms;
    const { weight, sums, places } = this.#scan;
    const ranked = this.#order;
    const keys = this.#keys;
    const mean = sums[k]! / weight;
    const smoothing = (SMOOTHING_ROWS * weight) / this.#nodes.size(node);
    for (let i = 0; i < count; i++) {
      const at = base + order[i]! * this.#nodes.width;
      const key = (values[at + places[k]!]! - mean * values[at]!) / (values[at]! + smoothing);
      let j = i;
      for (; j > 0 && keys[j - 1]! > key; j--) {
        keys[j] = keys[j - 1]!;
        ranked[j] = ranked[j - 1]!;
      }
      keys[j] = key;
      ranked[j] = order[i]!;
    }
  }

  /** Levels that the node lacks go with missing values, and those go with most rows if the node has none. */
  #recordLevels(node: number, column: number, left: number, count: number): void {
    const ranked = this.#order;
    const nodes = this.#nodes;
    const missing = this.#table.columns[column]!.size;
    let missingLeft = 2 * this.#scan.leftWeight > this.#scan.weight;
    for (let i = 0; i < count; i++) if (ranked[i] === missing) missingLeft = i < left;
    nodes.column[node] = column;
    nodes.rule[node] = SPLIT + CATEGORY + (missingLeft ? MISSING_LEFT : 0);
    for (let word = 0; word < 8; word++) nodes.levels[node * 8 + word] = 0;
    for (let i = missingLeft ? left : 0; i < (missingLeft ? count : left); i++) {
      nodes.levels[node * 8 + (ranked[i]! >> 5)]! |= 1 << ranked[i]!;
    }
  }

  /** The variance of the node's sum (for classes, of the one ranked on) per unit of weight. */
  #nodeVariance(node: number): number {
    if (!Number.isNaN(this.#variance)) return this.#variance;
    const { rows, start, end, targets } = this.#nodes;
    const { weight, sums, placeCount } = this.#scan;
    const step = Math.ceil(this.#nodes.size(node) / VARIANCE_ROWS);
    let spread = 0;
    for (let k = 0; k < placeCount; k++) spread += (sums[k]! / weight) * (1 - sums[k]! / weight);
    spread /= Math.max(1, placeCount - 1);
    let squares = 0;
    let seen = 0;
    for (let i = start[node]!; i < end[node]!; i += step) {
      const w = targets.pairs[2 * rows[i]!]!;
      squares += targets.labels ? w * w * spread : (targets.pairs[2 * rows[i]! + 1]! - (w * sums[0]!) / weight) ** 2;
      seen += w;
    }
    this.#variance = squares / seen;
    return this.#variance;
  }
}

function commonestBelow(sums: Float64Array, count: number, ceiling: number): number {
  let best = -1;
  for (let k = 0; k < count; k++) if (sums[k]! < ceiling && (best < 0 || sums[k]! > sums[best]!)) best = k;
  return best;
}
