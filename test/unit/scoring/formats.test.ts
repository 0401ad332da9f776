import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { loadModel, run } from '../../../library/index.ts';
import { runText, tempFolder } from '../../support/run.ts';
import { predictText } from '../../support/scoring.ts';
import { workbookOf } from '../../support/workbook.ts';

/** The price is 2 for each kilo, and 5 more by air. */
const ORDERS = Array.from({ length: 60 }, (_, i) => ({
  parcel: { kilos: 1.125 + (i % 11), route: i % 3 ? 'road' : 'air' },
  price: 2 * (1.125 + (i % 11)) + (i % 3 ? 0 : 5) + ((i * 7) % 5) / 100,
}));
const ANALYSES = { price: { task: 'regress', target: 'price', models: ['linear'], tuning: { effort: 0 } } };
const NEW = [{ parcel: { kilos: 3, route: 'air' } }, { parcel: { route: 'road', kilos: 4 }, note: 'late' }];
const lines = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

const trained = {};
beforeAll(async () => {
  const recipe = JSON.stringify({ read: { records: 'orders' }, analyses: ANALYSES });
  Object.assign(trained, await runText(JSON.stringify({ shops: [{ id: 1 }], orders: ORDERS }), { recipe }));
});

test('nested rows train the same model from a file and from the library', async () => {
  const metrics = await run(ORDERS, { out: tempFolder(), threads: 0, recipe: { analyses: ANALYSES } });
  expect(metrics.analyses.price.metrics).toEqual(trained.metrics.analyses.price.metrics);
  expect(readFileSync(join(trained.folder, 'report.html'), 'utf8')).toContain('under &#34;orders&#34;');
});

test.each([
  ['CSV', 'parcel.kilos,parcel.route,note\n3,air,\n4,road,late\n'],
  [
    'a workbook',
    workbookOf({
      New: [
        ['parcel.kilos', 'parcel.route', 'note'],
        [3, 'air'],
        [4, 'road', 'late'],
      ],
    }),
  ],
  ['JSON Lines', lines(NEW)],
  ['a list', JSON.stringify(NEW, null, 2)],
  ['a list under another key', JSON.stringify({ data: NEW })],
  ["the training file's list, though it is the smaller", JSON.stringify({ shops: ORDERS, orders: NEW })],
])('%s is scored as the library scores its rows', async (_, text) => {
  const { column } = await predictText(trained.folder, text);
  const answers = await (await loadModel(trained.folder)).predict(NEW);
  expect(column('prediction').map(Number)).toEqual(answers.map(({ prediction }) => prediction));
  expect(answers.map(({ prediction }) => Math.round(prediction))).toEqual([11, 8]);
  expect(column('note')).toEqual(['', 'late']);
});

test('a broken line keeps its place and its text among the scored rows', async () => {
  const { table, warnings } = await predictText(trained.folder, lines(NEW).replace('\n', '\n{"parcel": oops}\n\n'));
  expect(table).toHaveLength(3);
  expect(table[1]).toMatchObject({
    'parcel.kilos': '{"parcel": oops}',
    prediction: '',
    reason: expect.stringMatching(/not a JSON record/),
  });
  expect(warnings).toContainEqual(
    expect.objectContaining({ code: 'unscored-rows', message: expect.stringContaining('line 2') }),
  );
});

test('a key that only one of many rows has is written out with them', async () => {
  const padded = { ...NEW[0], padding: 'x'.repeat(1000) };
  const { column } = await predictText(trained.folder, lines(Array(3000).fill(padded).with(330, NEW[1])));
  expect(column('note').flatMap((note, row) => (note ? [row, note] : []))).toEqual([330, 'late']);
});

test("the training file's sheet is scored if the new workbook has it, and otherwise the one with the table", async () => {
  const sheet = (rows) => [
    ['kilos', 'price'],
    ...Array.from({ length: rows }, (_, i) => [i % 11, 2 * (i % 11) + (i % 3) / 10]),
  ];
  const recipe = JSON.stringify({ analyses: ANALYSES });
  const { folder, metrics } = await runText(workbookOf({ All: sheet(90), Air: sheet(40) }), { recipe, sheet: 'air' });
  expect(metrics.rows.kept).toBe(40);
  expect((await predictText(folder, workbookOf({ All: sheet(9), Air: sheet(4) }))).rows.scored).toBe(4);
  expect((await predictText(folder, workbookOf({ May: sheet(7) }))).rows.scored).toBe(7);
  await expect(predictText(folder, workbookOf({ May: sheet(7) }), { recipe: 'read: { sheet: June }' })).rejects.toThrow(
    /"June".*"May"/,
  );
});
