import { expect, test } from 'vitest';
import { cleanText } from '../../../support/run.ts';

const json = JSON.stringify;
const TOWNS = ['Ayr', 'Ely', 'Rye', 'Usk', 'Wem'];
const RAIN = [7, 3, 9, 4, 6];
const CSV = 'town,rain\nAyr,7\nEly,3\nRye,9\nUsk,4\nWem,6\n';
const RECORDS = TOWNS.map((town, row) => ({ town, rain: RAIN[row] }));

test('a table by column under a key is found, with a warning that its key settles', async () => {
  const text = json({ height: 38, daily: { town: TOWNS, rain: RAIN } });
  const warning = { code: 'several-tables', message: expect.stringContaining('read.records to "daily"') };
  expect(await cleanText(text)).toMatchObject({ csv: CSV, warnings: [warning] });
  expect(await cleanText(text, { recipe: 'read: { records: daily }' })).toMatchObject({ csv: CSV, warnings: [] });
});

test('a table by row under a key is found, and milliseconds that label its rows are dates', async () => {
  const series = Object.fromEntries(RAIN.map((rain, day) => [Date.UTC(2024, 0, day + 1), { rain }]));
  expect((await cleanText(json({ about: { unit: 'mm' }, series }))).csv).toBe(
    `column_1,rain\n${RAIN.map((rain, day) => `2024-01-0${day + 1},${rain}\n`).join('')}`,
  );
});

test('lists take their names from columns that are described beside them', async () => {
  const text = json({ fields: [{ type: 'text', name: 'town' }, { name: 'rain' }], rows: RECORDS.map(Object.values) });
  expect(await cleanText(text)).toMatchObject({ csv: CSV, warnings: [] });
});

test('pages of an API raise a warning, and its key joins their records', async () => {
  const pages = [RECORDS.slice(0, 2), RECORDS.slice(2), []].map((results, page) => ({ page, results }));
  expect((await cleanText(json(pages))).warnings).toMatchObject([
    { code: 'several-tables', message: expect.stringContaining('read.records to "results"') },
  ]);
  const lines = pages.map((page) => json(page)).join('\n');
  expect(await cleanText(lines, { recipe: 'read: { records: results }' })).toMatchObject({ csv: CSV, warnings: [] });
});

test('orders with their items are not pages', async () => {
  const orders = RECORDS.map(({ town, rain }) => ({ town, items: [{ rain }] }));
  expect(await cleanText(json(orders))).toMatchObject({ rows: { kept: 5 }, warnings: [] });
});

test.each(['```json', '// exported today'])('a document under %s is refused, not read as CSV', async (line) => {
  await expect(cleanText(`${line}\n${json(RECORDS, null, 1)}`)).rejects.toThrow(/is JSON under a comment/);
});
