import { expect, test } from 'vitest';
import { readInvocations } from '../../bench/scale/invocations.ts';
import { LEAST_MEMORY_MB } from '../../shared/base/memory.ts';
import { SHOPS_RECIPE, shopsCsv } from '../support/shops.ts';
import { aws, upload, waitForRun } from './support/stack.ts';

test("a table of more rows than the smallest function's sample is learned from whole", async () => {
  await upload('large/recipe.yaml', SHOPS_RECIPE);
  await upload('large/sales.csv', shopsCsv(400_000));
  const { metrics, status } = await waitForRun('large');
  const result = metrics.analyses.y;
  expect(result).not.toHaveProperty('sample');
  expect(result.evaluation.rows).toBe(400_000);
  expect(result.leaderboard).toContainEqual(expect.objectContaining({ all_rows: true, weight: expect.any(Number) }));
  // The noise is 0.3, so no fit in one process could be 2% better than this.
  expect(result.metrics.rmse).toBeLessThan(0.306);
  const invocations = await readInvocations(aws.endpoint, status.run);
  expect(Math.max(...invocations.map(({ peak_mb }) => peak_mb))).toBeLessThan(LEAST_MEMORY_MB);
});
