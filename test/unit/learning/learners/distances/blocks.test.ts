import fc from 'fast-check';
import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { Random } from '../../../../../shared/base/random.ts';
import { Algebra, rowOf } from '../../../../../shared/learning/learners/distances/blocks.ts';
import {
  covary,
  measurePoints,
  setMixture,
  TABLE,
} from '../../../../../shared/learning/learners/gaussian-process/covariance.ts';
import { expectClose, listOf } from '../../../../support/examples.ts';
import { plainCovariance } from '../gaussian-process/plain.ts';

const size = fc.integer({ min: 1, max: 17 }).map((quarter) => 4 * quarter);
const read = (block) => new Matrix(listOf(block.rows, (i) => [...rowOf(block, i)]));
const lower = (matrix) => matrix.to2DArray().flatMap((row, i) => row.slice(0, i + 1));

function fill(block, random) {
  for (let i = 0; i < block.rows; i++) rowOf(block, i).set(listOf(block.columns, () => random.normal()));
  return read(block);
}

test('products and transposes equal ml-matrix’s', () => {
  const property = fc.property(size, size, size, fc.constantFrom(0, 1, -0.5), (rows, columns, depth, sign) => {
    const algebra = new Algebra({ a: [rows, depth], b: [columns, depth], c: [rows, columns], turned: [columns, rows] });
    const { a, b, c, turned } = algebra.blocks;
    const random = new Random(rows);
    const product = fill(a, random).mmul(fill(b, random).transpose());
    const before = fill(c, random);
    algebra.multiply(c, a, b, sign);
    algebra.transpose(turned, c);
    expectClose(read(turned).transpose().to1DArray(), (sign ? before.add(product.mul(sign)) : product).to1DArray());
  });
  fc.assert(property, { seed: 1, numRuns: 20, examples: [[64, 64, 64, 0]] });
});

test('factors, solutions and inverses equal ml-matrix’s', () => {
  const property = fc.property(size, size, (rows, width) => {
    const algebra = new Algebra({ a: [rows, 2 * rows], l: [rows, rows], u: [rows, rows], x: [width, rows] });
    const { a, l, u, x } = algebra.blocks;
    const random = new Random(rows);
    const matrix = fill(a, random).mmul(read(a).transpose());
    const solution = fill(x, random).mmul(inverse(matrix));
    algebra.multiplyLower(l, a, a);
    algebra.factorise(l);
    expectClose(lower(read(l)), lower(new CholeskyDecomposition(matrix).lowerTriangularMatrix));
    algebra.forward(x, l);
    algebra.backward(x, l, width);
    expectClose(read(x).to1DArray(), solution.to1DArray());
    algebra.invert(u, l);
    algebra.multiplyLower(l, u, u, 0, true);
    algebra.mirror(l);
    expectClose(read(l).to1DArray(), inverse(matrix).to1DArray());
  });
  fc.assert(property, { seed: 1, numRuns: 12 });
});

test('covariances keep 13 digits near and far, and vanish beyond', () => {
  const mixture = [0.1, 0.2, 0.3, 0.4];
  const algebra = new Algebra({ points: [400, 1], lengths: [1, 400], table: TABLE, queries: [1, 1], out: [1, 400] });
  const { points, table, queries, out } = algebra.blocks;
  const distances = [...listOf(399, (i) => i / 7), 1e100];
  for (const [i, distance] of distances.entries()) rowOf(points, i)[0] = distance;
  setMixture(table, mixture);
  measurePoints(algebra, algebra.blocks);
  covary(algebra, out, queries, algebra.blocks);
  const ratios = listOf(399, (i) => out.values[i] / plainCovariance([0], [distances[i]], mixture));
  expectClose(ratios, new Array(399).fill(1), 1e-13);
  expect(Math.abs(out.values[399])).toBeLessThan(1e-20);
});
