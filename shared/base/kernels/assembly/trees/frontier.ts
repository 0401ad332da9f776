// AssemblyScript: the leaves that could be split, as a binary heap with the greatest gain on top.
// An entry is 16 bytes: the gain, then the node.

import { heap } from './state';

export let frontierSize: u32 = 0;

function entry(i: u32): usize {
  return heap + (i << 4);
}

export function emptyFrontier(): void {
  frontierSize = 0;
}

export function push(node: u32, gain: f64): void {
  let i = frontierSize++;
  for (; i > 0 && load<f64>(entry((i - 1) >> 1)) < gain; i = (i - 1) >> 1)
    v128.store(entry(i), v128.load(entry((i - 1) >> 1)));
  store<f64>(entry(i), gain);
  store<u32>(entry(i), node, 8);
}

export function pop(): u32 {
  const top = load<u32>(heap, 8);
  const last = v128.load(entry(--frontierSize));
  let i: u32 = 0;
  for (let child: u32 = 1; child < frontierSize; child = 2 * i + 1) {
    if (child + 1 < frontierSize) child += <u32>(load<f64>(entry(child + 1)) > load<f64>(entry(child)));
    if (load<f64>(entry(child)) <= f64x2.extract_lane(last, 0)) break;
    v128.store(entry(i), v128.load(entry(child)));
    i = child;
  }
  v128.store(entry(i), last);
  return top;
}
