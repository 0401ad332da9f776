import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { loadModel } from '../../../library/index.ts';
import { THRESHOLDS } from '../../../shared/base/limits.ts';
import { runText } from '../../support/run.ts';
import { SHOPS_RECIPE as recipe, shopRows, shopsCsv } from '../../support/shops.ts';
import { lower } from '../../support/stages.ts';

const TABLE = shopsCsv(6000);
beforeEach(() => lower(THRESHOLDS, { plainRows: 400 }));

test('a table larger than a function holds is learned from whole, however it is cut', async () => {
  const { metrics, folder } = await runText(TABLE, { recipe, shards: 14 });
  const result = metrics.analyses.y;
  expect(result).not.toHaveProperty('sample');
  expect(result.evaluation.rows).toBe(6000);
  expect(result).toEqual((await runText(TABLE, { recipe, shards: 1 })).metrics.analyses.y);
  const report = readFileSync(join(folder, 'report.html'), 'utf8');
  for (const text of ['fitted on all 6,000 rows', 'on all rows', 'Whether more rows would help'])
    expect(report).toContain(text);

  const rows = [...shopRows(300, 2), { x: 0, z: 0.5, shop: 'never seen' }];
  const answers = await (await loadModel(folder)).predict(rows, { explain: 1 });
  const errors = rows.slice(0, -1).map(({ y }, at) => (answers[at].prediction - y) ** 2);
  expect(Math.sqrt(errors.reduce((a, b) => a + b) / 300)).toBeLessThan(0.36);
  // Last digits run from 0 to 9.
  expect(answers.at(-1).prediction).toSatisfy((guess) => guess > 2.5 && guess < 6.5);
});

test('sample_rows is the number of rows learned from', async () => {
  const { metrics } = await runText(TABLE, { recipe: `sample_rows: 2500\n${recipe}`, shards: 3 });
  expect(metrics.analyses.y.sample).toEqual({ rows: 2500, of: 6000 });
});

test('a time limit with room to spare changes nothing', async () => {
  const [free, limited] = [await runText(TABLE, { recipe }), await runText(TABLE, { recipe, timeLimit: '1h' })];
  expect(limited.metrics.analyses).toEqual(free.metrics.analyses);
});

test('a bad weight outside the sample is refused by its line in the file', async () => {
  const lines = TABLE.split('\n').map((line, at) => (at === 5000 ? '1,-2,s1,3' : line));
  lines.splice(4500, 0, '', '');
  const weighed = recipe.replace('target: y', 'target: y, weight: z');
  await expect(runText(lines.join('\n'), { recipe: weighed, shards: 3 })).rejects.toThrow('"z" is -2 on line 5003');
});
