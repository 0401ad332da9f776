import { expect, test } from 'vitest';
import { Random } from '../../../../shared/base/random.ts';
import { readCorpus, vectorIn } from '../../../../shared/learning/text/corpus.ts';
import { fitTopicsAlone } from '../../../../shared/learning/text/fit.ts';
import { LANES, openLanes } from '../../../../shared/learning/text/lanes.ts';
import { outputsOf } from '../../../../shared/learning/text/model.ts';
import { SparseLinear } from '../../../../shared/learning/text/sparse-linear.ts';
import { Reader } from '../../../../shared/learning/text/vocabulary.ts';
import { columnOf } from '../../../support/tables.ts';
import reference from './fixtures/reference.json' with { type: 'json' };

const train = columnOf('text', reference.train);
const corpus = readCorpus(train, { rows: 1000, terms: 10_000 });
const close = (values, digits = 4) => values.map((value) => expect.closeTo(value, digits));
const inCorpusOrder = (values) => Float64Array.from(corpus.rows, (row) => values[row]);

function dense({ places, values }) {
  const row = new Float64Array(corpus.vocabulary.terms.length);
  for (const [i, place] of places.entries()) row[place] = values[i];
  return row;
}
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const fresh = reference.fresh.map((text) => dense(Reader.of(corpus.vocabulary).vectorOf(text)));

test("TF-IDF has scikit-learn's terms and values, for training texts and new ones", () => {
  expect(corpus.vocabulary.terms.length).toBe(reference.terms);
  const first = [0, 1, 2, 3, 4].map((row) => dense(vectorIn(corpus.matrix, corpus.textOf[corpus.rows.indexOf(row)])));
  expect(fresh.map((a) => first.map((b) => dot(a, b)))).toEqual(reference.products.map((row) => close(row, 5)));
});

function solve(y, hinge) {
  const folds = Int32Array.from(corpus.rows, (row) => row % 7);
  const solver = new SparseLinear(corpus, folds, inCorpusOrder(reference.weights), hinge);
  solver.aimAt(inCorpusOrder(y));
  solver.descend(0.1, 3);
  solver.descend(reference.trust, 200);
  const weights = solver.weights();
  return { heldOut: [...solver.heldOut()], scores: fresh.map((row) => dot(row, weights) + weights.at(-1)) };
}

test("a quantity gets scikit-learn's weighted ridge regression, on all rows and without each fold", () => {
  const { scores, heldOut } = solve(reference.amounts, false);
  expect(scores).toEqual(close(reference.ridge));
  expect(heldOut).toEqual(close([...inCorpusOrder(reference.held_out)]));
});

test("a class gets scikit-learn's weighted LinearSVC", () => {
  expect(solve(reference.signs, true).scores).toEqual(close(reference.svm));
});

test("topics are scikit-learn's principal components, but for their signs", () => {
  const model = fitTopicsAlone(train, { count: 3, terms: 10_000, steps: 12, spare: 8 });
  const topics = outputsOf(model, columnOf('text', reference.fresh));
  expect(reference.fresh.map((_, row) => topics.map((topic) => Math.abs(topic[row])))).toEqual(
    reference.topics.map((row) => close(row, 3)),
  );
});

test('the kernel multiplies as plain loops do, on the first columns and a constant one', () => {
  const width = 50;
  const rows = Array.from(corpus.copies, (_, text) => [...dense(vectorIn(corpus.matrix, text)).slice(0, width), 2]);
  const { weights, scores, multiply, addBack } = openLanes(corpus.matrix, width, 2);
  const random = new Random(1);
  weights.set(weights.map(() => random.normal()));
  const lanesOf = (cells) =>
    Array.from({ length: LANES }, (_, lane) => [...cells].filter((_, at) => at % LANES === lane));
  const before = lanesOf(weights);
  multiply();
  const products = before.map((lane) => rows.map((row) => dot(row, lane)));
  expect(lanesOf(scores)).toEqual(products.map((lane) => close(lane)));
  addBack();
  const column = (j) => rows.map((row) => row[j]);
  expect(lanesOf(weights)).toEqual(
    before.map((lane, l) =>
      close(
        lane.map((weight, j) => weight + dot(column(j), products[l])),
        3,
      ),
    ),
  );
});
