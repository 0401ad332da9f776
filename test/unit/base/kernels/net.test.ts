import fc from 'fast-check';
import { expect, test } from 'vitest';
import { net } from '../../../../shared/base/kernels/compiled.ts';
import { addressesOf, Kernel } from '../../../../shared/base/kernels/load.ts';
import { Random } from '../../../../shared/base/random.ts';
import { expectClose, listOf } from '../../../support/examples.ts';

const CELLS = 4096;

/** `a`, `b` and `out` hold random numbers. */
function open(seed) {
  const floats = [Float32Array, CELLS] as const;
  const memory = new Kernel(net).open({ a: floats, b: floats, out: floats });
  const random = new Random(seed);
  for (const array of [memory.a, memory.b, memory.out]) array.set(listOf(CELLS, () => 6 * random.next() - 3));
  return memory;
}

const multiples = (step, most) => fc.integer({ min: 1, max: most }).map((count) => count * step);

test('products equal a plain loop in 32 bits to the bit, read either way, and write no further', () => {
  const sizes = [fc.nat(), multiples(4, 5), multiples(1, 19), multiples(8, 4), fc.boolean()];
  const property = fc.property(...sizes, (seed, rows, depth, columns, transposed) => {
    const { run, a, b, out } = open(seed);
    const [down, across] = transposed ? [1, rows] : [depth, 1];
    const expected = out.slice();
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) {
        expected[i * columns + j] = 0;
        for (let k = 0; k < depth; k++)
          expected[i * columns + j] += Math.fround(a[i * down + k * across] * b[k * columns + j]);
      }
    }
    run.multiply(...addressesOf(out, a, b), rows, depth, columns, down, across);
    expectClose(out, expected, 0);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test('transposes', () => {
  const { run, a, out } = open(1);
  run.transpose(...addressesOf(out, a), 8, 5);
  expect([...out.subarray(0, 40)]).toEqual(listOf(40, (at) => a[(at % 8) * 5 + (at >> 3)]));
});

test('activates by hand-worked values, and sets the last column to 1', () => {
  const { run, a, b } = open(1);
  a.set([-5, -2, -1, 0, 1, 2, 5, 9]);
  run.activate(...addressesOf(a, b), 1, 8, 2);
  // At 1, t is 1/2: the gate is (2 + 3t - t³) / 4 = 27/32, and the slope is that plus 3t(1 - t²) / 4 = 9/32.
  expectClose(a.subarray(0, 8), [0, 0, -5 / 32, 0, 27 / 32, 2, 5, 1], 0);
  expectClose(b.subarray(0, 8), [0, 0, -4 / 32, 0.5, 36 / 32, 1, 1, 0], 0);
});

test.each([
  ['full', 40],
  ['singular', 2],
])('inverts a damped covariance that is %s', (_, rows) => {
  const { run, a, b, out } = open(1);
  const size = 24;
  run.multiply(...addressesOf(b, a, a), size, rows, size, 1, size);
  run.invert(...addressesOf(out, b), size, 0.2);
  const sum = (term) => listOf(size, term).reduce((total, value) => total + value);
  const unit = (0.2 * sum((i) => b[i * size + i])) / size;
  const product = listOf(size * size, (at) => {
    const [i, j] = [Math.floor(at / size), at % size];
    return sum((k) => (b[i * size + k] / unit + +(i === k)) * out[k * size + j]);
  });
  expectClose(
    product,
    listOf(size * size, (at) => +(at % (size + 1) === 0)),
    1e-4,
  );
});
