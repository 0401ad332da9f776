import { expect, test } from 'vitest';
import { Random } from '../../../../../shared/base/random.ts';
import { Deadline } from '../../../../../shared/learning/deadline.ts';
import { net } from '../../../../../shared/learning/learners/net/fit.ts';
import { predictNet } from '../../../../../shared/learning/learners/net/predict.ts';
import { rmse } from '../../../../../shared/learning/metrics/regression.ts';
import {
  examplesOf,
  expectClose,
  fitAndPredict,
  listOf,
  matrixOf,
  mixedExamples,
} from '../../../../support/examples.ts';
import table from '../fixtures/learners.json' with { type: 'json' };
import fixture from '../fixtures/net.json' with { type: 'json' };
import { plainScores, plainShares } from './reference.ts';

const average = (values) => values.reduce((sum, value) => sum + value) / values.length;

test.each([0, 2, 11])('predicts the mean of its members, as plain arithmetic does: %i classes', (classes) => {
  const settings = { members: 2, embedding: 3, rounds: 3, width: 8 };
  const { model } = net.fit(mixedExamples(1, 300, classes), settings, { seed: 1 });
  // More rows than are scored at once.
  const { x } = mixedExamples(2, 1090, classes);
  const expected = listOf(x.rows, (row) => {
    const values = x.columns.map((column) => column[row]);
    const scores = model.members.map((member) => plainScores(model, member, values));
    if (classes === 0) return model.centre + model.scale * average(scores.flat());
    return listOf(classes, (label) => average(scores.map((own) => plainShares(own)[label])));
  });
  expectClose(predictNet(model, x), expected.flat(), 1e-5);
});

test.each(fixture.scores)('scores about as well as scikit-learn’s best net: $classes classes', ({ classes, loss }) => {
  const part = (from, to) =>
    examplesOf(
      table.columns.slice(0, 5).map((column) => column.slice(from, to)),
      table.targets[classes].slice(from, to),
      classes,
    );
  const { x, y } = part(table.train_rows);
  const cut = 0.75 * table.train_rows;
  const { rounds, schedule } = net.fit(part(0, cut), {}, { seed: 1, validation: part(cut, table.train_rows) }).settings;
  const answers = fitAndPredict('net', part(0, table.train_rows), { rounds, schedule }, x);
  const own = classes
    ? average(y.values.map((label, row) => -Math.log(answers[row * classes + label])))
    : rmse(y.values, answers);
  expect(own).toBeLessThan(1.05 * loss);
});

function noise(seed, rows) {
  const random = new Random(seed);
  const column = () => listOf(rows, () => random.normal());
  return examplesOf(listOf(8, column), column());
}

test('stops early on noise, where a refit of those rounds gives the same model', () => {
  const { model, settings } = net.fit(noise(1, 200), { rounds: 100 }, { seed: 1, validation: noise(2, 200) });
  expect(settings.rounds).toBeLessThan(10);
  expect(settings.schedule).toBe(100);
  expect(net.fit(noise(1, 200), settings, { seed: 1 }).model).toEqual(model);
});

test('averages no further back than its weights last, under long and strong decay', () => {
  const { x } = noise(1, 1000);
  const [a, b, c] = x.columns;
  const train = examplesOf(
    [a, b, c],
    a.map((value, row) => value * b[row] + Math.abs(c[row])),
  );
  const settings = { rounds: 150, schedule: 400, batch: 16, width: 16, layers: 3, members: 1, weight_decay: 0.1 };
  // The target's deviation is about 1.17.
  expect(rmse(train.y.values, fitAndPredict('net', train, settings))).toBeLessThan(0.35);
});

test('follows the weights of validation rows, also when there are too many to score them all', () => {
  const train = examplesOf(
    [listOf(200, (row) => row % 2)],
    listOf(200, (row) => row % 2),
  );
  // The later rows contradict the training rows.
  const validation = examplesOf(
    [listOf(20_000, (row) => row % 2)],
    listOf(20_000, (row) => (row + +(row >= 17_000)) % 2),
  );
  const rounds = (late) => {
    validation.y.weights = validation.y.values.map((_, row) => (row < 17_000 ? 1 : late));
    return net.fit(train, { rounds: 6, learning_rate: 0.003 }, { seed: 1, validation }).settings.rounds;
  };
  expect([rounds(1e-3), rounds(100)]).toEqual([6, 1]);
});

test('spends the rounds that it saves on up to three times the members, unless told how many', () => {
  const members = (given) => net.fit(noise(1, 20), { schedule: 12, ...given }, { seed: 1 }).model.members.length;
  expect([12, 6, 1].map((rounds) => members({ rounds }))).toEqual([1, 2, 3]);
  expect(members({ rounds: 1, members: 1 })).toBe(1);
});

test('past its deadline, keeps one round and says so', () => {
  const deadline = new Deadline(0);
  expect(net.fit(noise(1, 50), { rounds: 30 }, { seed: 1, deadline }).settings.rounds).toBe(1);
  expect(deadline.cutShort).toBe(true);
});

test('learns what a gap means, and holds its answer beyond the values that it saw', () => {
  const x = listOf(400, (row) => (row % 5 ? row / 400 : NaN));
  const train = examplesOf(
    [x],
    x.map((value) => (Number.isNaN(value) ? -1 : value)),
  );
  expectClose(fitAndPredict('net', train, {}, matrixOf([[NaN, 0.5, -1e308, Infinity]])), [-1, 0.5, 0, 1], 0.05);
});

test('keeps a flag that is set in too few rows to be sampled', () => {
  const rows = 40_000;
  const flag = Uint8Array.from(listOf(rows, (row) => +(row === 123)));
  const { model } = net.fit(examplesOf([flag], flag), { rounds: 1, width: 8, layers: 1 }, { seed: 1 });
  expect([...model.inputs[0].knots]).toEqual([0, 1]);
});

test('is not tried on small tables, and its first settings stay affordable on large ones', () => {
  expect(net.grid({ rows: 500, features: 10, dense: 10, classes: 2 })).toEqual([]);
  for (const [rows, features, most] of [
    [6000, 40, 1.3e9],
    [1e5, 40, 4.5e9],
    [1e6, 30, 15e9],
    [3e4, 1000, 15e9],
  ]) {
    const shape = { rows, features, dense: features, classes: 2 };
    expect(net.work(shape, net.grid(shape)[0])).toBeLessThan(most);
  }
});
