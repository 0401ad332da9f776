import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { readLatest } from '../../../../functions/aws/latest.ts';
import { loadModel, run } from '../../../../library/index.ts';
import { readPreviousRun } from '../../../../shared/base/run/previous.ts';
import { FolderStore } from '../../../../shared/base/store/folder-store.ts';
import { LEARNER_NAMES } from '../../../../shared/learning/learners/list.ts';
import { decodeModel, encodeModel } from '../../../../shared/scoring/model-file.ts';
import { tempFolder } from '../../../support/run.ts';
import { predictText } from '../../../support/scoring.ts';

vi.mock('../../../../shared/scoring/model-file.ts', { spy: true });

const fixture = (...path) => join(import.meta.dirname, 'fixtures/format-1', ...path);
const table = readFileSync(fixture('table.csv'), 'utf8');
const KINDS = [
  ...['linear', 'forest', 'boosting', 'ml-random-forest'].flatMap((model) => [`${model}-classify`, `${model}-regress`]),
  'kmeans',
  'bisecting',
];

/** The model gives the training file exactly the scores that its run wrote. */
async function expectTrainingScores(folder, analysis) {
  const trained = parse(readFileSync(join(folder, 'scored.csv')), { columns: true });
  const scored = await predictText(folder, table, { analysis });
  const names = Object.keys(trained[0]).filter((name) => name.startsWith(`${analysis}_`));
  expect(names.length).toBe(analysis.endsWith('classify') ? 3 : 1);
  for (const name of names)
    expect(scored.column(name.slice(analysis.length + 1))).toEqual(trained.map((row) => row[name]));
  return scored;
}

describe('a run stored in format 1', () => {
  test.each(KINDS)('opens, and its %s model predicts as it did', async (analysis) => {
    const scored = await expectTrainingScores(fixture('run'), analysis);
    // Sizes lie 360 g apart, and prices have a standard deviation of 4.7.
    if (analysis.endsWith('classify')) expect(scored.metrics.accuracy).toBe(1);
    else if (analysis.endsWith('regress')) expect(scored.metrics.rmse).toBeLessThan(2.5);
    else expect(new Set(scored.table.map((row) => `${row.Size} ${row.cluster}`)).size).toBe(2);
  });

  test('can be found through latest.json, and compared with', async () => {
    expect(await readLatest(new FolderStore(fixture('..')), 'format-1')).toMatchObject({ file: 'table.csv' });
    expect(await readPreviousRun(new FolderStore(fixture('run')))).toMatchObject({
      file: 'table.csv',
      metrics: { rows: { kept: 60 } },
    });
  });

  test('opens, and finds the nearest item', async () => {
    // Parcel 0 weighs 80 g, and parcel 6 weighs 80 + 42 % 41.
    const model = await loadModel(fixture('run'), { analysis: 'neighbours' });
    expect(await model.recommend('Parcel 0', { top: 1 })).toEqual([{ item: 'Parcel 6', distance: 1 }]);
  });
});

test.each([
  ['threshold', ['choice', 'calibration'], {}],
  ['range', ['floor', 'spread', 'clock'], { range: 0.9 }],
  ['mixture', ['clustering.mixture'], {}],
])('a model stored in format 2 with a %s answers as it did', async (name, parts, options) => {
  const stored = (file) => readFileSync(fixture('../format-2', `${file}.json`));
  for (const part of parts) expect(JSON.parse(stored(name)).model).toHaveProperty(part);
  const { rows, answers } = JSON.parse(stored('answers'));
  expect(await (await loadModel(stored(name))).predict(rows, options)).toMatchObject(answers[name]);
});

describe('models stored in format 3', () => {
  const stored = (file) => readFileSync(fixture('../format-3', `${file}.json`));
  const { rows, answers } = JSON.parse(stored('answers'));

  test.each(Object.keys(answers))('%s answers as it did', async (name) => {
    expect(await (await loadModel(stored(name))).predict(rows)).toMatchObject(answers[name]);
  });

  test('cover every learner that format 1 lacks, and each new part', () => {
    const all = Object.keys(answers).map(stored).join();
    const later = LEARNER_NAMES.filter((name) => name !== 'baseline' && !KINDS.includes(`${name}-regress`));
    for (const name of later) expect(all).toContain(`"learner":"${name}"`);
    for (const part of ['"$same"', '"kind":"text"', '"logged"', '"exponential"']) expect(all).toContain(part);
  });
});

test('a model stored in format 4 reads money, durations and Unix times as it did', async () => {
  const stored = (file) => readFileSync(fixture('../format-4', `${file}.json`));
  for (const part of ['"noCents"', '"unix"']) expect(String(stored('spellings'))).toContain(part);
  const { rows, answers } = JSON.parse(stored('answers'));
  const found = await (await loadModel(stored('spellings'))).predict(rows);
  expect(found).toEqual(answers.spellings);
  for (const [row, { cost }] of rows.entries()) expect(Math.abs(found[row].prediction - cost)).toBeLessThan(3);
});

test('a model of odd rows stored in format 4 scores, flags and explains as it did', async () => {
  const stored = (file) => readFileSync(fixture('../format-4', `${file}.json`));
  const { rows, answers } = JSON.parse(stored('answers')).answers.odd;
  const found = await (await loadModel(stored('odd'))).predict(rows);
  expect(found).toEqual(answers);
  expect(found.at(-1)).toMatchObject({ anomaly: true, anomaly_reason: expect.stringContaining('cost 9,999') });
});

test('a model of all rows stored in format 5 adds its effects as it did', async () => {
  const stored = (file) => readFileSync(fixture('../format-5', `${file}.json`));
  expect(String(stored('shops'))).toMatch(/"offsets":\[\{/);
  const { rows, answers } = JSON.parse(stored('answers'));
  const found = await (await loadModel(stored('shops'))).predict(rows);
  expect(found).toEqual(answers);
  for (const [row, { y }] of rows.entries()) expect(Math.abs(found[row].prediction - y)).toBeLessThan(1);
});

describe('its recipe, run again over it,', () => {
  const out = tempFolder();
  beforeAll(async () => {
    cpSync(fixture('run'), out, { recursive: true });
    await run(fixture('table.csv'), { out, recipe: fixture('recipe.yaml'), threads: 0 });
  });

  test('saves each model so that it loads as it was in memory', () => {
    const trained = vi.mocked(encodeModel).mock.calls.map(([file]) => file);
    expect(trained).toHaveLength(KINDS.length + 1);
    for (const { analysis, model } of trained) {
      expect(decodeModel(readFileSync(join(out, 'models', `${analysis}.json`)), analysis).model).toEqual(model);
    }
  });

  test.each(KINDS)('saves a %s model that predicts as in training', (analysis) => expectTrainingScores(out, analysis));
});
