// AssemblyScript: one tree of boosting, from its gradients to the scores that it corrects, stripe by stripe.

import { fillLogistic, fillResiduals, measureResiduals, rounderFor } from '../parts/gradients';
import { ADD_LEAVES, AIM_LOGISTIC, AIM_SQUARED, BEGIN, firstStripe, MEASURE, next, partsFor, post } from './crew';
import { divideStripes } from './divide';
import { beginTree, nodeCount } from './grow';
import { widenCut } from './quantities';
import { randomBelow, seedFrom } from './random';
import { CATEGORY, copyWords, double, nodeAt, rangeOf, totalsOf } from './records';
import {
  pairsByRow,
  rowCount,
  rows,
  scoreCount,
  scores,
  seeds,
  spare,
  stripeRows,
  stripeSums,
  stripes,
  targets,
  treeValue,
} from './state';

function rowOf(stripe: u32): u32 {
  return min<u32>(rowCount, stripe * stripeRows);
}

/** Writes `pairsByRow` from `targets` and `scores`. */
export function aim(logistic: bool): void {
  const parts = partsFor(rowCount);
  let bound = <f64>rowCount;
  if (!logistic) {
    for (let part = post(MEASURE, parts, 0, 0); part >= 0; part = next()) measurePart(part);
    bound = 0;
    for (let part: u32 = 0; part < parts; part++) bound += double(stripeSums, part);
  }
  const rounder = rounderFor(bound);
  const job = logistic ? AIM_LOGISTIC : AIM_SQUARED;
  for (let part = post(job, parts, 0, rounder); part >= 0; part = next()) aimPart(part, logistic, rounder);
}

export function measurePart(part: u32): void {
  const from = rowOf(firstStripe(part));
  const count = rowOf(firstStripe(part + 1)) - from;
  store<f64>(stripeSums + (part << 3), measureResiduals(targets + (from << 3), scores + (from << 3), count));
}

export function aimPart(part: u32, logistic: bool, rounder: f64): void {
  const from = rowOf(firstStripe(part));
  const count = rowOf(firstStripe(part + 1)) - from;
  if (logistic) fillLogistic(targets + (from << 3), scores + (from << 3), count, rounder, pairsByRow + (from << 4));
  else fillResiduals(targets + (from << 3), scores + (from << 3), count, rounder, pairsByRow + (from << 4));
}

/** Gives the root `size` random rows. */
export function beginOn(size: u32): void {
  seedFrom(seeds);
  const all = size === rowCount;
  if (!all) drawRows(size);
  for (let part = post(BEGIN, partsFor(rowCount), <u32>all, 0); part >= 0; part = next()) beginPart(part, all);
  let total = f64x2.splat(0);
  for (let stripe: u32 = 0; stripe < stripes; stripe++) total = f64x2.add(total, v128.load(stripeSums + (stripe << 4)));
  v128.store(totalsOf(0), total);
  beginTree(size);
}

/** In each stripe, the rows that are drawn come first and the others after them. */
function drawRows(wanted: u32): void {
  const count = rowCount;
  for (let stripe: u32 = 0; stripe < stripes; stripe++) {
    const end = rowOf(stripe + 1);
    let inside = rows + (rowOf(stripe) << 2);
    let outside = spare;
    for (let row = rowOf(stripe); row < end; row++) {
      const taken = <u32>(inline.always(randomBelow(count - row)) < wanted);
      store<u32>(inside, row);
      store<u32>(outside, row);
      wanted -= taken;
      inside += taken << 2;
      outside += (taken ^ 1) << 2;
    }
    copyWords(inside, spare, <u32>(outside - spare) >> 2);
    rangeOf(0, stripe).to = <u32>(inside - rows) >> 2;
  }
}

export function beginPart(part: u32, all: bool): void {
  const byRow = pairsByRow;
  for (let stripe = firstStripe(part); stripe < firstStripe(part + 1); stripe++) {
    const range = rangeOf(0, stripe);
    range.from = rowOf(stripe);
    if (all) range.to = rowOf(stripe + 1);
    let total = f64x2.splat(0);
    for (let row = range.from, at = rows + (row << 2), end = rows + (range.to << 2); at < end; at += 4, row++) {
      if (all) store<u32>(at, row);
      total = f64x2.add(total, v128.load(byRow + ((all ? row : load<u32>(at)) << 4)));
    }
    v128.store(stripeSums + (stripe << 4), total);
  }
}

/** Adds the leaves' `treeValue` to one place of every row's scores. It uses up the ranges, so it can be done once. */
export function addLeaves(place: u32): void {
  for (let node: u32 = 0; node < nodeCount; node++) {
    if (nodeAt(node).child && !(nodeAt(node).rule & CATEGORY)) widenCut(node);
  }
  const count = nodeCount;
  for (let part = post(ADD_LEAVES, partsFor(rowCount), place, <f64>count); part >= 0; part = next())
    addPart(part, place, count);
}

export function addPart(part: u32, place: u32, count: u32): void {
  for (let stripe = firstStripe(part); stripe < firstStripe(part + 1); stripe++) {
    addStripe(stripe, place, count);
    // The rows that the tree was not grown on are sent down it by their bins.
    const root = rangeOf(0, stripe);
    root.from = root.to;
    root.to = rowOf(stripe + 1);
    if (root.from === root.to) continue;
    for (let node: u32 = 0; node < count; node++) if (nodeAt(node).child) divideStripes(node, stripe, stripe + 1);
    addStripe(stripe, place, count);
  }
}

function addStripe(stripe: u32, place: u32, count: u32): void {
  const first = scores + (place << 3);
  const stride = scoreCount << 3;
  for (let node: u32 = 0; node < count; node++) {
    if (nodeAt(node).child) continue;
    const value = double(treeValue, node);
    const range = rangeOf(node, stripe);
    for (let at = rows + (range.from << 2), end = rows + (range.to << 2); at < end; at += 4) {
      const score = first + load<u32>(at) * stride;
      store<f64>(score, load<f64>(score) + value);
    }
  }
}
