// AssemblyScript: the state of one node's search for a split, and the scan over a column's bins that advances it.
//
// With side weights `a` and `b` (each including l2) and a left sum `s` out of `S`, a split lowers the loss by
// `(s (a + b) - S a)² / (a b (a + b))`, less a term that is the same for all of the node's splits. This form never
// subtracts large squares, so it stays accurate however far the node's mean is from zero. Summed over classes, it
// is the fall in Gini impurity.

import { double, word } from './records';
import { l2, leftSums, places, sums, width } from './state';

/** Raises the bar a little above each new best, so that of equal splits the first wins, not the luckiest in rounding. */
const TIE: f64 = 1 + 1e-12;

/** The score to beat: the expression above without its constant last factor. */
export let score: f64 = 0;
/** What is on the left of the last split that beat it. */
export let leftWeight: f64 = 0;
export let leftSum: f64 = 0;
export let nodeWeight: f64 = 0;
/** How many of `places` and `sums` are in use: 1, or one for each class that the node has. */
export let placeCount: u32 = 0;
let least: f64 = 0;

/** Only a split that lowers the loss can beat the first score. */
export function beginScan(totals: usize, minWeight: f64): void {
  nodeWeight = load<f64>(totals);
  least = minWeight;
  placeCount = 0;
  for (let k: u32 = 1; k < width; k++) {
    if (width > 2 && double(totals, k) === 0) continue;
    store<u32>(places + (placeCount << 2), k << 3);
    store<f64>(sums + (placeCount++ << 3), double(totals, k));
  }
  score = breakEven();
}

export function setScore(value: f64): void {
  score = value;
}

/** How much the best split so far lowers the loss. */
export function gain(): f64 {
  return (score - breakEven()) / (nodeWeight + 2 * l2);
}

/** Two leaves are penalised twice, so with l2 a split has this much to make up. */
function breakEven(): f64 {
  return (load<f64>(sums) * load<f64>(sums) * l2) / (nodeWeight + l2);
}

/**
 * Tries prefixes of the `count` bins in `order` as the left side: that of length `first`, and each `step`th after it.
 * Returns the best one's length, or 0 if none beats the score.
 */
export function scan(histogram: usize, order: usize, count: u32, first: u32, step: u32): u32 {
  if (width > 2) return scanClasses(histogram, order, count, first, step);
  const penalty = l2;
  const total = load<f64>(sums);
  const both = nodeWeight + 2 * penalty;
  let toBeat = score;
  let best: u32 = 0;
  let left = f64x2.splat(0);
  for (let i: u32 = 0; first < count; first += step) {
    do left = f64x2.add(left, v128.load(histogram + ((<u32>load<u8>(order + i)) << 4)));
    while (++i < first);
    const weight = f64x2.extract_lane(left, 0);
    const sum = f64x2.extract_lane(left, 1);
    const a = weight + penalty;
    const gap = sum * both - total * a;
    const product = a * (both - a);
    // Multiplying out spares a division for every bin but the few that improve on the best.
    if (gap * gap > toBeat * product && weight >= least && weight <= nodeWeight - least) {
      toBeat = (TIE * gap * gap) / product;
      best = i;
      leftWeight = weight;
      leftSum = sum;
    }
  }
  score = toBeat;
  return best;
}

function scanClasses(histogram: usize, order: usize, count: u32, first: u32, step: u32): u32 {
  const both = nodeWeight;
  const left = leftSums;
  const offsets = places;
  const totals = sums;
  const classes = placeCount;
  for (let k: u32 = 0; k < classes; k++) store<f64>(left + (k << 3), 0);
  let best: u32 = 0;
  let weight: f64 = 0;
  for (let i: u32 = 1; first < count; i++) {
    const at = histogram + <u32>load<u8>(order + i - 1) * (width << 3);
    weight += load<f64>(at);
    if (i < first) {
      for (let k: u32 = 0; k < classes; k++)
        store<f64>(left + (k << 3), double(left, k) + load<f64>(at + word(offsets, k)));
      continue;
    }
    first += step;
    let squares: f64 = 0;
    for (let k: u32 = 0; k < classes; k++) {
      const sum = double(left, k) + load<f64>(at + word(offsets, k));
      const gap = sum * both - double(totals, k) * weight;
      store<f64>(left + (k << 3), sum);
      squares += gap * gap;
    }
    const product = weight * (both - weight);
    if (squares > score * product && weight >= least && both - weight >= least) {
      score = (TIE * squares) / product;
      best = i;
      leftWeight = weight;
    }
  }
  return best;
}
