import { expect, test } from 'vitest';
import { Random } from '../../../../shared/base/random.ts';
import { DAY } from '../../../../shared/base/table/table.ts';
import { anomalySpec } from '../../../../shared/tasks/anomaly/recipe.ts';
import { training } from '../../../../shared/tasks/anomaly/training.ts';
import { listOf } from '../../../support/examples.ts';
import { detect } from './support.ts';

function rowsOf(length, make) {
  const random = new Random(1);
  return listOf(length, (row) => make(random, row));
}

const cents = (value) => Math.round(100 * value) / 100;
const numberIn = (text) => Number(text.replaceAll(',', ''));
const pair = (random) => ({ a: cents(50 + 5 * random.normal()), b: cents(random.next()) });

/** Counts the rows that "N% of rows … have LOW to HIGH" speaks of. */
function expectTrueOf(values, reason) {
  const [share, low, high] = reason
    .match(/(\d+)% of rows.* have (\S+) to (\S+)$/)
    .slice(1)
    .map(numberIn);
  expect(Math.floor((100 * values.filter((value) => value >= low && value <= high).length) / values.length)).toBe(
    share,
  );
}

test('a far value is told against the range that the rows really have, overall or in its group', () => {
  const rows = rowsOf(300, (random, row) => ({
    kind: row % 2 ? 'rent' : 'taxi',
    amount: cents((row % 2 ? 2000 : 30) * Math.exp(0.2 * random.normal())),
    age: 20 + random.int(50),
  }));
  rows[10].amount = 1900;
  rows[21].age = -999;
  const { flagged } = detect(rows);
  expect(flagged).toEqual({
    10: expect.stringMatching(/^amount 1,900, where \d+% of rows with kind "taxi" have/),
    21: expect.stringMatching(/^age -999, where \d+% of rows have/),
  });
  expectTrueOf(
    rows.filter(({ kind }) => kind === 'taxi').map(({ amount }) => amount),
    flagged[10],
  );
  expectTrueOf(
    rows.map(({ age }) => age),
    flagged[21],
  );
});

test('a product, a sum and a loose relation are each seen to break, with every cell in its usual range', () => {
  const rows = rowsOf(300, (random) => {
    const [quantity, price, post] = [1 + random.int(12), cents(5 + 40 * random.next()), cents(30 * random.next())];
    const height = Math.round(170 + 10 * random.normal());
    const weight = cents(height - 100 + 2 * random.normal());
    return {
      quantity,
      price,
      total: cents(quantity * price),
      post,
      due: cents(quantity * price + post),
      height,
      weight,
    };
  });
  Object.assign(rows[1], { quantity: 4, price: 20, total: 88, post: 2, due: 90 });
  Object.assign(rows[2], { quantity: 5, price: 20, total: 100, post: 15, due: 105 });
  Object.assign(rows[3], { height: 188, weight: 52 });
  const { flagged } = detect(rows);
  expect(flagged).toEqual({
    1: 'total 88, where quantity 4 and price 20 suggest about 80',
    2: expect.stringMatching(/^due 105, where total 100 and post 15 suggest about 115$/),
    3: expect.stringMatching(/^(height 188, where weight 52|weight 52, where height 188) suggests/),
  });
  // The rows were made with weight = height - 100, and 95% of normal errors of 2 lie within 3.9.
  const [low, high] = flagged[3]
    .match(/(\S+) to (\S+)$/)
    .slice(1)
    .map(Number);
  expect(Math.abs((low + high) / 2 - (flagged[3].startsWith('weight') ? 88 : 152))).toBeLessThan(1.5);
  expect(Math.abs((high - low) / 2 - 3.9)).toBeLessThan(1);
});

test('new rows are odd for an unseen level, a gap or a wrong delay, and not for being later', () => {
  const sent = (day, delay, rest = {}) => ({
    sent: new Date(Date.UTC(2024, 0, 1) + day * DAY),
    came: new Date(Date.UTC(2024, 0, 1) + (day + delay) * DAY),
    by: day % 2 ? 'air' : 'road',
    kg: 5 + (day % 9),
    ...rest,
  });
  // 1 January 2024 was a Monday.
  const { flagged, judge } = detect(
    rowsOf(300, (random) => sent(7 * random.int(50) + random.int(5), 1 + random.int(7))),
  );
  expect(flagged).toEqual({});
  const fresh = [
    sent(1400, 2),
    sent(700, 2, { by: 'rail' }),
    sent(700, 2, { kg: null }),
    sent(700, -200),
    sent(706, 2),
    sent(-7000, 2),
  ];
  expect(judge(fresh).flagged).toEqual({
    1: 'by "rail", unlike any of 300 rows',
    2: 'kg missing, unlike any of 300 rows',
    3: 'came -200 days after sent, where 100% of rows have 1 to 7',
    4: 'sent 2025-12-07 is on a Sunday, unlike any of 300 rows',
    5: expect.stringMatching(/sent 2004-11-01, where/),
  });
});

test('a few identical rows do not vouch for each other', () => {
  const rows = rowsOf(300, (random, row) => (row < 8 ? { a: 67, b: 1.4 } : pair(random)));
  const { flagged } = detect(rows);
  expect(Object.keys(flagged)).toEqual(listOf(8, String));
});

test('a share flags that many rows of a clean table, the highest first, and each gets a reason', () => {
  const rows = rowsOf(200, pair);
  expect(detect(rows).flagged).toEqual({});
  const { flagged, scores, result } = detect(rows, { share: 0.1 });
  const highest = [...scores.keys()].sort((a, b) => scores[b] - scores[a]).slice(0, 20);
  expect(Object.keys(flagged).map(Number)).toEqual(highest.sort((a, b) => a - b));
  expect(result.metrics).toMatchObject({ flagged: 20, flagged_share: 0.1 });
  for (const [row, reason] of Object.entries(flagged)) {
    const [, name, value] = reason.match(/\b([ab]) ([\d.]+)/);
    expect(Number(value)).toBe(rows[row][name]);
  }
});

test('the line is set by the rows and the sensitivity, or by the recipe', () => {
  const rows = rowsOf(100, pair);
  const lines = [{ sensitivity: 'high' }, {}, { sensitivity: 'low' }, { threshold: 1.5 }].map(
    (keys) => detect(rows, keys).model.threshold,
  );
  expect(lines).toEqual([2, 3.3, 5.5, 1.5]);
  expect(() => anomalySpec.parse({ task: 'anomaly', share: 0.1, threshold: 3 })).toThrow(/only one of/);
  expect(() => anomalySpec.parse({ task: 'anomaly', share: 5 })).toThrow(/write 1% as 0.01/);
});

test('identifiers and free text are left out with a reason, and a table of nothing else is refused', () => {
  const words = (row) => ({ ref: `R${row}`, note: `the parcel was left at door ${row} today` });
  const { selection, result } = detect(
    rowsOf(40, (random, row) => ({ ...words(row), ...pair(random) })),
    { exclude: ['b'] },
  );
  expect(result).toMatchObject({ columns: ['a'], id_column: 'ref' });
  expect(selection.leftOut.map(({ column }) => column)).toEqual(['ref', 'note', 'b']);
  expect(() => detect(listOf(40, words))).toThrow(/no column to learn from/);
  expect(() => detect(rowsOf(9, pair))).toThrow(/takes 10 rows/);
});

test.each([
  ['one date', (row) => ({ x: new Date(row * DAY) })],
  ['two values', (row) => ({ x: row % 2 === 0 })],
  ['a constant', () => ({ x: 5 })],
  ['an empty column', () => ({ x: null })],
  ['one value among gaps', (row) => ({ x: row === 3 ? 1 : null })],
  ['huge numbers', (row) => ({ x: (row % 7) * 2.5e307 * (row % 2 ? 1 : -1) })],
  ['tiny numbers', (row) => ({ x: (row % 7) * 1e-310 })],
])('a table of %s gets finite scores and no flag', (_, make) => {
  const { scores, flagged } = detect(listOf(30, make), { columns: ['x'] });
  expect(scores.filter((score) => !(score >= 0 && score < 3))).toEqual([]);
  expect(flagged).toEqual({});
});

test('short of time, it fits the quick model and leaves the pass over all rows out', () => {
  const { analysis } = detect(rowsOf(50, pair));
  const sampled = { ...analysis, totalRows: 1e6 };
  const kindsWith = (left) => {
    const finished = [];
    for (;;) {
      const [trial] = training.next(sampled, null, finished, { left });
      if (!trial) return finished.map(({ trial }) => trial.effort ?? trial.kind);
      finished.push({ trial, result: training.run(sampled, null, trial) });
    }
  };
  expect(kindsWith(1)).toEqual(['quick', 'score']);
  expect(kindsWith(1000)).toEqual(['normal', 'score', 'pass']);
});
