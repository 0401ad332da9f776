import { describe, expect, test } from 'vitest';
import { Random } from '../../../../shared/base/random.ts';
import { adjustedRand } from '../../../../shared/learning/metrics/clustering/agreement.ts';
import { scoring } from '../../../../shared/tasks/cluster/scoring.ts';
import { training } from '../../../../shared/tasks/cluster/training.ts';
import { cluster } from '../../../support/run-task.ts';
import { tableOf } from '../../../support/tables.ts';
import { blobs, streaks, tableOfRows, times } from './shapes.ts';

const inOrder = (k, size) => times(k * size, (i) => Math.floor(i / size));

describe('with no settings', () => {
  test('a mixture finds streaks that k-means cuts across, whatever an unrelated category says', () => {
    const random = new Random(1);
    const rows = streaks(random, [80, 80, 80]).map((row) => [...row, ['N', 'S', 'E'][random.int(3)]]);
    const { result, labels, warnings } = cluster(tableOfRows(rows));
    expect([result.model, warnings]).toEqual(['mixture', []]);
    expect(adjustedRand(labels, inOrder(3, 80))).toBeGreaterThan(0.97);
    expect(result.notes).toContainEqual(expect.stringContaining('leaves out "x2"'));
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  });

  test('skewed amounts are taken in logarithms, unless the recipe says not to', () => {
    const rows = blobs(
      new Random(1),
      [
        [0, 0],
        [4, 4],
        [8, 8],
      ],
      80,
    );
    const table = tableOfRows(rows.map((row) => row.map((value) => Math.exp(value / 2.5))));
    const { result, labels } = cluster(table);
    expect(adjustedRand(labels, inOrder(3, 80))).toBeGreaterThan(0.9);
    expect(result.notes).toContainEqual(expect.stringContaining('logarithm of "x0" and "x1"'));
    expect(cluster(table, { k: 3, models: ['mixture'], log_skewed: false }).result.notes).toEqual([]);
  });

  test('two groups that touch overlap each other, and a far one overlaps neither', () => {
    const { result } = cluster(
      tableOfRows(
        blobs(
          new Random(2),
          [
            [0, 0],
            [2.7, 2.7],
            [14, -6],
          ],
          [200, 150, 100],
        ),
      ),
    );
    expect(result.clusters.map(({ overlaps }) => overlaps)).toEqual([[1], [0], []]);
  });

  test('groups with no clear gap are called overlapping, with no warning', () => {
    const { result, warnings } = cluster(
      tableOfRows(
        blobs(
          new Random(1),
          [
            [0, 0],
            [2.1, 2.1],
          ],
          300,
        ),
      ),
    );
    expect([result.metrics.k, result.structure.overlapping, warnings]).toEqual([2, true, []]);
  });

  test('uniform noise gets the slices of k-means, and the warning', () => {
    const random = new Random(1);
    const { result, warnings } = cluster(tableOfRows(times(300, () => times(3, () => random.next()))));
    expect([result.model, warnings.map(({ code }) => code)]).toEqual(['kmeans', ['no-clusters']]);
  });
});

test.each([{ k: 3 }, { k: { min: 2, max: 4 } }, { models: ['kmeans'] }, { scale: 'none' }])(
  '%j tries no mixture',
  (keys) => {
    const { result } = cluster(tableOfRows(streaks(new Random(1), [30, 30, 30])), keys);
    expect([result.model, result.candidates]).toEqual(['kmeans', undefined]);
  },
);

describe('a mixture that is asked for', () => {
  const table = tableOfRows(streaks(new Random(1), [90, 60, 30]));

  test.each([3, { min: 2, max: 3 }, 'auto'])('takes k: %j, and numbers its clusters by size', (k) => {
    const { result, labels } = cluster(table, { k, models: ['mixture'] });
    expect(labels).toEqual(times(180, (i) => +(i >= 90) + +(i >= 150)));
    expect(result.clusters.map(({ size }) => size)).toEqual([90, 60, 30]);
  });

  test('beats k-means on evidence, though k-means is tighter', () => {
    const { models } = cluster(table, { k: 3, models: ['kmeans', 'mixture'] }).result;
    expect(models.map(({ model }) => model)).toEqual(['mixture', 'kmeans']);
    expect(models[1].wssse).toBeLessThan(models[0].wssse);
  });

  test('gives the same trial results alone as among the others', () => {
    const { analysis, setup, finished } = cluster(table, { k: { min: 2, max: 3 }, models: ['mixture'] });
    for (const { trial, result } of finished.slice(-2))
      expect(training.run(structuredClone(analysis), structuredClone(setup), trial)).toEqual(result);
  });

  test('explains a row by the column that parts the groups', () => {
    const { model } = cluster(
      tableOfRows(
        blobs(
          new Random(1),
          [
            [0, 0],
            [9, 0],
          ],
          [60, 40],
        ),
      ),
      { k: 2, models: ['mixture'] },
    );
    const fresh = tableOf({ x0: [9, 0], x1: [0, null] });
    const scores = scoring.rows.score(model, fresh);
    expect([...scores[0].values]).toEqual([1, 0]);
    const effects = new Map(scoring.rows.effects(model, fresh, scores));
    for (const row of [0, 1]) expect(effects.get('x0')[row]).toBeGreaterThan(20 * Math.abs(effects.get('x1')[row]));
  });

  test('finds groups among 80 yes/no columns', () => {
    const random = new Random(1);
    const rows = times(150, (i) => times(80, (j) => random.next() < (j % 3 === Math.floor(i / 50) ? 0.7 : 0.1)));
    const { result, labels } = cluster(tableOfRows(rows), { k: 3, models: ['mixture'] });
    expect(adjustedRand(labels, inOrder(3, 50))).toBe(1);
    expect(result.notes).toContainEqual(expect.stringContaining('first 30 principal components'));
  });

  test.each([
    [{ a: [1.5, 2] }, 'auto', 2],
    [{ a: [1, 2, 6] }, 1, 1],
    [{ a: [1, 1, 1, 9, 9, 9] }, 5, 2],
  ])('copes with %j and k: %j', (columns, k, expected) => {
    expect(cluster(tableOf(columns), { k, models: ['mixture'] }).result.metrics.k).toBe(expected);
  });
});

describe('names', () => {
  const named = (columns, k) => cluster(tableOf(columns), { k }).result.clusters;

  test('a cluster at the very mean of the others is the middle one', () => {
    const clusters = named({ spend: [9, 11, 19, 21, 29, 31] }, 3);
    expect(clusters.map(({ name }) => name)).toEqual(['Low spend', 'Middle spend', 'High spend']);
    expect(clusters[1].description).toBe('"spend" is in the middle (20, between 10 and 30).');
  });

  test('differ even where the words would not', () => {
    const names = named({ a: times(16, (i) => 10 * (i >> 1) + (i % 2)) }, 8).map(({ name }) => name);
    expect(new Set(names).size).toBe(8);
    expect(names[0]).toBe('Low a (cluster 0)');
  });

  test('speak of dates and categories, and keep the spelling of columns', () => {
    const day = (n) => new Date(Date.UTC(2024, 0, n));
    expect(named({ seen: [1, 2, 3, 20, 21].map(day) }, 2).map(({ name }) => name)).toEqual(['Early seen', 'Late seen']);
    expect(named({ city: ['Oslo', 'Oslo', 'Oslo', 'Rome', 'Rome'] }, 2)[1].name).toBe('city = Rome');
  });
});
