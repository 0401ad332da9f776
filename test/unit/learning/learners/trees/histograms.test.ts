import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../../../shared/base/random.ts';
import { binTable } from '../../../../../shared/learning/learners/trees/bins.ts';
import { rounderFor } from '../../../../../shared/learning/learners/trees/exact-sums.ts';
import { CATEGORY, MISSING_LEFT, SPLIT } from '../../../../../shared/learning/learners/trees/tree.ts';
import { listOf, matrixOf, mixedExamples } from '../../../../support/examples.ts';
import { openKernel } from './kernel.ts';

/** Each filled bin as [bin, weight, ...sums], ascending. */
function plainHistogram(bins, rows, { pairs, labels }, width) {
  const found = new Map();
  for (const row of rows.toReversed()) {
    const sums = found.get(bins[row]) ?? new Array(width).fill(0);
    sums[0] += pairs[2 * row];
    sums[1 + (labels?.[row] ?? 0)] += pairs[2 * row + 1];
    found.set(bins[row], sums);
  }
  return [...found].map(([bin, sums]) => [bin, ...sums]).sort((a, b) => a[0] - b[0]);
}

function checkEveryWay(x, seed, width, offset) {
  const random = new Random(seed);
  const table = binTable(x);
  const rounder = rounderFor(3 * x.rows * (offset + 1));
  const pairs = listOf(x.rows, () => {
    const weight = 1 + random.int(3);
    return [weight, weight * (width > 2 ? 1 : offset + random.next() - 0.5 + rounder - rounder)];
  });
  const labels = width > 2 ? new Uint32Array(x.rows).map(() => random.int(width - 1)) : undefined;
  const targets = { pairs: Float64Array.from(pairs.flat()), labels };
  const { run, arrays, begin, divideRoot, release } = openKernel(table, width);
  const values = new Float64Array(arrays.pool.buffer);
  arrays.pairsByRow.set(targets.pairs);
  if (labels) arrays.labelsByRow.set(labels);
  const check = (node, rows, whole) => {
    const [[, ...totals] = [0, ...new Array(width).fill(0)]] = plainHistogram(
      new Uint8Array(x.rows),
      rows,
      targets,
      width,
    );
    arrays.totals.set(totals, node * width);
    arrays.places.set(listOf(width - 1, (k) => 8 * (k + 1)));
    for (const [c, { bins }] of table.columns.entries()) {
      const count = run.openColumn(node, c, whole);
      const base = run.histogramOf(c, whole) / 8;
      const at = (bin) => [bin, ...values.subarray(base + bin * width, base + (bin + 1) * width)];
      const found = Array.from(arrays.order.subarray(0, count), at);
      expect(found.join()).toBe(plainHistogram(bins, rows, targets, width).join());
      if (!whole) run.closeColumn(count, width - 1);
    }
  };

  const rows = [...random.sample(x.rows, Math.ceil(0.9 * x.rows))];
  begin(rows);
  const parent = run.buildWhole(0);
  check(0, rows, parent);
  check(0, rows, 0);

  const cut = table.columns[0].size >> 2;
  const [left, right] = [true, false].map((side) => rows.filter((r) => table.columns[0].bins[r] <= cut === side));
  expect(divideRoot({ column: 0, rule: SPLIT, cut })).toEqual([left, right]);
  run.subtract(parent, run.buildWhole(1));
  check(1, left, 0);
  check(2, right, parent);
  // The next check starts in a memory that is full of litter.
  new Uint8Array(values.buffer).fill(0x5a);
  release();
}

test('histograms by rows, by columns and by subtraction all equal a plain sum, to the bit', () => {
  const rows = fc.constantFrom(1, 2, 3, 127, 142, 143, 257, 2049);
  const property = fc.property(
    fc.nat(),
    rows,
    fc.constantFrom(2, 5),
    fc.constantFrom(0, 1e9),
    (seed, n, width, offset) => checkEveryWay(mixedExamples(seed, n, 0).x, seed, width, offset),
  );
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test('so they do for a table of more than 65,536 bins', () => {
  const random = new Random(1);
  checkEveryWay(matrixOf(listOf(260, () => listOf(260, () => random.next()))), 1, 2, 0);
});

test.each([1, 2, 3, 4, 5, 15, 16, 17, 35])('so they do for %i dense columns and more rows than a batch', (columns) => {
  const random = new Random(columns);
  const x = matrixOf(listOf(columns, () => listOf(2277, () => random.int(300))));
  checkEveryWay(x, 1, 2, 1e9);
  checkEveryWay(x, 2, 4, 0);
});

test('so they do for a table of sparse flags only', () => {
  const random = new Random(1);
  const x = matrixOf(listOf(9, () => Uint8Array.from(listOf(333, () => +(random.next() < 0.05)))));
  checkEveryWay(x, 1, 2, 1e9);
  checkEveryWay(x, 2, 4, 0);
});

test.each([1, 2, 63, 64, 65, 301])('dividing %i rows by levels keeps their order on each side', (count) => {
  const random = new Random(count);
  const codes = listOf(count, () => (random.next() < 0.1 ? NaN : random.int(255)));
  const apart = new Set(random.sample(255, 100));
  const { begin, divideRoot } = openKernel(binTable(matrixOf([codes], [255])), 2);
  for (const missingLeft of [true, false]) {
    const rows = [...codes.keys()];
    begin(rows);
    const sides = [true, false].map((side) => rows.filter((r) => (apart.has(codes[r]) !== missingLeft) === side));
    const rule = SPLIT + CATEGORY + (missingLeft ? MISSING_LEFT : 0);
    expect(divideRoot({ column: 0, rule, levels: apart })).toEqual(sides);
  }
});
