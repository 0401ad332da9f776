import fc from 'fast-check';
import { expect, test } from 'vitest';
import { grid } from '../../../../../shared/learning/learners/boosting/grid.ts';
import { SETTINGS } from '../../../../../shared/learning/learners/settings.ts';

const shapeOf = (rows, classes, skewed?) => ({ rows, features: 20, dense: 20, classes, skewed });

test('only a skewed target gets another loss, among the first three: Tweedie’s if it has zeros', () => {
  for (const rows of [100, 6000, 1e6]) {
    const losses = (skewed) => grid(shapeOf(rows, 0, skewed)).map(({ loss }) => loss);
    expect(losses(undefined).filter(Boolean)).toEqual([]);
    expect(losses({ zeros: 0 }).slice(0, 3)).toEqual([undefined, undefined, 'poisson']);
    expect(losses({ zeros: 0.4 }).slice(0, 3)).toEqual([undefined, undefined, 'tweedie']);
    for (const settings of grid(shapeOf(rows, 0, { zeros: 0.4 }))) SETTINGS.boosting.parse(settings);
  }
});

test('many classes start with one tree for all, and large tables with plain trees', () => {
  expect(
    grid(shapeOf(6000, 26))
      .slice(0, 3)
      .map(({ symmetric }) => symmetric),
  ).toEqual([true, true, true]);
  const plain = { rounds: 600, learning_rate: 0.1, max_leaves: 63, min_leaf: 20, column_share: 0.5, row_share: 0.8 };
  expect(grid(shapeOf(1e6, 2))[0]).toEqual(plain);
});

test('no model of symmetric trees holds more than two million outputs', () => {
  const property = fc.property(fc.integer({ min: 1, max: 60_000 }), fc.nat(1000), (rows, classes) => {
    for (const { symmetric, rounds, max_leaves } of grid(shapeOf(rows, classes))) {
      if (symmetric) expect(rounds * max_leaves * (classes > 2 ? classes : 1)).toBeLessThanOrEqual(2e6);
    }
  });
  fc.assert(property, { seed: 1 });
});
