import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { loadModel } from '../../../library/index.ts';
import { packageRoot } from '../../../shared/base/package.ts';
import { TASKS } from '../../../shared/tasks/list.ts';
import { runText } from '../../support/run.ts';
import { parcels } from '../../support/scoring.ts';

// For a browser, the build fails on any of Node's modules.
const { metafile, outputFiles } = await build({
  absWorkingDir: packageRoot,
  stdin: {
    contents: `export * from './shared/tasks/load-scoring.ts';
      export * from './shared/scoring/objects.ts';
      export { decodeModel } from './shared/scoring/model-file.ts';`,
    resolveDir: packageRoot,
  },
  bundle: true,
  platform: 'browser',
  globalName: 'stockpot',
  metafile: true,
  write: false,
  logLevel: 'silent',
});
const bundled = Object.keys(metafile.inputs);

test("scoring takes every task's scoring.ts, and no training code, report or DuckDB", () => {
  expect(bundled).toEqual(expect.arrayContaining(TASKS.map(({ folder }) => `shared/tasks/${folder}/scoring.ts`)));
  expect(bundled.filter((path) => /training|\/fit[.-]|checks\/|report|\/sql\/|duckdb|modules\/ml-/.test(path))).toEqual(
    [],
  );
});

test('the bundle gives the answers of the library where there is no Node', async () => {
  const recipe = `analyses:
    size: { task: classify, target: Size, tuning: { effort: 0 } }
    price: { task: regress, target: Price, models: [boosting], tuning: { effort: 0 } }
    kinds: { task: cluster, k: 3, models: [bisecting] }
    odd: { task: anomaly }`;
  const { folder: out } = await runText(parcels(80), { recipe });
  const rows = [100, 480].map((grams) => ({
    Weight: `${grams} g`,
    Route: 'Air',
    Sent: '13/2/2024',
    Noise: 0,
    Price: 9,
    Size: 'small',
  }));
  const page = runInNewContext(`${outputFiles[0].text}; stockpot`, { atob, TextDecoder, TextEncoder });
  const names = readdirSync(join(out, 'models'));
  expect(names).toHaveLength(4);
  for (const name of names) {
    const bytes = readFileSync(join(out, 'models', name));
    const scorer = await page.openScorer(page.decodeModel(bytes, name));
    const [{ values, codes, levels }] = (await page.scoreObjects(scorer, rows, 0)).scores;
    const answers = await (await loadModel(bytes)).predict(rows);
    expect(values ? [...values] : [...codes].map((code) => levels[code])).toEqual(
      answers.map(({ prediction, cluster, anomaly_score }) => prediction ?? cluster ?? anomaly_score),
    );
  }
});

test('the bundle gives the stored answers of text models and of the learners with kernels', async () => {
  const stored = (name) => readFileSync(join(packageRoot, 'test/unit/base/run/fixtures/format-3', `${name}.json`));
  const { rows, answers } = JSON.parse(stored('answers'));
  const page = runInNewContext(`${outputFiles[0].text}; stockpot`, { atob, TextDecoder, TextEncoder });
  for (const name of ['net-regress', 'process-regress', 'neighbours-regress', 'symmetric-regress', 'shared-words']) {
    const scorer = await page.openScorer(page.decodeModel(stored(name), name));
    const [{ values }] = (await page.scoreObjects(scorer, rows, 0)).scores;
    expect([...values]).toEqual(answers[name].map(({ prediction }) => prediction));
  }
});
