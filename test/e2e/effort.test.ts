import { expect, test } from 'vitest';
import { readInvocations } from '../../bench/scale/invocations.ts';
import { LEAST_MEMORY_MB } from '../../shared/base/memory.ts';
import { Random } from '../../shared/base/random.ts';
import { getJson } from '../../shared/base/store/store.ts';
import { runText, tempFile } from '../support/run.ts';
import { stockpot } from './support/command.ts';
import { aws, eventually, results, upload, waitForRun, waitForRuns } from './support/stack.ts';

const WORDS = 'room bed view staff street morning coffee lift towel door night desk'.split(' ');

/** The word "lovely" adds 2 to a score that otherwise follows the price in a wave, with noise of 0.2. */
function reviews(rows, seed) {
  const random = new Random(seed);
  const line = () => {
    const [lovely, price] = [random.next() < 0.5, 6 * random.next()];
    const words = [...Array.from({ length: 9 }, () => WORDS[random.int(WORDS.length)]), lovely ? 'lovely' : 'noisy'];
    const score = 2 * +lovely + Math.sin(price) + 0.2 * random.normal();
    return `${random.shuffle(words).join(' ')},${price.toFixed(3)},${score.toFixed(3)}\n`;
  };
  return `review,price,score\n${Array.from({ length: rows }, line).join('')}`;
}

const RECIPE = 'analyses: { score: { task: regress, target: score, models: [net], tuning: { effort: 0 } } }';

test("text and a net give the local result within the smallest function's memory, and score new rows", async () => {
  await upload('hotel/recipe.yaml', RECIPE);
  await upload('hotel/reviews.csv', reviews(1200, 1));
  const { metrics, status } = await waitForRun('hotel');
  expect(metrics.analyses.score.model).toBe('net');
  expect(metrics.analyses).toEqual((await runText(reviews(1200, 1), { recipe: RECIPE })).metrics.analyses);
  await eventually(async () => expect((await getJson(results, 'hotel/latest.json'))?.run).toBe(status.run));
  const invocations = await readInvocations(aws.endpoint, status.run);
  expect(invocations.map(({ stage }) => stage)).toContain('train');
  expect(Math.max(...invocations.map(({ peak_mb }) => peak_mb))).toBeLessThan(LEAST_MEMORY_MB);

  await upload('hotel/predict/new.csv', reviews(300, 2));
  const scored = (await waitForRuns('hotel', 2)).find((run) => run.status.predict);
  // Without the text the error would be over 1, and without the wave 0.5.
  expect(scored.metrics.metrics.rmse).toBeLessThan(0.3);
});

test('upload passes on an effort and a time limit', async () => {
  const flags = ['--dataset', 'hurry', '--target', 'score', '--effort', 'quick', '--time-limit', '1h'];
  expect((await stockpot(['upload', tempFile(reviews(80, 3)), ...flags])).code).toBe(0);
  const { metrics, folder } = await waitForRun('hurry');
  expect(await getJson(folder, 'provenance.json')).toMatchObject({ effort: 'quick', time_limit: 3600 });
  expect(metrics.analyses.prediction.evaluation.candidates).toBe(2);
});
