import { expect, test } from 'vitest';
import { logLoss } from '../../../../shared/learning/metrics/classification.ts';
import { rmse } from '../../../../shared/learning/metrics/regression.ts';
import { examplesOf, expectClose, fitAndPredict } from '../../../support/examples.ts';
import table from './fixtures/learners.json' with { type: 'json' };
import peers from './fixtures/trees.json' with { type: 'json' };

function halves(columns, y, classes) {
  const values = columns.map((c) => table.columns[c].map((value) => value ?? NaN));
  return [[0, table.train_rows], [table.train_rows]].map((range) =>
    examplesOf(
      values.map((column) => column.slice(...range)),
      y.slice(...range),
      classes,
    ),
  );
}

test.each(peers.exact)('boosting predicts what $peer does: $settings', ({ columns, counts, settings, predictions }) => {
  const [train, unseen] = halves(columns, counts ? peers.counts : table.targets[0], 0);
  // All three keep gradients in 32 bits.
  expectClose(fitAndPredict('boosting', train, settings, unseen.x).subarray(0, predictions.length), predictions, 1e-5);
});

test.each(peers.scores)('$learner loses about as much as its peer: $classes classes, $settings', (sample) => {
  const { learner, columns, classes, settings } = sample;
  const [train, unseen] = halves(columns, table.targets[classes], classes);
  const loss = (classes ? logLoss : rmse)(unseen.y.values, fitAndPredict(learner, train, settings, unseen.x), classes);
  expect(Math.abs(loss / sample.loss - 1)).toBeLessThan(0.04);
});
