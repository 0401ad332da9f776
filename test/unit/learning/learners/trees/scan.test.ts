import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../../../shared/base/random.ts';
import { binTable } from '../../../../../shared/learning/learners/trees/bins.ts';
import { listOf, matrixOf } from '../../../../support/examples.ts';
import { openKernel } from './kernel.ts';

const add = (bins) => bins.reduce(([weight, sum], bin) => [weight + bin[0], sum + bin[1]], [0, 0]);

/** The prefix of `bins` (weight, sum) that lowers the penalised loss most, by the textbook formula. */
function plainScan(bins, minWeight, l2, first, step) {
  const worth = ([weight, sum]) => (sum * sum) / (weight + l2);
  let best = { length: 0, gain: 0 };
  for (let length = first; length < bins.length; length += step) {
    const [left, right] = [add(bins.slice(0, length)), add(bins.slice(length))];
    const gain = worth(left) + worth(right) - worth(add(bins));
    if (gain > best.gain && Math.min(left[0], right[0]) >= minWeight) best = { length, gain, weight: left[0] };
  }
  return best;
}

// Without a penalty an offset changes no gain, so the plain scan is spared it.
test.each([
  [0, 0],
  [3, 0],
  [0, 1e9],
])('the scan finds the prefix that a plain search does: l2 %d, offset %d', (l2, offset) => {
  const { run, arrays } = openKernel(binTable(matrixOf([[0]])), 2, { l2 });
  const { single, order, totals } = arrays;
  const counts = fc.constantFrom(1, 2, 3, 17, 255, 256);
  const property = fc.property(fc.nat(), counts, fc.constantFrom(1, 9), (seed, count, minWeight) => {
    const random = new Random(seed);
    const bins = listOf(count, () => [1 + random.int(5), Math.round(1e4 * random.normal())]);
    const shifted = bins.map(([weight, sum]) => [weight, sum + weight * offset]);
    order.set(random.shuffle(random.sample(256, count)));
    for (const [i, bin] of shifted.entries()) single.set(bin, 2 * order[i]);
    totals.set(add(shifted));
    run.beginScan(totals.byteOffset, minWeight);
    const [first, step] = seed % 2 ? [1, 1] : [1 + random.int(9), 1 + random.int(9)];
    const expected = plainScan(bins, minWeight, l2, first, step);
    expect(run.scan(single.byteOffset, order.byteOffset, count, first, step)).toBe(expected.length);
    if (expected.length === 0) return;
    expect(run.leftWeight.value).toBe(expected.weight);
    expect(run.gain() / expected.gain).toBeCloseTo(1, 8);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
