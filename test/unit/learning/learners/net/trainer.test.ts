import { expect, test } from 'vitest';
import { Random } from '../../../../../shared/base/random.ts';
import { predictNet } from '../../../../../shared/learning/learners/net/predict.ts';
import { isSparse } from '../../../../../shared/learning/learners/net/rows.ts';
import { complete } from '../../../../../shared/learning/learners/net/sizing.ts';
import { shake, Trainer } from '../../../../../shared/learning/learners/net/trainer.ts';
import { examplesOf, expectClose, listOf, mixedExamples } from '../../../../support/examples.ts';
import table from '../fixtures/learners.json' with { type: 'json' };
import fixture from '../fixtures/net.json' with { type: 'json' };
import { plainScores, plainShares } from './reference.ts';

const settingsOf = (given) =>
  complete({ rows: 32, features: 2, dense: 2, classes: 0 }, { width: 8, layers: 2, ...given });

/** Enough rare flags for the first layer to go by entries, one of them a category. */
function withFlags({ x, y }) {
  const flags = listOf(32, (c) => Uint8Array.from(y.values, (_, row) => +(row % 16 === c % 16)));
  return { x: { ...x, columns: [...flags, ...x.columns], levels: [...flags.map((_, c) => 2 * +!c), ...x.levels] }, y };
}

test.each([
  [0, false],
  [2, false],
  [3, false],
  [0, true],
  [3, true],
])('the gradient of every value matches finite differences: %i classes, sparse: %s', (classes, sparse) => {
  const rows = 16;
  const train = (sparse ? withFlags : (same) => same)(mixedExamples(2, rows, classes));
  train.y.weights = Float64Array.from(listOf(rows, (row) => 0.5 + (row % 2)));
  const trainer = new Trainer(train, settingsOf({ batch: rows, embedding: 3 }), 1);
  expect(trainer.workspace.sparse).toBe(sparse);
  const { values } = trainer.members[0];
  const random = new Random(3);
  values.set(values.map(() => 0.3 * random.normal()));
  const model = trainer.model();
  const loss = () => {
    const member = trainer.workspace.save(values);
    return train.y.values.reduce((sum, wanted, row) => {
      const scores = plainScores(
        model,
        member,
        train.x.columns.map((column) => column[row]),
      );
      const own = classes
        ? -Math.log(plainShares(scores)[wanted])
        : (scores[0] - (wanted - model.centre) / model.scale) ** 2 / 2;
      return sum + (train.y.weights[row] * own) / rows;
    }, 0);
  };
  const differences = listOf(values.length, (at) => {
    const value = values[at];
    const [low, high] = [-1e-3, 1e-3].map((step) => {
      values[at] = value + step;
      return loss();
    });
    values[at] = value;
    return (high - low) / 2e-3;
  });
  trainer.findGradient(values, Uint32Array.from(train.y.values.keys()));
  expectClose(trainer.workspace.memory.gradient, differences, 3e-5);
  expect(differences.filter((slope) => Math.abs(slope) > 1e-3).length).toBeGreaterThan(values.length / 10);
});

test('rough predictions of sparse rows agree with plain arithmetic, also where a quantity holds only 0 and 1', () => {
  const train = withFlags(mixedExamples(2, 1101, 3));
  const trainer = new Trainer(train, settingsOf({ rounds: 1, members: 1 }), 1);
  trainer.trainRound();
  const model = trainer.model();
  const x = { ...train.x, columns: train.x.columns.with(32, train.x.columns[1]), rough: true };
  const cellsOf = (row) => x.columns.map((column) => column[row]);
  const plain = listOf(x.rows, (row) => plainShares(plainScores(model, model.members[0], cellsOf(row))));
  expect(isSparse(x)).toBe(true);
  expectClose(predictNet(model, x), plain.flat(), 1e-5);
});

test.each(fixture.steps)('25 steps end where they do in PyTorch: $classes classes', ({ classes, predictions }) => {
  const columns = [listOf(32, (row) => row % 5), listOf(32, (row) => Math.floor(row ** 2 / 3) % 5)];
  const train = examplesOf(columns, table.targets[classes].slice(0, 32), classes, [5, 5]);
  const settings = { rounds: 25, batch: 32, embedding: 1, learning_rate: 0.05, weight_decay: 0.1 };
  const trainer = new Trainer(train, settingsOf(settings), 1);
  const { values } = trainer.members[0];
  values.set(values.map((_, at) => 0.5 * Math.sin(at ** 2)));
  for (let round = 0; round < 25; round++) trainer.trainRound();
  expectClose(predictNet(trainer.model(), train.x), predictions, 2e-4);
});

test('noise moves quantities both ways within their knots, and leaves gaps, flags and categories alone', () => {
  const inputs = [
    [11, 0],
    [2, 0],
    [0, 9],
  ].map(([knots, levels]) => ({ knots: new Float64Array(knots), levels, width: 1 }));
  const starts = [0, 5, 10, 11];
  const positions = Float32Array.from(listOf(800, (row) => [starts[row % 4], 1, 4]).flat());
  shake(positions, inputs, 0.2, new Random(1));
  const extent = (offset, step) => {
    const found = positions.filter((_, at) => at % step === offset);
    return [Math.min(...found), Math.max(...found)];
  };
  expectClose(
    starts.flatMap((_, i) => extent(3 * i, 12)),
    [0, 2, 3, 7, 8, 10, 11, 11],
    0.1,
  );
  expect([...extent(1, 3), ...extent(2, 3)]).toEqual([1, 1, 4, 4]);
});
