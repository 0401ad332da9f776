// AssemblyScript: splits of a quantity. `order` lists the `count` bins in which the node has rows.

import { randomBelow, randomShare } from './random';
import { columnAt, double, MISSING_LEFT, nodeAt, SPLIT } from './records';
import { leftSum, leftWeight, nodeWeight, scan } from './scan';
import { drawnThresholds, highs, lows, order, reordered, thresholds } from './state';

/** Missing values are tried on each side. A node that has none sends later ones the way of most of its rows. */
export function tryQuantity(node: u32, column: u32, histogram: usize, count: u32): void {
  const hasMissing = <u32>load<u8>(order + count - 1) === columnAt(column).size;
  let step: u32 = 1;
  let first: u32 = 1;
  if (count - 1 > thresholds) {
    step = (count - 2 + thresholds) / thresholds;
    first = drawnThresholds ? drawPrefix(column, count, hasMissing) : 1 + randomBelow(step);
  }
  const left = scan(histogram, order, count, first, step);
  if (left > 0) recordCut(node, column, order + left, !hasMissing && 2 * leftWeight > nodeWeight);
  if (!hasMissing || count === 2) return;
  store<u8>(reordered, load<u8>(order + count - 1));
  for (let i: u32 = 0; i < count; i += 16) v128.store(reordered + i, v128.load(order + i), 1);
  // A prefix of 1, missing values alone, is a split of the first scan.
  const withMissing = scan(histogram, reordered, count, first + 1, step);
  if (withMissing > 0) recordCut(node, column, reordered + withMissing, true);
}

/** How many of the node's bins lie under a drawn threshold. Now and then all do, which sets missing values apart. */
function drawPrefix(column: u32, count: u32, hasMissing: bool): u32 {
  const offset = columnAt(column).offset;
  const known = count - <u32>hasMissing;
  if (hasMissing && randomBelow(known) === 0) return known;
  const share = randomShare();
  const lowest = double(highs, offset + load<u8>(order));
  const threshold = (1 - share) * lowest + share * double(lows, offset + load<u8>(order + known - 1));
  let left: u32 = 1;
  while (left < known - 1 && double(lows, offset + load<u8>(order + left)) <= threshold) left++;
  return left;
}

/** `right` points into a list of bins, at the first that goes right. */
function recordCut(node: u32, column: u32, right: usize, missingLeft: bool): void {
  const own = nodeAt(node);
  own.column = column;
  own.rule = missingLeft ? SPLIT + MISSING_LEFT : SPLIT;
  own.cut = load<u8>(right - 1);
  own.firstRight = load<u8>(right);
  own.leftWeight = leftWeight;
  own.leftSum = leftSum;
}

/** As `midpoint` in bins.ts, between the two sides of a node's split. */
export function thresholdOf(node: u32): f64 {
  const own = nodeAt(node);
  const column = columnAt(own.column);
  if (<u32>own.firstRight === column.size) return Infinity;
  const low = double(highs, column.offset + own.cut);
  const high = double(lows, column.offset + own.firstRight);
  const middle = low / 2 + high / 2;
  return middle >= low && middle < high ? middle : low;
}

/** Moves the cut past the bins in which the node had no rows, as far as their middle is under its threshold. */
export function widenCut(node: u32): void {
  const own = nodeAt(node);
  const threshold = thresholdOf(node);
  const first = columnAt(own.column).offset;
  for (let bin = <u32>own.cut + 1; bin < <u32>own.firstRight; bin++) {
    if (double(lows, first + bin) / 2 + double(highs, first + bin) / 2 > threshold) return;
    own.cut = <u8>bin;
  }
}
