import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { readInvocations } from '../../bench/scale/invocations.ts';
import { getJson } from '../../shared/base/store/store.ts';
import { tempFile } from '../support/run.ts';
import { largeTable, workbookOf } from '../support/workbook.ts';
import { localRun, sameMetrics, stockpot } from './support/command.ts';
import { aws, eventually, results, upload, uploadFile, waitForRun, waitForRuns } from './support/stack.ts';

const RECIPE =
  'analyses: { total: { task: regress, target: total, columns: [x1, x2, region], models: [linear], tuning: { effort: 0 } } }';

test('a workbook of 200,000 rows and 20 columns is learned from in under 1 GB, and JSON is then scored', async () => {
  await upload('orders/recipe.yaml', RECIPE);
  await upload('orders/2024.xlsx', workbookOf({ Notes: [['Orders, as exported']], Orders: largeTable(200_000) }));
  const { status, metrics, crashes } = await waitForRun('orders');
  expect(status, crashes).toMatchObject({ status: 'succeeded' });
  expect([metrics.rows, metrics.columns.length]).toEqual([{ read: 200_000, kept: 200_000, rejected: 0 }, 20]);
  // The total is 2 x1 − x2 + 100 for each region, with noise of 20.
  expect(metrics.analyses.total.metrics.rmse).toBeCloseTo(20, 0);
  await eventually(async () => expect((await getJson(results, 'orders/latest.json'))?.run).toBe(status.run));
  const reading = (await readInvocations(aws.endpoint, status.run)).filter(({ stage }) =>
    ['plan', 'clean'].includes(stage),
  );
  expect(reading.length).toBeGreaterThan(1);
  expect(Math.max(...reading.map(({ peak_mb }) => peak_mb))).toBeLessThan(1024);

  const rows = [
    { x1: 500, x2: 100, region: 'north' },
    { region: 'east', x1: 100, x2: 200, by: { name: 'Ann' } },
  ];
  await upload('orders/predict/new.json.gz', gzipSync(JSON.stringify({ data: rows }, null, 2)));
  const { folder } = (await waitForRuns('orders', 2)).find((run) => run.status.predict);
  const scored = parse(await folder.get('predictions.csv'), { columns: true });
  expect(scored.map((row) => [Math.round(row.prediction / 5) * 5, row['by.name']])).toEqual([
    [900, ''],
    [200, 'Ann'],
  ]);
});

test('JSON Lines is cut into shards, and a key outside the sample gives the metrics of the local run', async () => {
  const line = (n) => `${JSON.stringify({ n: n % 97, note: 'x'.repeat(1000), ...(n === 1500 && { rare: { n } }) })}\n`;
  const path = tempFile(`${Array.from({ length: 34_000 }, (_, n) => line(n)).join('')}{"n": oops}\n`, 'events.jsonl');
  const options = { recipe: tempFile('analyses: {}', 'recipe.yaml') };
  await uploadFile('events/events.jsonl', path, options);
  const cloud = await waitForRun('events');
  sameMetrics(cloud, await localRun(path, options));
  expect(cloud.status.files).toContain('cleaned/part-00001.parquet');
  expect(cloud.metrics.columns.map(({ name }) => name)).toEqual(['n', 'note', 'rare.n']);
  expect(parse(await cloud.folder.get('rejected.csv'), { columns: true })).toMatchObject([{ line: '34001' }]);
});

test('upload passes on a sheet', async () => {
  const book = tempFile(workbookOf({ All: largeTable(40), Été: largeTable(12) }), 'seasons.xlsx');
  const recipe = tempFile('analyses: {}', 'recipe.yaml');
  expect((await stockpot(['upload', book, '--sheet', 'Été', '--recipe', recipe])).code).toBe(0);
  expect((await waitForRun('seasons')).metrics.rows.kept).toBe(12);
});
