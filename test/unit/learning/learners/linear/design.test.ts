import fc from 'fast-check';
import { test } from 'vitest';
import { Random } from '../../../../../shared/base/random.ts';
import { factorise, solve } from '../../../../../shared/learning/learners/linear/cholesky.ts';
import {
  addGram,
  addTransposed,
  buildDesign,
  multiply,
} from '../../../../../shared/learning/learners/linear/design.ts';
import { Factors } from '../../../../../shared/learning/learners/linear/factors.ts';
import { expectClose, listOf, mixedExamples } from '../../../../support/examples.ts';

const sum = (length, term) => listOf(length, term).reduce((a, b) => a + b, 0);

test('the sparse products and the solver agree with plain matrix arithmetic', () => {
  const property = fc.property(
    fc.nat(),
    fc.integer({ min: 1, max: 33 }),
    fc.constantFrom(1, 3),
    (seed, rows, width) => {
      const { x } = mixedExamples(seed, rows, 0, 'dense');
      const design = buildDesign(x);
      const { terms, termOf, centres, scales } = design;
      const X = listOf(rows, (row) => {
        const line = [1];
        for (const [c, column] of x.columns.entries()) line[termOf[c]] = (column[row] - centres[c]) / scales[c];
        return line;
      });
      const random = new Random(seed);
      const weights = new Float64Array(width * terms).map(() => random.normal());
      const perRow = new Float64Array(rows * width).map(() => random.next());

      const scores = new Float64Array(rows * width);
      multiply(design, weights, width, scores);
      const plain = X.flatMap((line) => listOf(width, (k) => sum(terms, (j) => line[j] * weights[k * terms + j])));
      expectClose(scores, plain);

      for (const power of [1, 2]) {
        const back = new Float64Array(width * terms);
        addTransposed(design, perRow, width, back, power === 2);
        const of = (k) => listOf(terms, (j) => sum(rows, (row) => X[row][j] ** power * perRow[row * width + k]));
        expectClose(back, listOf(width, of).flat());
      }

      const entry = (a, b) => +(a === b) + sum(rows, (row) => X[row][a] * X[row][b] * perRow[(row + 1) * width - 1]);
      const gram = new Float64Array(terms * terms).map((_, i) => +(i % (terms + 1) === 0));
      addGram(design, perRow, width, width - 1, gram);
      expectClose(gram, listOf(terms, (a) => listOf(terms, (b) => (b <= a ? entry(a, b) : 0))).flat());

      const product = Float64Array.from(listOf(terms, (a) => sum(terms, (b) => entry(a, b) * weights[b])));
      const factors = new Factors(2, terms);
      const both = Float64Array.from([...product, ...product]);
      for (const k of [0, 1]) {
        factors.block.set(gram.map((cell) => cell * (k + 1)));
        factors.factorise(k);
      }
      factors.solve(both);
      expectClose(
        both,
        [1, 2].flatMap((times) => listOf(terms, (j) => weights[j] / times)),
      );
      factorise(gram, terms);
      solve(gram, terms, product, 0);
      expectClose(product, weights.subarray(0, terms));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 40 });
});
