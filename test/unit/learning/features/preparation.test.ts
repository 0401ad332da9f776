import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../../shared/base/random.ts';
import { correlation } from '../../../../shared/base/statistics.ts';
import { fitPreparation, prepareTraining } from '../../../../shared/learning/features/fit-preparation.ts';
import { applyPreparation } from '../../../../shared/learning/features/preparation.ts';
import { tableOf } from '../../../support/tables.ts';
import reference from './fixtures/preparation.json' with { type: 'json' };

/** The features of `fresh` by name, after fitting on `train`. */
function prepared(train, spec = {}, { form = 'dense', fresh = train, target = undefined } = {}) {
  const preparation = JSON.parse(JSON.stringify(fitPreparation(tableOf(train), spec, form, target)));
  const { columns } = applyPreparation(preparation, tableOf(fresh));
  return Object.fromEntries(preparation.features.map(({ name }, f) => [name, [...columns[f]]]));
}

const anyTarget = (rows) => ({ classes: 0, values: new Float64Array(rows).map((_, row) => row) });

describe('numbers', () => {
  test.each(reference.cases)('new rows are prepared as scikit-learn does with $spec', ({ spec, expected }) => {
    const { x } = prepared({ x: reference.train }, spec, { fresh: { x: reference.test } });
    expect(x).toEqual(expected.map((value) => expect.closeTo(value, 10)));
  });

  test('binary gaps get a constant while continuous ones get the mean', () => {
    const impute = [{ kind: 'binary', value: 0 }, { with: 'mean' }];
    expect(prepared({ flag: [1, 1, null], size: [1, 4, null] }, { impute, scale: 'none' })).toEqual({
      flag: [1, 1, 0],
      size: [1, 4, 2.5],
    });
  });

  test('a rule that names a column beats an earlier rule for all', () => {
    const impute = [{ value: 7 }, { columns: ['b'], value: 9 }];
    expect(prepared({ a: [2, null], b: [2, null] }, { impute, scale: 'none' })).toEqual({ a: [2, 7], b: [2, 9] });
  });

  test('rare binary columns and constant ones are dropped', () => {
    const table = { rare: [1, 0, 0, 0], common: [1, 1, 0, 0], size: [1, 2, 3, 4], fixed: [5, 5, 5, 5] };
    expect(Object.keys(prepared(table, { min_ones: 2 }))).toEqual(['common', 'size']);
  });

  test('0/1 columns are standardised only on request, and a rule for all does not cap them', () => {
    expect(prepared({ x: [0, 0, 0, 1] }, { cap: [{ percentile: 50 }] }).x).toEqual([0, 0, 0, 1]);
    expect(prepared({ x: [0, 1] }, { scale: 'standard' }).x).toEqual([-1, 1]);
  });

  test('a value other than 0 and 1 survives in a column that was binary in training', () => {
    expect(prepared({ x: [0, 1] }, {}, { fresh: { x: [1, 300, 0.5] } }).x).toEqual([1, 300, 0.5]);
  });

  test('trees get gaps and units as they are, and a linear model gets a flag for the gaps', () => {
    const table = { x: [10, null, 30] };
    expect(prepared(table, {}, { form: 'native' })).toEqual({ x: [10, NaN, 30] });
    expect(prepared(table, { scale: 'none' }, { target: anyTarget(3) })).toEqual({
      x: [10, 20, 30],
      'x is missing': [0, 1, 0],
    });
  });

  test('standardising is exact despite a huge offset or huge values', () => {
    expect(prepared({ x: [1e15, 1e15 + 2], y: [-1e308, 1e308] }, { impute: 'mean' })).toEqual({
      x: [-1, 1],
      y: [-1, 1],
    });
  });
});

describe('categories', () => {
  const sizes = { size: ['S', 'M', 'M', 'L', null] };

  test('one-hot columns match by text, and an unseen value sets none', () => {
    expect(prepared(sizes, {}, { fresh: { size: ['XL', 'S', null, 'A'] } })).toEqual({
      'size = M': [0, 0, 0, 0],
      'size = L': [0, 0, 0, 0],
      'size = S': [0, 1, 0, 0],
      'size is missing': [0, 0, 1, 0],
    });
  });

  test('ordinal codes follow the given order, or else frequency and then the alphabet', () => {
    const options = { form: 'native' };
    expect(prepared(sizes, { encode: [{ as: 'ordinal', order: ['S', 'M', 'L'] }] }, options).size).toEqual([
      0,
      1,
      1,
      2,
      NaN,
    ]);
    expect(prepared(sizes, { encode: 'ordinal' }, options).size).toEqual([2, 0, 0, 1, NaN]);
  });

  test('gaps can take the most frequent value or a new one', () => {
    expect(prepared(sizes, { impute: 'most_frequent' })['size = M']).toEqual([0, 1, 1, 0, 1]);
    expect(prepared(sizes, { impute: [{ value: 'none' }] })['size = none']).toEqual([0, 0, 0, 0, 1]);
  });

  test('a numeric code is one-hot encoded only when a rule names it', () => {
    const encode = [{ columns: ['zone'], as: 'one_hot' }, { as: 'one_hot' }];
    expect(Object.keys(prepared({ zone: [3, 7], size: [3, 7] }, { encode }))).toEqual(['zone = 3', 'zone = 7', 'size']);
  });

  test('rare and unseen values share one code for trees', () => {
    const fresh = { size: ['M', 'L', 'S', 'XL', null] };
    expect(prepared(sizes, { max_categories: 2 }, { form: 'native', fresh }).size).toEqual([0, 1, 2, 2, NaN]);
  });

  test('a many-valued category gets the mean of the target, pulled towards the overall mean', () => {
    // Mean squares are 32 within cities and 96 between. So cities vary by (96 - 32) / 2, and the pull is that of 1 row.
    const target = { classes: 0, values: Float64Array.of(16, 8, 4, -4, 4, -4) };
    const options = { target, fresh: { city: ['a', 'new'] } };
    const features = prepared({ city: [...'aabbcc'] }, { max_categories: 2, scale: 'none' }, options);
    expect(features['city (mean of the target)']).toEqual([expect.closeTo((24 + 4) / 3), 4]);
  });

  test('a many-valued category also gets how many other rows have its value', () => {
    const [train, spec, target] = [
      { city: [...'aaabbc'] },
      { max_categories: 2, scale: 'none' as const },
      anyTarget(6),
    ];
    const features = prepared(train, spec, { target, fresh: { city: ['a', 'new'] } });
    expect(features['city (how common)']).toEqual([expect.closeTo(Math.log(4)), 0]);
    expect([...prepareTraining(tableOf(train), spec, 'native', target).x.columns[2]]).toEqual(
      [3, 3, 3, 2, 2, 1].map(Math.log),
    );
  });

  test('training rows do not see their own target in that mean', () => {
    const random = new Random(1);
    const table = tableOf({ code: Array.from({ length: 2000 }, () => `c${random.int(700)}`) });
    const values = new Float64Array(2000).map(() => random.normal());
    const { x } = prepareTraining(table, {}, 'native', { classes: 0, values });
    expect(x.levels).toEqual([51, 0, 0]);
    expect(Math.abs(correlation(x.columns[1], values))).toBeLessThan(0.08);
  });

  test.each([
    [{ impute: [{ columns: ['size'], with: 'mean' }] }, /"size" holds categories, which have no mean/],
    [{ impute: [{ columns: ['n'], value: 'x' }] }, /"n" holds numbers/],
    [{ cap: [{ columns: ['size'], percentile: 99 }] }, /"size" holds categories, and only numbers can be capped/],
    [{ encode: [{ as: 'ordinal', order: ['S', 'M'] }] }, /the order for "size" lacks "L"/],
  ])('a rule that cannot apply is refused: %j', (spec, message) => {
    expect(() => prepared({ ...sizes, n: [1, 2, 3, 4, 5] }, spec)).toThrow(message);
  });
});

test('dates give their parts in UTC, also before 1970', () => {
  const at = [new Date('1969-07-20T20:17:00Z'), new Date('2024-02-29T06:00:00Z'), null];
  expect(prepared({ at }, { date_parts: ['year', 'month', 'day', 'weekday', 'hour'] }, { form: 'native' })).toEqual({
    'at year': [1969, 2024, NaN],
    'at month': [7, 2, NaN],
    'at day': [20, 29, NaN],
    'at weekday': [7, 4, NaN],
    'at hour': [20, 6, NaN],
  });
});

test('new rows with a missing column, or text for numbers, are refused by name', () => {
  expect(() => prepared({ age: [2, 3] }, {}, { fresh: { agee: [1] } })).toThrow(/no column "age"/);
  expect(() => prepared({ age: [2, 3] }, {}, { fresh: { age: ['old'] } })).toThrow(/"age" held numbers.*"old"/);
});

test('dense features are finite, and a row gets the same ones alone as in company', () => {
  const row = fc.record({
    n: fc.option(fc.oneof(fc.nat(1), fc.maxSafeInteger())),
    b: fc.option(fc.boolean()),
    c: fc.option(fc.constantFrom('a', 'b', '__proto__')),
  });
  const columnsOf = (rows) => ({ n: rows.map(({ n }) => n), b: rows.map(({ b }) => b), c: rows.map(({ c }) => c) });
  const rows = fc.array(row, { minLength: 1, maxLength: 20 });
  const property = fc.property(rows, rows, fc.constantFrom('none', 'standard', 'minmax'), (train, fresh, scale) => {
    const all = prepared(columnsOf(train), { scale }, { fresh: columnsOf(fresh) });
    const last = prepared(columnsOf(train), { scale }, { fresh: columnsOf(fresh.slice(-1)) });
    expect(Object.values(all).flat().every(Number.isFinite)).toBe(true);
    expect(Object.values(last).flat()).toEqual(Object.values(all).map((values) => values.at(-1)));
  });
  fc.assert(property, { seed: 1 });
});
