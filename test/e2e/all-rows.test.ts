import { expect, test } from 'vitest';
import { readInvocations } from '../../bench/scale/invocations.ts';
import { runPrefix } from '../../functions/aws/keys.ts';
import { deployToEmulator } from '../../scripts/emulator/deploy.ts';
import { LEAST_MEMORY_MB } from '../../shared/base/memory.ts';
import { S3Store } from '../../shared/base/store/s3-store.ts';
import { getJson } from '../../shared/base/store/store.ts';
import { SHOPS_RECIPE, shopsCsv } from '../support/shops.ts';
import { aws, eventually, s3 } from './support/stack.ts';

test('a table that is too large for one small function is learned from whole, in parts', async () => {
  const outputs = await deployToEmulator(aws.endpoint, { stack: 'Small', memorySize: LEAST_MEMORY_MB });
  const [inbox, results] = [outputs.InboxBucketName, outputs.ResultsBucketName].map((name) => new S3Store(s3, name));
  await inbox.put('d/recipe.yaml', SHOPS_RECIPE);
  await inbox.put('d/sales.csv', shopsCsv(1_300_000));
  const { run } = await eventually(async () => (await getJson(results, 'd/latest.json')) ?? expect.unreachable());
  const result = (await getJson(results, `${runPrefix({ dataset: 'd', run })}metrics.json`)).analyses.y;
  expect(result).not.toHaveProperty('sample');
  expect(result.evaluation.rows).toBe(1_300_000);
  // A quick fit has this rate only in parts.
  expect(result.leaderboard.find(({ all_rows }) => all_rows).settings.learning_rate).toBe(0.2);
  // The noise is 0.3, so no fit in one process could be 2% better than this.
  expect(result.metrics.rmse).toBeLessThan(0.306);
  const peaks = (await readInvocations(aws.endpoint, run)).map(({ peak_mb }) => peak_mb);
  expect(Math.max(...peaks)).toSatisfy((most) => most > 0 && most < LEAST_MEMORY_MB);
});
