// AssemblyScript: grows a tree, always splitting the leaf that gains most.

import { drawLevels, forgetVariance, tryCategory } from './categories';
import { closeColumn, forgetGathered, histogramOf, isTooRare, openColumn, totalClasses } from './column';
import { beginNode, divide } from './divide';
import { emptyFrontier, frontierSize, pop, push } from './frontier';
import { tryQuantity } from './quantities';
import { randomBelow } from './random';
import { columnAt, double, nodeAt, rangeOf, totalsOf, word } from './records';
import { beginScan, gain, placeCount } from './scan';
import {
  columnCount,
  countedWeights,
  drawn,
  labelsByRow,
  maxDepth,
  maxLeaves,
  minLeaf,
  pairsByRow,
  rows,
  shuffle,
  stripes,
  thresholds,
  tries,
  width,
} from './state';
import { buildWhole, emptyPool, pays, release, subtract } from './whole';

/** A side with less weight than this has too little curvature for its output to be trusted. */
const LEAST_WEIGHT: f64 = 1e-3;

export let nodeCount: u32 = 0;

/** The root has its ranges, which hold `size` rows of positive weight, and unless leaves count classes its totals. */
export function beginTree(size: u32): void {
  emptyPool();
  emptyFrontier();
  forgetGathered();
  // Earlier draws are forgotten, so that a tree depends on its own seed only.
  for (let c: u32 = 0; c < columnCount; c++) store<u32>(drawn + (c << 2), c);
  beginNode(0, size, 0);
  nodeCount = 1;
  if (width > 2) totalClasses(0);
}

export function growTree(): void {
  if (canSplit(0)) consider(0, wholeIfWorthwhile(0));
  while (frontierSize > 0 && !isFull()) split(pop());
}

/** Only the smaller child's rows need be read: the larger's totals and histogram are the parent's less those. */
function split(parent: u32): void {
  const own = nodeAt(parent);
  const left = nodeCount;
  nodeCount += 2;
  divide(parent, left);
  const small = nodeAt(left).size <= nodeAt(left + 1).size ? left : left + 1;
  const large = 2 * left + 1 - small;
  if (width > 2) {
    totalClasses(small);
    totalRest(parent, small, large);
  } else {
    v128.store(totalsOf(left), f64x2(own.leftWeight, own.leftSum));
    totalRest(parent, left, left + 1);
  }

  const splitSmall = canSplit(small);
  const splitLarge = canSplit(large);
  const inherited = own.kept;
  const part: usize = inherited && splitLarge && pays(<f64>nodeAt(small).size, own.size) ? buildWhole(small) : 0;
  if (part) {
    subtract(inherited, part);
    if (splitSmall) consider(small, part);
    else release(part);
    consider(large, inherited);
    return;
  }
  release(inherited);
  if (splitSmall) consider(small, wholeIfWorthwhile(small));
  if (splitLarge) consider(large, wholeIfWorthwhile(large));
}

function totalRest(parent: u32, known: u32, rest: u32): void {
  for (let k: u32 = 0; k < width; k++) {
    store<f64>(totalsOf(rest) + (k << 3), double(totalsOf(parent), k) - double(totalsOf(known), k));
  }
}

/** Counts on subtraction to halve the cost further down. */
function wholeIfWorthwhile(node: u32): usize {
  const size = nodeAt(node).size;
  return pays(<f64>size / 2, size) ? buildWhole(node) : 0;
}

/** Tries `tries` random columns, and then more until one gives a split. If any does, the node joins the frontier. */
function consider(node: u32, whole: usize): void {
  const own = nodeAt(node);
  const least = minWeight(node);
  beginScan(totalsOf(node), least);
  forgetVariance();
  own.column = -1;
  for (let i: u32 = 0; i < columnCount && (i < tries || own.column < 0); i++) {
    const place = shuffle ? i + inline.always(randomBelow(columnCount - i)) : i;
    const column = word(drawn, place);
    store<u32>(drawn + (place << 2), word(drawn, i));
    store<u32>(drawn + (i << 2), column);
    if (!whole || !inline.always(isTooRare(column, whole, least))) tryColumn(node, column, whole);
  }
  own.kept = whole;
  if (own.column >= 0) push(node, gain());
  else release(whole);
}

function tryColumn(node: u32, column: u32, whole: usize): void {
  const count = openColumn(node, column, whole);
  if (count > 1) {
    const histogram = histogramOf(column, whole);
    if (!columnAt(column).category) tryQuantity(node, column, histogram, count);
    else if (thresholds === 1) drawLevels(node, column, histogram, count);
    else tryCategory(node, column, histogram, count);
  }
  if (!whole) closeColumn(count, placeCount);
}

function isFull(): bool {
  return nodeCount + 1 >= 2 * maxLeaves;
}

function canSplit(node: u32): bool {
  if (isFull() || nodeAt(node).depth >= maxDepth) return false;
  return load<f64>(totalsOf(node)) >= 2 * minWeight(node) && !isPure(node);
}

function minWeight(node: u32): f64 {
  if (countedWeights) return minLeaf;
  const perRow = load<f64>(totalsOf(node)) / <f64>nodeAt(node).size;
  // Just over one row fewer, so that `minLeaf` rows of equal weight pass, and a `minLeaf` of 1 bars nothing.
  return max<f64>(LEAST_WEIGHT, (minLeaf - 1) * (1 + 1e-9) * perRow);
}

/** Whether all of a node's rows have the same target. For most nodes the second row settles it. */
function isPure(node: u32): bool {
  let first: f64 = 0;
  let seen = false;
  for (let stripe: u32 = 0; stripe < stripes; stripe++) {
    const range = rangeOf(node, stripe);
    for (let i = range.from; i < range.to; i++) {
      const row = word(rows, i);
      const target =
        width > 2 ? <f64>word(labelsByRow, row) : double(pairsByRow, 2 * row + 1) / double(pairsByRow, 2 * row);
      if (seen && target !== first) return false;
      first = target;
      seen = true;
    }
  }
  return true;
}
