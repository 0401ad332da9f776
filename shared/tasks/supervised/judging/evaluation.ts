import { count, quote, quoteList } from '../../../base/text.ts';
import type { SupervisedSpec } from '../recipe.ts';
import type { Evaluation } from '../result.ts';
import type { Setup } from '../training/setup.ts';
import { valuesAt } from '../training/target.ts';
import { concatenate } from './measure.ts';

/** How the score was measured, in figures and in words. The saved model learned from `rows` rows. */
export function describeEvaluation(
  { weight }: SupervisedSpec,
  setup: Setup,
  candidates: number,
  rows: number,
): Evaluation {
  const { method, repeats, splits, metric } = setup;
  const tested = new Set(splits.flatMap(({ test }) => [...test])).size;
  const folds = Math.ceil(splits.length / repeats);
  const { by, column, found } = setup.division;
  const how =
    method === 'holdout' ? 'once' : `in ${count(folds, 'turn')}${repeats > 1 ? `, ${repeats} times over` : ''}`;
  const { train, inner } = splits[0]!;
  const tunedOn = inner[0]!.train.length;
  const sentences = [
    `Tested ${how}, on ${count(tested, 'row')} that played no part in fitting or choosing the model that predicted them.`,
    by === 'time' && `Test rows were always later by ${quote(column!)} than the rows learned from.`,
    by === 'group' && `Rows with the same ${quote(column!)} stayed on one side.`,
    by === 'order' && `Long stretches of ${column === undefined ? 'the file' : quote(column)} stayed on one side.`,
    tunedOn < 0.45 * train.length && `Settings were compared by training on ${count(tunedOn, 'row')}.`,
    `The saved model was then fitted on all ${count(rows, 'row')}.`,
  ];
  return {
    method,
    split: by,
    ...(found && { found }),
    ...(column !== undefined && { column }),
    ...(weight !== undefined && { weight }),
    rows,
    test_rows: tested,
    folds,
    repeats,
    tuning_metric: metric,
    candidates,
    description: sentences.filter(Boolean).join(' '),
  };
}

/** What the split itself kept the test from showing. */
export function blindSpots({ splits, target: { name, labels, values }, division }: Setup): string[] {
  if (division.by === 'stratified') return [];
  const among = (rows: Uint32Array) => new Set(valuesAt(values, rows));
  const tested = among(Uint32Array.from(concatenate(splits.map(({ test }) => test))));
  const unlearned = splits.flatMap(({ train, test }) => {
    const known = among(train);
    return labels.length > 0
      ? [...among(test)].filter((label) => !known.has(label)).map((label) => labels[label]!)
      : [];
  });
  return [
    tested.size === 1 &&
      `${quote(name)} has the same value in every test row, so the scores say little, and AUC and R² nothing.`,
    unlearned.length > 0 &&
      `Some models were tested on the class ${quoteList([...new Set(unlearned)])} without having seen it, which counts as mistakes. The saved model has seen it.`,
  ].filter((note) => note !== false);
}
