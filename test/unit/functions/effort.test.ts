import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { run } from '../../../library/index.ts';
import { Random } from '../../../shared/base/random.ts';
import { loadTask } from '../../../shared/tasks/load-training.ts';
import { readJson, stockpot } from '../../support/cli.ts';
import { Cloud } from '../../support/cloud/cloud.ts';
import { breaking } from '../../support/cloud/faults.ts';
import { runText, tempFile, tempFolder } from '../../support/run.ts';

afterEach(() => vi.restoreAllMocks());

function curve(rows) {
  const random = new Random(1);
  const line = (x) => `${x.toFixed(4)},${(x ** 2 + 0.3 * random.normal()).toFixed(3)}\n`;
  return `x,y\n${Array.from({ length: rows }, () => line(random.normal())).join('')}`;
}
const TABLE = curve(60);
const learnersIn = ({ analyses }) => [...new Set(analyses.prediction.leaderboard.map(({ model }) => model))].sort();
const QUICK = ['baseline', 'boosting', 'linear'];

test('the command takes an effort and a limit, which overrule the recipe and show in the report', () => {
  const out = tempFolder();
  const recipe = tempFile('effort: best\ntime_limit: 1h\n', 'recipe.yaml');
  const flags = ['--recipe', recipe, '--effort', 'quick', '--time-limit', '10m', '--out', out];
  expect(stockpot(['run', tempFile(TABLE), '--target', 'y', ...flags]).status).toBe(0);
  expect(learnersIn(readJson(out, 'metrics.json'))).toEqual(QUICK);
  expect(readJson(out, 'provenance.json')).toMatchObject({ effort: 'quick', time_limit: 600 });
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toContain(
    '<dt>Effort</dt><dd>quick</dd><dt>Time limit</dt><dd>600 s</dd>',
  );
});

test('the library and the recipe take them too, and a limit that is not reached changes nothing', async () => {
  const limited = await run(tempFile(TABLE), {
    out: tempFolder(),
    target: 'y',
    threads: 0,
    effort: 'quick',
    timeLimit: '1h',
  });
  const { metrics } = await runText(TABLE, { target: 'y', recipe: 'effort: quick' });
  expect(learnersIn(metrics)).toEqual(QUICK);
  expect(limited).toEqual(metrics);
});

test("an upload's effort and limit outlive a retry", async () => {
  const cloud = new Cloud();
  cloud.disturb = breaking('featurize');
  const name = await cloud.upload('d/a.csv', TABLE, { metadata: { target: 'y', effort: 'quick', 'time-limit': '1h' } });
  expect(cloud.status(name).status).toBe('failed');
  cloud.disturb = () => undefined;
  await cloud.retry(name.run);
  await cloud.settle();
  const read = (file) => JSON.parse(cloud.file(name, file).bytes);
  expect(read('provenance.json')).toMatchObject({ effort: 'quick', time_limit: 3600 });
  expect([learnersIn(read('metrics.json')), read('metrics.json').warnings]).toEqual([QUICK, []]);
});

test('each door names its own faulty value', async () => {
  const { status, stderr } = stockpot(['run', tempFile(TABLE), '--time-limit', 'soon']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('--time-limit is "soon"')]);
  await expect(run([], { out: tempFolder(), effort: 'most' })).rejects.toThrow('effort is "most", but must be');
  await expect(runText(TABLE, { recipe: 'seed: 1\ntime_limit: 0' })).rejects.toThrow(
    /line 2.*from 1 second to 24 hours/,
  );
  const cloud = new Cloud();
  const name = await cloud.upload('d/a.csv', TABLE, { metadata: { effort: 'most' } });
  expect(cloud.status(name).error).toEqual({
    kind: 'input',
    message: expect.stringContaining('The metadata "effort" is "most"'),
  });
});

test('with its time already gone, a run still gives a tested model from few rows, and says so', async () => {
  const late = { target: 'y', timeLimit: 1, startedAt: new Date(Date.now() - 60_000) };
  const { metrics } = await runText(curve(2500), late);
  const { notes, ...result } = metrics.analyses.prediction;
  expect(result).toMatchObject({
    clock_ended: true,
    sample: { rows: 2000, of: 2500 },
    evaluation: { candidates: 1, method: 'holdout' },
  });
  expect(notes.join()).toMatch(/The clock ended the search.*it learned from 2,000 rows only/);
  expect(metrics.warnings.map(({ code }) => code)).toContain('over-time');
});

test('the most effort cuts a round into a batch for each trial', async () => {
  const task = await loadTask('regress');
  vi.spyOn(task, 'work').mockReturnValue(1e9);
  const batches = async (effort) => {
    const sizes = [];
    const recipe = `effort: ${effort}\nanalyses: { y: { task: regress, target: y, models: [linear], split: { folds: 8 } } }`;
    await runText(TABLE, {
      recipe,
      onProgress: (stage, done, total) => stage === 'train' && done === 0 && sizes.push(total),
    });
    return sizes[0];
  };
  // Eight turns of three inner folds.
  expect([await batches('normal'), await batches('best')]).toEqual([12, 24]);
});
