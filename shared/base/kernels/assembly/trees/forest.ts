// AssemblyScript: the trees of a forest, each on rows of its own drawing, and each on one thread in one stripe.

import { powerOfTwoAbove, rounderFor } from '../parts/gradients';
import { GROW_DRAWN, next, post } from './crew';
import { finishTree } from './finish';
import { beginTree, growTree } from './grow';
import { randomBelow, seedFrom } from './random';
import { clearLines, double, rangeOf, totalsOf, word } from './records';
import { countedWeights, counts, pairsByRow, rowCount, rows, seeds, targets, weights } from './state';

/** A weight of 1 as a whole number, where the total leaves room. */
const WEIGHT_UNIT: f64 = 65536;

/** Fills the first `trees` slots. */
export function growForest(trees: u32, draws: u32, bootstrap: bool): void {
  for (let slot = post(GROW_DRAWN, trees, draws, <f64>(<u32>bootstrap)); slot >= 0; slot = next())
    growDrawn(slot, draws, bootstrap);
}

export function growDrawn(slot: u32, draws: u32, bootstrap: bool): void {
  seedFrom(seeds + (slot << 4));
  drawCounts(draws, bootstrap);
  if (!countedWeights) weighCounts();
  beginTree(listRows());
  growTree();
  finishTree(slot);
}

function drawCounts(draws: u32, bootstrap: bool): void {
  const own = counts;
  const count = rowCount;
  clearLines(own, ((count + 15) >> 4) << 6);
  for (let row: u32 = 0; draws > 0; row++) {
    const at = own + ((bootstrap ? inline.always(randomBelow(count)) : row) << 2);
    const taken = bootstrap ? 1 : <u32>(inline.always(randomBelow(count - row)) < draws);
    store<u32>(at, load<u32>(at) + taken);
    draws -= taken;
  }
}

/** Multiplies draws by weights. They stay whole numbers, in a smaller unit, because leaves count classes in 32 bits. */
function weighCounts(): void {
  let total: f64 = 0;
  for (let row: u32 = 0; row < rowCount; row++) total += <f64>word(counts, row) * double(weights, row);
  const unit = min<f64>(WEIGHT_UNIT, 2147483648.0 / powerOfTwoAbove(total));
  for (let row: u32 = 0; row < rowCount; row++) {
    store<u32>(
      counts + (row << 2),
      word(counts, row) * <u32>max<f64>(1, floor<f64>(unit * double(weights, row) + 0.5)),
    );
  }
}

/** A row drawn several times is listed once, with that weight. Returns the number of rows listed. */
function listRows(): u32 {
  let magnitude: f64 = 0;
  for (let row: u32 = 0; row < rowCount; row++) magnitude += <f64>word(counts, row) * abs<f64>(double(targets, row));
  const rounder = rounderFor(magnitude);
  let total = f64x2.splat(0);
  let size: u32 = 0;
  for (let row: u32 = 0; row < rowCount; row++) {
    const count = <f64>word(counts, row);
    const pair = f64x2(count, count * (double(targets, row) + rounder - rounder));
    v128.store(pairsByRow + (row << 4), pair);
    total = f64x2.add(total, pair);
    store<u32>(rows + (size << 2), row);
    size += <u32>(word(counts, row) > 0);
  }
  v128.store(totalsOf(0), total);
  rangeOf(0, 0).from = 0;
  rangeOf(0, 0).to = size;
  return size;
}
