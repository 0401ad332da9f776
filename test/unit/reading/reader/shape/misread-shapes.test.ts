import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cleanText } from '../../../../support/run.ts';
import { lines, shapeOf } from '../../../../support/shape.ts';

const file = (name) => readFileSync(new URL(`cases/${name}`, import.meta.url), 'utf8');
const staffing = ['Permanent', 'Agency'].flatMap((terms) =>
  ['Nurses Heads', 'Nurses Hours', 'Porters Heads', 'Porters Hours'].map((rest) => `${terms} ${rest}`),
);
const hotel = ['Room', 'Food', 'Staff'].map((part) => `Rate the hotel ${part}`);
const ROWS = lines(8, (i) => `p${i},${i + 1},${10 * i}`);

/** The text, its names, and the rows kept and rejected. */
const CASES = {
  survey: [file('survey-second-header.csv'), ['Respondent ID', 'Start Date', ...hotel, 'Would you return?'], 16, 0],
  'a total without a label': [file('total-without-label.csv'), ['Page', 'Views', 'Entrances', 'Bounce Rate'], 16, 1],
  'an average': [file('average-row.csv'), ['Page', 'Views', 'Entrances'], 16, 2],
  'labels and text': [file('no-header-label-and-text.tsv').replaceAll('\t', ','), [], 16, 0],
  'a first row of 0, 1, 2': [file('no-header-0-1-2.csv'), [], 17, 0, ['unsure-header']],
  'a title in cells': [file('title-in-cells-over-text.csv'), ['person', 'team', 'city', 'role'], 16, 0],
  'three header rows': [file('three-header-rows.csv'), ['Ward', ...staffing], 16, 0],
  'a total and a footnote': [`k,a,b\n${ROWS}Total,36,280\n,,\nSource: our books,,\n`, ['k', 'a', 'b'], 8, 2],
  'a name merged downwards': [`k,Marks,\n,a,b\n${ROWS}`, ['k', 'Marks a', 'Marks b'], 8, 0],
  'a group over the names': [`,Marks,\nk,a,b\n${ROWS}`, ['k', 'a', 'b'], 8, 0],
  units: [`k,a,b\n,kg,cm\n${ROWS}`, ['k', 'a', 'b'], 8, 0],
  'a second table': [`k,a,b\n${ROWS},,\nPrices,,\nitem,cost,tax\nx,5,1\n`, ['k', 'a', 'b'], 8, 3, ['several-tables']],
};

/** As a sheet holds the table from B4, with `title` in its first row and a note `gap` columns to the right of one row. */
function onSheet(text, title, noted = -1, gap = 1) {
  const rows = text.trimEnd().split('\n');
  const width = rows[0].split(',').length + 3;
  const padded = (row) => row + ','.repeat(width - row.split(',').length);
  const table = rows.map((row, index) => `,${row}${index === noted ? `${','.repeat(gap)},ask Ann` : ''}`);
  return `${[title, '', '', ...table].map(padded).join('\n')}\n`;
}

describe.each(Object.entries(CASES))('%s', (_, [text, names, kept, rejected, codes = []]) => {
  const check = (found, left) => {
    expect(found).toMatchObject({ kept, codes, rejected: { length: rejected } });
    const expected = names.length > 0 ? names : [`column_${left + 1}`, `column_${left + 2}`];
    expect(found.names.slice(left, left + expected.length)).toEqual(expected);
  };

  test('is read', () => check(shapeOf(text), 0));

  test.each([
    ['from B4', ''],
    ['under a title in A1', 'Our figures'],
    ['under a title in B1', ',Our figures'],
    ['under a setting in A1', 'Printed:,2024-05-01'],
    ['with a note beside its first row', '', 0],
    ['with a note beside its second row', ',Our figures', 1],
    ['with a note against a row of data', '', 5, 0],
    ['with a note beside its last row', '', text.trimEnd().split('\n').length - 1],
  ])('is read on a sheet, %s', (_, title, noted, gap) => check(shapeOf(onSheet(text, title, noted, gap)), 1));
});

test('a note beside the table, in a row of its own, is rejected unless read.notes keeps it', () => {
  const text = onSheet(`k,a,b\n${ROWS},,\n`, '', 9);
  expect(shapeOf(text)).toMatchObject({ kept: 8, rejected: [',,,,,ask Ann'] });
  expect(shapeOf(text, { notes: 'keep' }).kept).toBe(9);
});

test('a sparse column beyond an empty one keeps its name and its cells', () => {
  const text = `k,a,b,,remark\n${ROWS.replaceAll('\n', ',,\n')},,,,late\n`;
  expect(shapeOf(text)).toMatchObject({ names: ['k', 'a', 'b', 'column_4', 'remark'], kept: 9, rejected: [] });
});

test("a survey's yes or no is a boolean", async () => {
  const { types, rows, codes } = await cleanText(file('survey-second-header.csv'));
  expect([types['Would you return?'], rows.kept, codes]).toEqual(['boolean', 16, []]);
});

test('a table on a sheet cleans like its plain twin, and its summaries are listed by line', async () => {
  const text = file('average-row.csv');
  const { csv, rejected } = await cleanText(onSheet(text, 'Our figures'));
  expect(csv).toBe(text.slice(0, text.indexOf('Total')));
  expect(rejected).toMatchObject([
    { line: '21', reason: 'a totals row' },
    { line: '22', reason: 'a summary row' },
  ]);
});

test('labels and text between tabs keep their first row', () => {
  expect(shapeOf(file('no-header-label-and-text.tsv'))).toMatchObject({ names: ['column_1', 'column_2'], kept: 16 });
});
