import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readInvocations } from '../../bench/scale/invocations.ts';
import { listOf } from '../support/examples.ts';
import { runFile, tempFile } from '../support/run.ts';
import { example } from '../support/studies.ts';
import { sameMetrics, stockpot } from './support/command.ts';
import { aws, upload, waitForRun } from './support/stack.ts';

async function expectLocalForecast(cloud, path, options) {
  const local = await runFile(path, options);
  sameMetrics(cloud, local);
  const file = 'forecasts/forecast.csv';
  expect(Buffer.from(await cloud.folder.get(file)).toString()).toBe(readFileSync(join(local.folder, file), 'utf8'));
}

test('upload --forecast --horizon gives the forecast of the local run', async () => {
  const path = example('shops', 'sales.csv');
  expect((await stockpot(['upload', path, '--dataset', 'shops', '--forecast', 'sold', '--horizon', '14'])).code).toBe(
    0,
  );
  const cloud = await waitForRun('shops');
  expect(cloud.metrics.analyses.forecast).toMatchObject({ horizon: 14, series: 3, columns: { known: ['offer'] } });
  await expectLocalForecast(cloud, path, { forecast: 'sold', horizon: 14 });
});

test('many series, asked for by metadata, fan out over several functions', async () => {
  const line = (item, t) => `${2000 + t},item ${item},${100 + item + t + ((item + t * t) % 7)}\n`;
  const text = `year,item,sold\n${listOf(300, (item) => listOf(20, (t) => line(item, t)).join('')).join('')}`;
  await upload('items/items.csv', text, { forecast: 'sold', effort: 'quick' });
  const cloud = await waitForRun('items');
  await expectLocalForecast(cloud, tempFile(text, 'items.csv'), { forecast: 'sold', effort: 'quick' });
  const invocations = await readInvocations(aws.endpoint, cloud.status.run);
  expect(invocations.filter(({ stage }) => stage === 'train').length).toBeGreaterThan(2);
});
