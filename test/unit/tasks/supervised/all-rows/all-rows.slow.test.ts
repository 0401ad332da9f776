import { isDeepStrictEqual } from 'node:util';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../../../shared/base/random.ts';
import { takeRows } from '../../../../../shared/base/table/table.ts';
import { predictRows } from '../../../../../shared/tasks/supervised/scoring.ts';
import { runSampled } from '../../../../support/run-sampled.ts';
import { tableOf } from '../../../../support/tables.ts';

const QUICK = {
  task: 'predict',
  target: 'y',
  models: ['boosting'],
  tuning: { effort: 0 },
  split: { random: true, test_share: 0.2 },
};
const NOISE = 0.3;
const fixed = new Random(0);
const EFFECTS = Array.from({ length: 3000 }, () => fixed.normal());

/** `row(random, number)` gives one row as an object. */
function generate(rows, seed, row) {
  const random = new Random(seed);
  const all = Array.from({ length: rows }, (_, n) => row(random, n));
  return tableOf(Object.fromEntries(Object.keys(all[0]).map((name) => [name, all.map((each) => each[name])])));
}

/** A wave, and an effect for each of 400 shops. */
function sale(random) {
  const [x, shop] = [6 * random.next(), random.int(400)];
  return { x, shop: `s${shop}`, y: Math.sin(x) + EFFECTS[shop] + NOISE * random.normal() };
}

const cells = (table, name) => table.columns.find((column) => column.name === name).values;
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const rmseOn = (model, table) =>
  Math.sqrt(mean(predictRows(model, table).map((value, row) => (value - cells(table, 'y')[row]) ** 2)));
const visitsOf = ({ finished }) => finished.map(({ trial }) => trial).filter(({ kind }) => kind === 'visit');
const run = (keys, table, options) => runSampled({ ...QUICK, ...keys }, table, { sample: 1500, ...options });

const [SALES, NEW] = [generate(16_000, 1, sale), generate(4000, 2, sale)];
const whole = await run({}, SALES);

test('all rows bring the error to the noise, which the sample cannot, and the stated score holds', async () => {
  // 40 rows a shop leave each effect an error of NOISE / √40, which adds 1.2%.
  expect(rmseOn(whole.model, NEW)).toBeLessThan(1.07 * NOISE);
  expect(rmseOn((await run({}, SALES, { rows: 1500 })).model, NEW)).toBeGreaterThan(1.3 * NOISE);
  const { low, high } = whole.result.intervals.rmse;
  expect(rmseOn(whole.model, NEW)).toSatisfy((rmse) => rmse > low && rmse < high);
  expect([whole.rows, whole.result.evaluation.rows]).toEqual([16_000, 16_000]);
  expect(whole.result.leaderboard[0]).toMatchObject({ model: 'boosting', all_rows: true });
  // A fifth of the sample is for testing, and a quarter of the remainder for validating.
  expect(whole.result.learning_curve.points.at(-1).rows).toBe(16_000 - 300 - 300);
});

test('in parts, even of a file that is sorted by its target, the error is within 2% of that in one', async () => {
  const order = Uint32Array.from(cells(SALES, 'y').keys()).sort((a, b) => cells(SALES, 'y')[a] - cells(SALES, 'y')[b]);
  const parted = await run({}, takeRows(SALES, order), { bytes: 6e5 });
  expect(new Set(visitsOf(parted).map(({ part }) => part)).size).toBeGreaterThanOrEqual(3);
  expect(parted.result.evaluation.rows).toBe(16_000);
  expect(rmseOn(parted.model, NEW)).toBeLessThan(1.02 * rmseOn(whole.model, NEW));
});

test('a step that runs twice changes nothing', async () => {
  const twice = async (_, step) => (await step()) && step();
  const [once, again] = [await run({}, SALES, { bytes: 6e5 }), await run({}, SALES, { bytes: 6e5, around: twice })];
  expect(isDeepStrictEqual([again.model, again.result, again.records], [once.model, once.result, once.records])).toBe(
    true,
  );
});

test('sample_rows above what a function holds is met exactly', async () => {
  const { rows, result } = await run({}, SALES, { rows: 5003 });
  expect([rows, result.evaluation.rows]).toEqual([5003, 5003]);
});

describe('rows that belong with the test rows are held back', () => {
  // In each table the target is noise of 1 to a model that has not seen a row's kin, and all but known to one that has.
  test('their copies', async () => {
    const copy = (_, n) => ({ x: n % 3000, code: `c${n % 3000}`, y: EFFECTS[n % 3000] });
    const { result } = await run({ columns: ['x', 'code'] }, generate(30_000, 1, copy), { sample: 3000 });
    expect(result.metrics.rmse).toBeGreaterThan(0.9);
  });

  test('their entities', async () => {
    const visit = (random, n) => ({ who: `p${n % 200}`, x: (n % 200) + random.next() / 2, y: EFFECTS[n % 200] });
    const { result } = await run({ split: { group: 'who' } }, generate(12_000, 1, visit));
    expect(result.metrics.rmse).toBeGreaterThan(0.7);
  });

  test('later times, which the saved model then learns', async () => {
    const level = (day) => (day < 85 ? 0 : 5);
    const day = (random, n) => {
      const { x, shop, y } = sale(random);
      return { day: n % 100, x, shop, y: y + level(n % 100) };
    };
    const keys = { split: { time: 'day', test_share: 0.2 }, columns: ['day', 'x', 'shop'] };
    const { result, model } = await run(keys, generate(16_000, 1, day));
    // Three quarters of the test days are 5 higher than any before.
    expect(result.metrics.rmse).toBeGreaterThan(4);
    expect(rmseOn(model, generate(2000, 2, day))).toBeLessThan(2 * NOISE);
  });

  test('and so are a category and a flag that only those times have', async () => {
    const late = (random, n) => {
      const [day, kind, flag] = [n % 100, random.int(n % 100 < 85 ? 2 : 3), n % 100 < 85 ? 0 : random.int(2)];
      return { day, kind: 'abc'[kind], flag, y: [0, 1, 6][kind] - 4 * flag + NOISE * random.normal() };
    };
    const keys = { split: { time: 'day', test_share: 0.2 }, columns: ['kind', 'flag'] };
    const { result, model } = await run(keys, generate(16_000, 1, late));
    expect(result.metrics.rmse).toBeGreaterThan(2);
    expect(rmseOn(model, generate(2000, 2, late))).toBeLessThan(2 * NOISE);
  });

  test('in each turn of a cross-validation', async () => {
    const { result, finished } = await run({ split: { folds: 3, random: true } }, SALES);
    expect(new Set(visitsOf({ finished }).map(({ split }) => split)).size).toBe(3);
    expect(result.metrics.rmse).toSatisfy((rmse) => rmse > 0.95 * NOISE && rmse < 1.15 * NOISE);
  });
});

test('classes, with one too rare for the sample', async () => {
  const labelled = (random, n) => {
    const { x, shop, y } = sale(random);
    return { x, shop, y: n === 1 ? 'odd' : y < -0.5 ? 'low' : y < 0.5 ? 'mid' : 'top' };
  };
  const { result, model } = await run({}, generate(16_000, 1, labelled));
  // A noise of 0.3 takes a row over one of two borders with a chance of about 2 × 0.3 × √(2 / π) × 0.3, or 14%.
  expect(result.metrics.accuracy).toBeGreaterThan(0.79);
  expect([model.labels, result.evaluation.rows]).toEqual([['low', 'mid', 'top'], 15_999]);
  expect(result.notes.join()).toContain('1 row has a class too rare to be in the sample');
});

test.each([{ loss: 'poisson' }, { log_target: 'mean' }])('an amount under %o keeps its mean', async (boosting) => {
  const amount = (random) => {
    const { x, shop, y } = sale(random);
    return { x, shop, y: Math.exp(y / 2) };
  };
  const { model, result } = await run({ tuning: { effort: 0, grid: { boosting } } }, generate(16_000, 1, amount));
  expect(result.blend[0].settings).toMatchObject(boosting);
  const fresh = generate(4000, 2, amount);
  expect(mean(predictRows(model, fresh)) / mean(cells(fresh, 'y'))).toBeCloseTo(1, 1);
  // The noise alone is 0.15 of a value, whose root mean square is 1.4.
  expect(rmseOn(model, fresh)).toBeLessThan(0.26);
});

describe('weights', () => {
  // Rows that weigh 3 lie 4 higher, so the weighted mean lies 3 higher.
  const weighed = (bad) => (random, n) => {
    const { x, shop, y } = sale(random);
    return { x, shop, w: n === bad ? -1 : [1, 3, 0][n % 3], y: y + [0, 4, 100][n % 3] };
  };

  test('count outside the sample too', async () => {
    const { model, result } = await run({ weight: 'w' }, generate(24_000, 1, weighed()), { sample: 3000 });
    expect(result.evaluation.rows).toBe(16_000);
    expect(mean(predictRows(model, NEW)) - mean(cells(NEW, 'y'))).toSatisfy((gap) => Math.abs(gap - 3) < 0.15);
  });

  test('are refused by their line there', async () => {
    await expect(run({ weight: 'w' }, generate(24_000, 1, weighed(20_001)))).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining('"w" is -1 on line 20003'),
    });
  });
});

describe('it keeps to a sample, and says why,', () => {
  test('when more parts no longer help', async () => {
    const step = (random) => {
      const [x, z] = [random.int(4), random.int(4)];
      return { x, z, y: 5 * ((x + z) % 2) + 3 * random.normal() };
    };
    const { rows, result } = await run({}, generate(120_000, 1, step), { sample: 10_000, bytes: 2e5, effort: 'quick' });
    expect(rows).toSatisfy((used) => used > 10_000 && used < 120_000);
    expect(result.notes[0]).toMatch(/^It stopped at [\d,]+ rows/);
  });

  test('when the recipe leaves boosting out', async () => {
    const { rows, result } = await run({ models: ['linear'] }, SALES);
    expect([rows, result.notes[0]]).toEqual([undefined, expect.stringMatching(/other 14,500 rows.*rules it out/)]);
  });

  test('when a step fails', async () => {
    const around = (trial, step) => (trial.kind === 'visit' ? Promise.reject(new Error('no room')) : step());
    const { rows, result } = await run({}, SALES, { around });
    expect([rows, result.evaluation.rows, result.notes[0]]).toEqual([
      undefined,
      1500,
      expect.stringContaining('no room'),
    ]);
  });
});
