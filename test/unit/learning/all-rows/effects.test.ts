import { expect, test } from 'vitest';
import { Dictionary } from '../../../../shared/learning/all-rows/dictionary.ts';
import { effectsOf, LevelEffects } from '../../../../shared/learning/all-rows/effects.ts';

/** One step under squared loss, from scores that hold only the effects so far. */
function step(codes, y, before, own) {
  const effects = new LevelEffects(Int32Array.from(codes), 2, 1, Infinity, before, own);
  const scores = new Float64Array(y.length);
  effects.begin(scores);
  effects.step(0, Float64Array.from(y.flatMap((value, row) => [1, value - scores[row]])), scores);
  return { effects, scores };
}

test('an effect is a shrunken mean, and a training row gets that of the other rows', () => {
  // The noise is 20 / 4 = 5, and each value's sum is 4 in 2 rows: a pull of 5 × 2² / (4² − 5 × 2) = 10 / 3.
  const { effects, scores } = step([0, 0, 1, 1], [1, 3, -1, -3]);
  expect(effects.all.pulls[0]).toBeCloseTo(10 / 3, 12);
  expect([...effectsOf(effects.all, 0, Infinity)]).toEqual([expect.closeTo(0.75), expect.closeTo(-0.75)]);
  expect([...scores]).toEqual([9 / 13, 3 / 13, -9 / 13, -3 / 13].map((value) => expect.closeTo(value, 6)));
  expect([...effectsOf(effects.all, 0, 0.5)]).toEqual([0.5, -0.5]);
  effects.end(scores);
  expect([...scores]).toEqual([0, 0, 0, 0]);
});

test('values that differ no more than chance get no effect, and nor does a missing one', () => {
  expect([...step([0, 0, 1, 1], [3, -2, -3, 2]).scores]).toEqual(Array(4).fill(expect.closeTo(0, 12)));
  expect(step([0, 0, 1, 1, -1], [9, 9, -9, -9, 1]).scores[4]).toBe(0);
});

test("parts' sums add up, and a part that is visited again counts once", () => {
  const first = step([0, 0, 1], [4, 6, -5]).effects;
  const second = step([0, 1], [5, -7], first.all).effects;
  const both = [3, 15, 2, -12].map((value) => expect.closeTo(value, 5));
  expect([...second.all.sums]).toEqual(both);
  expect([...step([0, 0, 1], [4, 6, -5], second.all, first.own).effects.all.sums]).toEqual(both);
});

test('a dictionary gives one code to a value from any shard, until it is full', () => {
  const dictionary = new Dictionary(3, ['b']);
  const codes = Int32Array.of(2, 0, -1, 3, 4, 2);
  dictionary.recode(codes, ['b', 'unused', '__proto__', 'c', 'd']);
  expect([[...codes], dictionary.levels]).toEqual([
    [1, 0, -1, 2, -1, 1],
    ['b', '__proto__', 'c'],
  ]);
});
