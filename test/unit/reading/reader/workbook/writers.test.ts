import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { cleanText } from '../../../../support/run.ts';
import { unpacked, workbookOf } from '../../../../support/workbook.ts';

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const outcome = ({ csv, types, codes, rows }) => ({ csv, types, codes, rows });
const twin = outcome(await cleanText(fixture('table.csv')));

test.each([
  'pandas-openpyxl',
  'pandas-xlsxwriter',
  'openpyxl',
  'openpyxl-write-only',
  'openpyxl-1904',
  'openpyxl-iso',
  'xlsxwriter',
  'libreoffice',
])('the workbook of %s cleans to what its CSV does', async (writer) => {
  expect(twin).toMatchObject({ rows: { kept: 5 }, types: { joined: 'date', seen: 'date', weight: 'number' } });
  expect(outcome(await cleanText(fixture(`${writer}.xlsx`)))).toEqual(twin);
});

test("pandas's merged index is on every row, as in its CSV", async () => {
  expect((await unpacked(fixture('grouped.xlsx'))).text).toBe(fixture('grouped.csv').toString());
});

test("LibreOffice's early dates have no leap day to allow for", async () => {
  const { text } = await unpacked(fixture('early-libreoffice.xlsx'));
  expect(text).toBe('day\n1899-12-25\n1900-01-01\n1900-02-28\n1900-03-01\n');
});

test.each([
  ['libreoffice', 'n,twice\n1,2\n2,4\n3,#DIV/0!\n', undefined],
  [
    'openpyxl',
    'n,twice\n1,\n2,\n3,\n',
    /3 formulas in column B \("twice"\), from B2, with no stored value.*recalculate/,
  ],
  ['xlsxwriter', 'n,twice\n1,0\n2,0\n3,0\n', /3 formulas.*only 0.*recalculate/],
])('formulas saved by %s', async (writer, expected, message) => {
  const { text, warnings } = await unpacked(fixture(`formulas-${writer}.xlsx`));
  expect(text).toBe(expected);
  const warning = { code: 'uncalculated-formulas', columns: ['twice'], message: expect.stringMatching(message ?? '') };
  expect(warnings).toEqual(message ? [warning] : []);
});

test('an encrypted workbook is told from an .xls file', async () => {
  await expect(unpacked(fixture('encrypted.xlsx'))).rejects.toThrow(/encrypted.*remove its password/);
  await expect(unpacked(fixture('old.xls'))).rejects.toThrow(/old \.xls format.*Save As/);
});

test('a workbook is read from inside a gzip or a zip', async () => {
  const book = workbookOf({ Sheet1: [['a'], [1]] });
  const others = { 'README.txt': Buffer.from('hello'), '~$book.xlsx': Buffer.from('lock') };
  expect((await unpacked(gzipSync(book))).text).toBe('a\n1\n');
  expect((await unpacked(zipSync({ ...others, 'book.xlsx': book }))).text).toBe('a\n1\n');
});

test('a CSV in a zip is still read beside its code book or metadata, with a warning if those are larger', async () => {
  const table = Buffer.from('x\n1\n2\n');
  const described = await unpacked(zipSync({ 'datapackage.json': Buffer.from('{}'), 't.csv': table }));
  expect(described).toMatchObject({ text: 'x\n1\n2\n', codes: [] });
  const outweighed = await unpacked(zipSync({ 'book.xlsx': workbookOf({ Sheet1: [['a'], [1]] }), 't.csv': table }));
  expect(outweighed).toMatchObject({ text: 'x\n1\n2\n', codes: ['several-tables'] });
});

test("a rejected row's line is its row in the sheet, and an error is a bad cell", async () => {
  const rows = [
    [],
    [null, 'Sales in May'],
    [],
    [null, 'item', 'sold', 'share'],
    [null, 'green\ntea', 10, { value: 0.455, format: '0%' }],
    [null, 'rice', 20, { type: 'e', xml: '<f>1/0</f><v>#DIV/0!</v>' }],
    [],
    [null, 'salt', 35, { value: 0.07, format: '0%' }],
    [null, 'oil', 5, { value: 0.1, format: '0%' }],
    [null, 'Total', { xml: '<f>SUM(C5:C9)</f><v>70</v>' }],
  ];
  const { csv, rejected, blanked } = await cleanText(workbookOf({ May: rows }));
  expect(csv).toBe('item,sold,share\n"green\ntea",10,45.5\nrice,20,\nsalt,35,7\noil,5,10\n');
  expect(rejected).toMatchObject([{ line: '10' }]);
  expect(blanked).toMatchObject([{ line: '6', column: 'share' }]);
});

test('currencies that only the formats tell apart are not merged', async () => {
  const prices = [5, 6, 7, 8, 9, 10].map((value) => [{ value, format: value % 2 ? '"$"0.00' : '0.00\\ [$€-407]' }]);
  const book = workbookOf({ Prices: [['price'], ...prices] });
  expect((await cleanText(book)).codes).toEqual(['mixed-units']);
  const { csv } = await cleanText(book, { recipe: 'read: { columns: { price: { units: { $: 1, €: 2 } } } }' });
  expect(csv).toBe('price\n5\n12\n7\n16\n9\n20\n');
});
