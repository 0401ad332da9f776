import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openModel } from '../../../functions/local/saved-run.ts';
import { fileSource } from '../../../shared/base/store/folder-store.ts';
import { WRITERS } from '../../../shared/reading/writing/list.ts';
import { FileScoring } from '../../../shared/scoring/files/score-file.ts';
import { scorerOf } from '../../../shared/tasks/find-model.ts';
import { tempFile, tempFolder } from '../../support/run.ts';
import { predictText } from '../../support/scoring.ts';
import { asIn, date, READERS } from '../../support/written.ts';

const run = join(import.meta.dirname, '../base/run/fixtures/format-1/run');
const scorer = await scorerOf((await openModel(run, 'predict')).file);
const open = async (content, options) =>
  FileScoring.open(await fileSource(tempFile(content)), scorer, tempFolder(), options);

async function predictAs(format, content, options) {
  const scoring = await open(content, options);
  const path = join(tempFolder(), `out.${format}`);
  await writeFile(path, (await WRITERS.get(`.${format}`)())(scoring));
  const [names, ...rows] = (await READERS[format](path)).cells;
  return { names, column: (name) => rows.map((row) => row[names.indexOf(name)]), metrics: scoring.metrics() };
}

/** Parcels that the model can score, with one more column. */
const withExtra = (cells, separator = ',') =>
  [['Weight', 'Route', 'Sent', 'Insured', 'Extra'], ...cells.map((cell) => ['90 g', 'Air', '2024-01-31', 'No', cell])]
    .map((row) => `${row.join(separator)}\n`)
    .join('');

test.each([
  ['decimals', ['1.50', '-2', '', 'NA', '1e3', '0.10000000000000001'], [1.5, -2, null, null, 1000, 0.1]],
  ['decimal commas', ['1.234,5', '2,25', '3'], [1234.5, 2.25, 3], ';'],
  ['days', ['31/01/2024', '01/02/2024'], [date('2024-01-31'), date('2024-02-01')]],
  ['a late time', ['2024-01-31', '2024-01-31 12:30:00.250'], [date('2024-01-31'), date('2024-01-31T12:30:00.250')]],
  ['true and false', ['TRUE', 'false', ''], [true, false, null]],
])('a column of %s gets its type', async (_, cells, values, separator = ',') => {
  expect((await predictAs('parquet', withExtra(cells, separator))).column('Extra')).toEqual(values);
});

test.each([
  ['codes', ['10001', '00501']],
  ['long ids', ['1', '12345678901234567890']],
  ['more digits than a double has', ['1.5', '0.12345678901234567890123']],
  ['units', ['$5', '$6']],
  ['months', ['2024-01', '2024-02']],
  ['days in doubt', ['01.02.2024', '03.04.2024']],
  ['time zones', ['2024-01-31T12:00:00', '2024-01-31T12:00:00+02:00']],
  ['named zones', ['2024-01-31 12:00:00 PST', '2024-01-31 00:00:00 UTC']],
  ['padded decimals', ['401.9', '008.45']],
  ['microseconds', ['2024-01-31 12:00:00.000001', '2024-01-31 12:00:00']],
  ['yes and no', ['Yes', 'no']],
  ['words', [' padded ', 'NA', '=1+1']],
])('a column of %s stays as typed', async (_, cells) => {
  expect((await predictAs('xlsx', withExtra(cells))).column('Extra')).toEqual(cells);
});

describe.each(Object.keys(READERS))('%s', (format) => {
  const numbers = Array.from({ length: 30 }, (_, i) => `${i},000.5`.replace(/^0,00/, ''));
  const content = `${withExtra([...numbers.map((cell) => `"${cell}"`), 'oops', '1,234'])}500 g,Sea\n`;

  test('loses no bad cell and no rejected row', async () => {
    const { column } = await predictAs(format, content, { pieceBytes: 300 });
    const good = format === 'parquet' ? numbers : numbers.map((_, i) => 1000 * i + 0.5);
    expect(column('Extra')).toEqual([...good, 'oops', '1,234', null]);
    expect(column('Weight').slice(-2)).toEqual(['90 g', '500 g']);
    expect([column('Sent').slice(-2)]).toEqual(asIn(format, [[date('2024-01-31'), null]]));
    expect(column('reason').slice(-3)).toEqual([
      null,
      '6 cells where 5 were expected',
      '2 cells where 5 were expected',
    ]);
  });

  test('has the scores and counts of the CSV', async () => {
    const csv = await predictText(run, content, { explain: 2 });
    const { names, column, metrics } = await predictAs(format, content, { explain: 2, pieceBytes: 300 });
    expect(names).toEqual(Object.keys(csv.table[0]));
    expect(metrics.rows).toEqual(csv.rows);
    for (const name of names.slice(5)) {
      const type = /^probability|_effect$/.test(name) ? Number : String;
      expect(column(name)).toEqual(csv.column(name).map((cell) => (cell === '' ? null : type(cell))));
    }
  });
});

test('a code that the sample missed still makes its column text', async () => {
  // Row 170 of these 4 MB lies between the head and the first stretch that is sampled.
  const rows = Array.from({ length: 2000 }, (_, i) => (i === 170 ? '00501' : 10_000 + i));
  const wide = (cell) => `${cell},${'x'.repeat(2000)}`;
  const scoring = await open(withExtra(rows.map(wide)).replace('Extra', 'Extra,Filler'));
  const { columns, keptAsText } = await scoring.typed({});
  expect([columns[4].type, keptAsText]).toEqual(['text', ['Extra']]);
});

test('text that a sheet cannot hold is refused before any row is scored', async () => {
  const scoring = await open(withExtra(['a', 'b', 'x'.repeat(40_000)]), { pieceBytes: 20 });
  const writing = writeFile(join(tempFolder(), 'a.xlsx'), (await WRITERS.get('.xlsx')())(scoring));
  await expect(writing).rejects.toThrow(/"Extra" in row 3 of the table has 40,000 characters/);
  expect(scoring.metrics().rows.read).toBe(0);
});

test('stored numbers keep their decimal points under a recipe for decimal commas, and a broken line stays', async () => {
  const line = (Extra) => JSON.stringify({ Weight: '90 g', Route: 'Air', Sent: '2024-01-31', Insured: 'No', Extra });
  const content = `${line(1.234)}\n{"Weight": oops\n${line(2.345)}\n`;
  const { column } = await predictAs('parquet', content, { recipe: { read: { decimal: ',' } } });
  expect(column('Extra')).toEqual([1.234, null, 2.345]);
  expect(column('Weight')).toEqual(['90 g', '{"Weight": oops', '90 g']);
});

test('milliseconds since 1970 stay numbers', async () => {
  const days = [1_706_659_200_000, 1_706_745_600_000, 1_706_832_000_000];
  const rows = days.map((Extra) => ({ Weight: '90 g', Route: 'Air', Sent: '2024-01-31', Insured: 'No', Extra }));
  expect((await predictAs('jsonl', JSON.stringify(rows))).column('Extra')).toEqual(days);
});
