import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../../../shared/base/random.ts';
import { binsOf, binTable, findEdges, midpoint } from '../../../../../shared/learning/learners/trees/bins.ts';
import { listOf, matrixOf } from '../../../../support/examples.ts';

const binned = (values) => binTable(matrixOf([values])).columns[0];

function counts({ bins, size }) {
  const rows = new Array(size).fill(0);
  for (const bin of bins) rows[bin]++;
  return rows;
}

test('a value’s bin is its rank, for up to 255 different values of any size', () => {
  const property = fc.property(fc.array(fc.double(), { minLength: 1, maxLength: 255, size: 'max' }), (values) => {
    const distinct = [...new Set(values.filter((value) => !Number.isNaN(value)))].sort((a, b) => a - b);
    const { bins, size } = binned(values);
    expect([...bins]).toEqual(values.map((value) => (Number.isNaN(value) ? size : distinct.indexOf(value))));
  });
  fc.assert(property, { seed: 1 });
});

test('a midpoint parts any two numbers', () => {
  const number = fc.double({ noNaN: true });
  const property = fc.property(number, number, (low, high) => {
    fc.pre(low < high);
    return low <= midpoint(low, high) && midpoint(low, high) < high;
  });
  const examples = [
    [1 + 2 ** -52, 1 + 2 ** -51],
    [-Infinity, Infinity],
  ];
  fc.assert(property, { seed: 1, examples });
});

test.each([2550, 120_000])('%i values offset by 1e9 fill 255 ordered bins about equally', (rows) => {
  const random = new Random(1);
  const values = listOf(rows, () => 1e9 + random.normal());
  const column = binned(values);
  const { bins, low, high, size } = column;
  expect(size).toBe(255);
  expect(Math.max(...counts(column))).toBeLessThan((1.15 * rows) / 255);
  expect(values.every((value, row) => low[bins[row]] <= value && value <= high[bins[row]])).toBe(true);
  expect(low.every((value, bin) => bin === 0 || high[bin - 1] < value)).toBe(true);
});

test('a value that most rows have takes one bin, and leaves the others to the rest', () => {
  const rows = counts(binned([...listOf(1016, (i) => i - 507.5), ...new Array(9000).fill(0)]));
  expect(rows).toEqual([...new Array(127).fill(4), 9000, ...new Array(127).fill(4)]);
});

test('rare values between many common ones do not use up the bins', () => {
  const values = listOf(200, (i) => [...new Array(50).fill(i), i + 0.5]).flat();
  expect(Math.max(...counts(binned(values)))).toBeLessThanOrEqual(52);
});

test('edges found on some values bin others, over several chunks and beyond their range', () => {
  const edges = findEdges(Float64Array.of(3, -1, NaN, 1, 3));
  expect([...edges]).toEqual([0, 2]);
  const values = listOf(9001, (i) => [-Infinity, 0, 0.1, 2, 9, NaN, Infinity][i % 7]);
  expect([...binsOf(Float64Array.from(values), edges)]).toEqual(listOf(9001, (i) => [0, 0, 1, 1, 2, 3, 2][i % 7]));
});
