// AssemblyScript: writes out the tree just grown, as the arrays of a `Tree`.

import { nodeCount } from './grow';
import { thresholdOf } from './quantities';
import { CATEGORY, CLASS_COUNTS, columnAt, copyWords, double, levelsOf, nodeAt, totalsOf } from './records';
import {
  capacity,
  extraLength,
  l2,
  lengths,
  smoothing,
  treeChild,
  treeColumn,
  treeExtra,
  treeRule,
  treeValue,
  width,
} from './state';

export function finishTree(slot: u32): void {
  if (width === 2) findOutputs();
  const extra = treeExtra + ((slot * extraLength) << 2);
  let words: u32 = 0;
  for (let node: u32 = 0, at = slot * capacity; node < nodeCount; node++, at++) {
    const own = nodeAt(node);
    let rule = own.rule;
    let child = own.child;
    let value = <f64>words;
    if (child === 0 && width === 2) {
      rule = 0;
      value = own.output;
    } else if (child === 0) {
      rule = CLASS_COUNTS;
      child = listClasses(node, extra + (words << 2));
      words += 2 * child;
    } else if (rule & CATEGORY) {
      const count = (columnAt(own.column).size + 31) >> 5;
      store<u32>(extra + (words << 2), count);
      copyWords(extra + (words << 2) + 4, levelsOf(node), count);
      words += 1 + count;
    } else value = thresholdOf(node);
    store<u8>(treeRule + at, rule);
    store<i32>(treeColumn + (at << 2), own.child ? own.column : 0);
    store<u32>(treeChild + (at << 2), child);
    store<f64>(treeValue + (at << 3), value);
  }
  store<u32>(lengths + (slot << 3), nodeCount);
  store<u32>(lengths + (slot << 3), words, 4);
}

/** A node's output is its sum over its weight plus `l2`. With smoothing, it has a further weight at its parent's. */
function findOutputs(): void {
  const pull = (smoothing * load<f64>(totalsOf(0))) / <f64>nodeAt(0).size;
  nodeAt(0).output = double(totalsOf(0), 1) / (load<f64>(totalsOf(0)) + l2);
  for (let node: u32 = 0; node < nodeCount; node++) {
    const own = nodeAt(node);
    for (let side = own.child; side > 0 && side < own.child + 2; side++) {
      nodeAt(side).output = (double(totalsOf(side), 1) + pull * own.output) / (load<f64>(totalsOf(side)) + l2 + pull);
    }
  }
}

/** Writes pairs of class and count, and returns how many. */
function listClasses(node: u32, to: usize): u32 {
  let count: u32 = 0;
  for (let k: u32 = 1; k < width; k++) {
    const weight = double(totalsOf(node), k);
    if (weight <= 0) continue;
    store<u32>(to + (count << 3), k - 1);
    store<u32>(to + (count++ << 3), <u32>weight, 4);
  }
  return count;
}
