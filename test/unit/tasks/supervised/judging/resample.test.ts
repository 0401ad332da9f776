import { expect, test } from 'vitest';
import { Random } from '../../../../../shared/base/random.ts';
import { resampler } from '../../../../../shared/tasks/supervised/judging/resample.ts';
import { listOf } from '../../../../support/examples.ts';

test('a resample holds the rows of the groups that were drawn, by fold and then by score', () => {
  const scores = listOf(70, (row) => ((row * 37) % 70) / 70);
  const predicted = {
    classes: 2,
    y: Float64Array.from(scores, (_, row) => row % 2),
    predictions: Float64Array.from(scores.flatMap((score) => [1 - score, score])),
    folds: Uint16Array.from(scores, (_, row) => +(row >= 30)),
    weights: Float64Array.from(scores.keys()),
  };
  const groups = listOf(40, (g) => (g < 30 ? [g, g + 40] : [g]));
  const draw = resampler(predicted, groups);
  const [random, twin] = [new Random(1), new Random(1)];
  for (const draws of [60, 9]) {
    const rows = listOf(draws, () => groups[twin.int(40)])
      .flat()
      .sort((a, b) => predicted.folds[a] - predicted.folds[b] || scores[a] - scores[b]);
    const { y, predictions, folds, weights } = draw(draws, random);
    expect([...weights]).toEqual(rows);
    expect([...y]).toEqual(rows.map((row) => row % 2));
    expect([...folds]).toEqual(rows.map((row) => +(row >= 30)));
    expect([...predictions]).toEqual(rows.flatMap((row) => [1 - scores[row], scores[row]]));
  }
});
