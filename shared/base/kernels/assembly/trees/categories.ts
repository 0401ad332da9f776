// AssemblyScript: splits of a category. `order` lists the `count` levels in which the node has rows.

import { randomBelow } from './random';
import { CATEGORY, columnAt, double, levelsOf, MISSING_LEFT, nodeAt, rangeOf, SPLIT, word } from './records';
import { leftSum, leftWeight, nodeWeight, placeCount, scan, score, setScore } from './scan';
import { keys, order, pairsByRow, places, reordered, rows, stripes, sums, width } from './state';

/** When levels are ranked, each is pulled towards the node's mean as if by this many more rows. */
const SMOOTHING_ROWS: f64 = 10;
/** With many classes, levels are ranked by their share of each of this many of the node's commonest classes. */
const RANKING_CLASSES = 3;
/** The rows from which a node's variance is estimated. */
const VARIANCE_ROWS = 1024;
/** On pure noise, the best division of a category gains about this many variances more with each further level. */
const LUCK_PER_LEVEL: f64 = 2 / Math.PI;

let variance: f64 = -1;

export function forgetVariance(): void {
  variance = -1;
}

/**
 * Ranks the levels by their smoothed mean and tries each prefix. Ranking on the target makes any category look
 * useful, the more so the more levels it has, so the gain that noise alone would give is taken off.
 */
export function tryCategory(node: u32, column: u32, histogram: usize, count: u32): void {
  let ceiling: f64 = Infinity;
  const turns = placeCount > 2 && count > 2 ? RANKING_CLASSES : 1;
  for (let turn = 0; turn < turns; turn++) {
    const k = placeCount === 1 ? 0 : commonestBelow(ceiling);
    if (k < 0) return;
    ceiling = double(sums, k);
    rankLevels(node, histogram, count, k);
    const toBeat = score;
    const left = scan(histogram, reordered, count, 1, 1);
    if (left === 0) continue;
    if (count > 2) {
      if (variance < 0) variance = varianceOf(node);
      setScore(score - LUCK_PER_LEVEL * <f64>(count - 2) * variance * nodeWeight);
    }
    if (score > toBeat) recordLevels(node, column, left, count);
    else setScore(toBeat);
  }
}

/** Tries one random division of the levels. */
export function drawLevels(node: u32, column: u32, histogram: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const other = reordered + randomBelow(i + 1);
    store<u8>(reordered + i, load<u8>(other));
    store<u8>(other, load<u8>(order + i));
  }
  const left = scan(histogram, reordered, count, 1 + randomBelow(count - 1), count);
  if (left > 0) recordLevels(node, column, left, count);
}

function commonestBelow(ceiling: f64): i32 {
  let best = -1;
  for (let k: u32 = 0; k < placeCount; k++) {
    if (double(sums, k) < ceiling && (best < 0 || double(sums, k) > double(sums, best))) best = k;
  }
  return best;
}

function rankLevels(node: u32, histogram: usize, count: u32, k: u32): void {
  const ranked = reordered;
  const sorted = keys;
  const mean = double(sums, k) / nodeWeight;
  const smoothing = (SMOOTHING_ROWS * nodeWeight) / <f64>nodeAt(node).size;
  for (let i: u32 = 0; i < count; i++) {
    const level = load<u8>(order + i);
    const at = histogram + <u32>level * (width << 3);
    const key = (load<f64>(at + word(places, k)) - mean * load<f64>(at)) / (load<f64>(at) + smoothing);
    let j = i;
    for (; j > 0 && double(sorted, j - 1) > key; j--) {
      store<f64>(sorted + (j << 3), double(sorted, j - 1));
      store<u8>(ranked + j, load<u8>(ranked + j - 1));
    }
    store<f64>(sorted + (j << 3), key);
    store<u8>(ranked + j, level);
  }
}

/** Levels that the node lacks go with missing values, and those go with most rows if the node has none. */
function recordLevels(node: u32, column: u32, left: u32, count: u32): void {
  let missingLeft = 2 * leftWeight > nodeWeight;
  for (let i: u32 = 0; i < count; i++)
    if (<u32>load<u8>(reordered + i) === columnAt(column).size) missingLeft = i < left;
  const own = nodeAt(node);
  own.column = column;
  own.rule = SPLIT + CATEGORY + (missingLeft ? MISSING_LEFT : 0);
  own.leftWeight = leftWeight;
  own.leftSum = leftSum;
  const levels = levelsOf(node);
  v128.store(levels, i32x4.splat(0));
  v128.store(levels, i32x4.splat(0), 16);
  const end = missingLeft ? count : left;
  for (let i = missingLeft ? left : 0; i < end; i++) {
    const level = <u32>load<u8>(reordered + i);
    store<u32>(levels + ((level >> 5) << 2), word(levels, level >> 5) | (1 << level));
  }
}

/** The variance of the node's sum (for classes, of the one ranked on) per unit of weight. */
function varianceOf(node: u32): f64 {
  const step = (nodeAt(node).size + VARIANCE_ROWS - 1) / VARIANCE_ROWS;
  let spread: f64 = 0;
  for (let k: u32 = 0; k < placeCount; k++)
    spread += (double(sums, k) / nodeWeight) * (1 - double(sums, k) / nodeWeight);
  spread /= <f64>max<u32>(1, placeCount - 1);
  let squares: f64 = 0;
  let seen: f64 = 0;
  for (let stripe: u32 = 0, i: u32 = 0; stripe < stripes; stripe++) {
    const range = rangeOf(node, stripe);
    for (i += range.from; i < range.to; i += step) {
      const pair = pairsByRow + (word(rows, i) << 4);
      const weight = load<f64>(pair);
      const error = load<f64>(pair, 8) - (weight * load<f64>(sums)) / nodeWeight;
      squares += width > 2 ? weight * weight * spread : error * error;
      seen += weight;
    }
    i -= range.to;
  }
  return squares / seen;
}
