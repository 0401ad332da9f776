import fc from 'fast-check';
import { expect, test } from 'vitest';
import { followUpId, readKey, runId, safeDataset } from '../../../../functions/aws/keys.ts';

test.each([
  ['sales/jan.csv', 'sales', 'sales/'],
  ['sales/2024/q1/jan.csv', 'sales', 'sales/'],
  ['/sales//jan.csv', 'sales', '/sales/'],
  ['sales/../other/jan.csv', 'sales', 'sales/'],
  ['café + thé/a b.xlsx', 'café + thé', 'café + thé/'],
  ['predict/jan.csv', 'predict', 'predict/'],
  ['sales.CSV', 'sales', undefined],
  ['sales.2024.csv.gz', 'sales.2024', undefined],
  ['sales.2024', 'sales.2024', undefined],
  ['.csv', '.csv', undefined],
])('%j is a table of the data set %j', (key, dataset, folder) => {
  expect(readKey(key, 10)).toMatchObject({ kind: 'table', dataset, folder, refusal: undefined });
});

test('recipes and empty folder markers are not tables, but a marker with content is', () => {
  const kinds = ['a/recipe.yaml', 'a/recipe.yml', 'a/', 'a_$folder$', 'a/empty.csv'].map((key) => readKey(key, 0).kind);
  expect(kinds).toEqual(['recipe', 'recipe', 'folder', 'folder', 'table']);
  expect(readKey('a/b/', 10).kind).toBe('table');
});

test.each(['a/b/recipe.yaml', 'a/Recipe.YAML', 'a/settings.yml'])('the stray recipe %j is told where to go', (key) => {
  expect(readKey(key, 10).refusal).toContain('Upload it as "a/recipe.yaml"');
});

test.each(['a/predict/new.csv', 'a//predict/2024/new.csv', 'a/Predict/new.csv'])('%j is to be scored', (key) => {
  expect(readKey(key, 1)).toMatchObject({ kind: 'table', dataset: 'a', predict: true, refusal: undefined });
});

test('unsafe names that mend to the same text stay different data sets', () => {
  const names = ['.', '..', '_', '\n', '\\', 'x'.repeat(300), 'x'.repeat(301)];
  expect(new Set(names.map(safeDataset)).size).toBe(names.length);
});

const piece = fc.oneof(fc.constantFrom('/', '.', '..', '\\', '😀'.repeat(90)), fc.string({ unit: 'binary' }));
const anyKey = fc.array(piece, { minLength: 1, maxLength: 6 }).map((pieces) => pieces.join('') || 'x');
const upload = {
  bucket: 'inbox',
  key: 'd/Crème Brûlée+2.csv',
  version: 'v1',
  etag: '"e"',
  uploadedAt: new Date('2026-03-04T05:06:07Z'),
};

test('any key gives a data set that is one short folder name, and a valid execution name', () => {
  const holds = (key) => {
    const { dataset = 'recipe' } = readKey(key, 1);
    expect(dataset).toMatch(/^(?!\.\.?$)[^/\\\p{Cc}]+$/u);
    expect(Buffer.byteLength(dataset)).toBeLessThanOrEqual(200);
    expect(safeDataset(dataset)).toBe(dataset);
    expect(runId({ ...upload, key })).toMatch(/^[a-z0-9-]{1,80}$/);
  };
  fc.assert(fc.property(anyKey, holds), { seed: 1, numRuns: 1000 });
});

test('a run id reads as the upload time and file name, and differs by bucket, key and version', () => {
  expect(runId(upload)).toMatch(/^20260304-050607-creme-brulee-2-[0-9a-f]{10}$/);
  const changes = [{}, { bucket: 'other' }, { key: `e${upload.key}` }, { version: 'v2' }, { version: undefined }];
  expect(new Set(changes.map((change) => runId({ ...upload, ...change }))).size).toBe(5);
});

test.each([
  ['20260314-092653-a-1f0c9a7be2', '20260314-092653-a-1f0c9a7be2-02'],
  ['20260314-092653-a-0123456789', '20260314-092653-a-0123456789-02'],
  ['20260314-092653-a-0123456789-09', '20260314-092653-a-0123456789-10'],
])('the run that follows %s up is %s', (run, next) => {
  expect(followUpId(run)).toBe(next);
});
