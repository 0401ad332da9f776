import { afterEach, expect, test, vi } from 'vitest';
import { allowThreads, Crew } from '../../../../../shared/base/kernels/threads.ts';
import { leafwiseBooster } from '../../../../../shared/learning/learners/boosting/leafwise.ts';
import { linkOf, lossFor } from '../../../../../shared/learning/learners/boosting/link.ts';
import { complete } from '../../../../../shared/learning/learners/boosting/settings.ts';
import { LEARNERS } from '../../../../../shared/learning/learners/learners.ts';
import { binTable } from '../../../../../shared/learning/learners/trees/bins.ts';
import { openWorkspace } from '../../../../../shared/learning/learners/trees/workspace.ts';
import { mixedExamples } from '../../../../support/examples.ts';

afterEach(() => {
  allowThreads(1);
  vi.restoreAllMocks();
});

const ROWS = 70_001;
const examples = new Map([0, 2, 3].map((classes) => [classes, mixedExamples(classes, ROWS, classes)]));
const bytesOf = ({ trees }) => Buffer.concat(trees.flatMap(Object.values).map(({ buffer }) => Buffer.from(buffer)));

test('a helper takes parts of the jobs on a table of this size', () => {
  allowThreads(2);
  const rules = { maxLeaves: 2, maxDepth: 1, minLeaf: 1, l2: 0, tries: 1, thresholds: 255, wholeWorth: Infinity };
  const space = openWorkspace(binTable(examples.get(0).x), { capacity: 5, width: 2, trees: 0, scoreCount: 1 }, rules);
  const { run, arrays, crew } = space;
  arrays.pairsByRow.fill(1);
  // Only the helper writes to its batch, which is the last of its arrays but one.
  const helped = () => arrays.helpers.subarray(arrays.batch.byteOffset - arrays.sides.byteOffset).includes(1);
  arrays.helpers.fill(0, arrays.batch.byteOffset - arrays.sides.byteOffset);
  while (!helped()) {
    crew.summon();
    run.beginOn(ROWS);
    const whole = run.buildWhole(0);
    // The first column's bins hold every row once.
    const bins = new Float64Array(arrays.pool.buffer, whole, 2 * 256);
    expect(bins.reduce((sum, value) => sum + value)).toBe(2 * ROWS);
  }
  space.release();
});

test.each([
  ['boosting', 0, { rounds: 40, max_leaves: 127 }],
  ['boosting', 2, { rounds: 40, row_share: 0.7, column_share: 0.5, thresholds: 8, smoothing: 5 }],
  ['boosting', 3, { rounds: 15 }],
  ['forest', 2, { trees: 14, max_leaves: 500 }],
  ['forest', 3, { trees: 14, max_leaves: 500 }],
  ['extra-trees', 0, { trees: 14 }],
])('%s with %i classes and %o gets the same bits on 1, 2 and 3 threads', (name, classes, settings) => {
  const summon = vi.spyOn(Crew.prototype, 'summon');
  const [alone, ...shared] = [1, 2, 3].map((threads) => {
    allowThreads(threads);
    const { model } = LEARNERS[name].fit(examples.get(classes), settings, { seed: 1 });
    expect(summon).toHaveLastReturnedWith(threads);
    return bytesOf(model);
  });
  expect(shared.map((bytes) => bytes.equals(alone))).toEqual([true, true]);
});

test('a fit takes up the threads of others as they finish, and gets the same trees', () => {
  const { x, y } = examples.get(2);
  const settings = complete({});
  const summon = vi.spyOn(Crew.prototype, 'summon');
  const [alone, joined] = [3, 1].map((later) => {
    const busy = new Int32Array(new SharedArrayBuffer(4)).fill(3);
    allowThreads(3, busy);
    const booster = leafwiseBooster(binTable(x), lossFor(y, settings, linkOf(y, settings)), settings, 1);
    const trees = booster.next(0);
    expect(summon).toHaveLastReturnedWith(1);
    busy[0] = later;
    for (let round = 1; round < 30; round++) trees.push(...booster.next(round));
    expect(summon).toHaveLastReturnedWith(3 / later);
    booster.close();
    return bytesOf({ trees });
  });
  expect(joined.equals(alone)).toBe(true);
});
