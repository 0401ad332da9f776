import { expect, test } from 'vitest';
import { scoring } from '../../../../../shared/tasks/supervised/scoring.ts';
import { tableOf } from '../../../../support/tables.ts';
import { analyse, generate } from '../analyse.ts';

const at = (model, x) => scoring.rows.score(model, tableOf({ x: [x] }));

test('heavy rows decide the fit and the scores, and their column is no feature', () => {
  // Nine tenths of the weight lies on the line y = x + 10, and the rest on y = x.
  const table = generate(400, (r, i) => {
    const x = r.normal();
    return { x, w: i % 2 ? 9 : 1, y: x + 10 * (i % 2) };
  });
  const { model, result, selection } = analyse(table, { weight: 'w' });
  expect(at(model, 0)[0].values[0]).toBeCloseTo(9, 0);
  // The root of 0.9 × 1² + 0.1 × 9².
  expect(result.metrics.rmse).toBeCloseTo(3, 0);
  expect(selection.leftOut).toEqual([{ column: 'w', reason: 'it weighs the rows' }]);
});

test('rows that weigh nothing are counted, and a bad weight is refused', () => {
  const weighing = (first) => generate(40, (r, i) => ({ x: r.normal(), w: i === 2 ? first : 1 + i, y: r.normal() }));
  expect(analyse(weighing(0), { weight: 'w' }).result).toMatchObject({
    evaluation: { rows: 39 },
    notes: expect.arrayContaining(['1 row with a weight of 0 took no part in training or testing.']),
  });
  expect(() => analyse(weighing(-1), { weight: 'w' })).toThrow('weight: "w" is -1 in row 3.');
  expect(() => analyse(weighing(null), { weight: 'w' })).toThrow('weight: "w" is missing in row 3.');
});

test.each([
  ['balanced', 0.5],
  [{ rare: 3 }, 0.25],
])('class weights of %j raise a tenth to %d', (weights, share) => {
  const table = generate(500, (r, i) => ({ x: r.normal(), y: i % 10 ? 'usual' : 'rare' }));
  const { model } = analyse(table, { class_weights: weights });
  expect(at(model, 0)[1]).toMatchObject({ name: 'probability_rare', values: { 0: expect.closeTo(share, 1) } });
});

test('a metric that the target does not allow is refused', () => {
  const table = generate(40, (r, i) => ({ x: r.normal(), y: i - 1 }));
  expect(() => analyse(table, { tuning: { metric: 'mape' } })).toThrow(
    'mape cannot judge "y", which is 0 in some rows',
  );
  expect(() => analyse(table, { tuning: { metric: 'rmsle' } })).toThrow('which is negative in some rows');
});

test('extra trees follow the heavy rows, although their usual leaves hold one row', () => {
  const table = generate(600, (r, i) => {
    const x = r.normal();
    return { x, w: i % 2 ? 100 : 1, y: i % 2 ? x : -x };
  });
  const keys = { models: ['extra-trees'], weight: 'w', tuning: { effort: 0 }, split: { test_share: 0.3 } };
  // Following the heavy rows alone leaves 4 / 101 of the weighted variance, and ignoring weights all of it.
  expect(analyse(table, keys).result.metrics.r2).toBeGreaterThan(0.8);
});
