import { describe, expect, test } from 'vitest';
import { unpacked, workbookOf, workbookParts, zipParts } from '../../../../support/workbook.ts';

const shown = async (cell, options = {}) => (await unpacked(workbookOf({ Sheet1: [[cell]] }, options))).records()[0][0];

// 45322 is 31 January 2024: 124 years of 365 days, 30 leap days, Excel's own 29 February 1900, and 31.
test.each([
  [45322, 14, '2024-01-31'],
  [45322, 31, '2024-01-31'],
  [45322, 57, '2024-01-31'],
  [45322.75, 'mmm-yy', '2024-01-31 18:00:00'],
  [45322, '[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy', '2024-01-31'],
  [45322, '[$-411]ggge"年"m"月"d"日";@', '2024-01-31'],
  [45322.9999999999, 22, '2024-02-01'],
  [45322 + 1.5 / 86400, 'yyyy-mm-dd hh:mm:ss.000', '2024-01-31 00:00:01.500'],
  [0, 14, '1900-01-00'],
  [1, 14, '1900-01-01'],
  [59, 14, '1900-02-28'],
  [60, 14, '1900-02-29'],
  [61, 14, '1900-03-01'],
  [2958465, 14, '9999-12-31'],
  [20240131, 14, '20240131'],
  [14.5 / 24, 20, '14:30:00'],
  [14.5 / 24, '[$-409]h:mm\\ AM/PM;@', '14:30:00'],
  [14.5 / 24, 34, '14:30:00'],
  [45322.5, 'h:mm', '2024-01-31 12:00:00'],
  [62.5 / 86400, 'mm:ss.0', '00:01:02.500'],
  [36.25 / 24, '[h]:mm', '36:15:00'],
  [36.25 / 24, 46, '36:15:00'],
  [-0.0625, '[hh]:mm:ss', '-01:30:00'],
  [0.455, 9, '45.5%'],
  [0.07, 10, '7%'],
  [1.1 / 100, '0.0%', '1.1%'],
  [-1 / 3, '0%;[Red]-0%', '-33.33333333333333%'],
  [45.5, '0.0\\%', '45.5%'],
  [501, '00000', '00501'],
  [501.5, '00000', '501.5'],
  [12345678, '000\\-00\\-0000', '012-34-5678'],
  [5551234, '[<=9999999]###\\-####;\\(###\\)\\ ###\\-####', '555-1234'],
  [2125551234, '[<=9999999]###\\-####;\\(###\\)\\ ###\\-####', '(212) 555-1234'],
  [612345678, '0#" "##" "##" "##" "##', '06 12 34 56 78'],
  [42, '"INV-"0000', 'INV-0042'],
  [0, '"Yes";;"No"', 'No'],
  [7, ';;;', '7'],
  [1234.5678, '#,##0.00', '1234.5678'],
  [1234567, '#\\ ###\\ ##0', '1234567'],
  [1234567, '[>=10000000]##\\,##\\,##\\,##0;##,##0', '1234567'],
  [3, '# ??/16', '3'],
  [5, '+0;-0', '5'],
  [5, '@', '5'],
  [-5.5, '"$"#,##0.00_);[Red]\\("$"#,##0.00\\)', '-$5.5'],
  [0, '_("$"* #,##0_);_("$"* \\(#,##0\\);_("$"* "-"_);_(@_)', '$0'],
  [5.5, '#,##0.00\\ [$€-407]', '5.5 €'],
  [5.5, '[$CHF-807]\\ 0.00', 'CHF5.5'],
  [5, '0 "days"', '5 days'],
  [5, '0.0" per head"', '5'],
  [2500000, '"$"0.0,,"M"', '$2500000'],
  [1.5e17, 0, '150000000000000000'],
  [1.5e17, 11, '1.5e+17'],
])('%d in the format %j is %s', async (value, format, expected) => {
  expect(await shown({ value, format })).toBe(expected);
});

test('days count from 1904 where the workbook says so', async () => {
  expect(await shown({ value: 45322 - 1462, format: 14 }, { date1904: true })).toBe('2024-01-31');
  expect(await shown({ value: 0, format: 14 }, { date1904: true })).toBe('1904-01-01');
});

test.each([
  ['n', '<v>1.1000000000000001</v>', '1.1'],
  ['n', '<v>1.23456789012E+11</v>', '123456789012'],
  ['n', '<v>9007199254740993</v>', '9007199254740993'],
  ['n', '<v>INF</v>', 'INF'],
  ['b', '<v>0</v>', 'FALSE'],
  ['b', '<v>true</v>', 'TRUE'],
  ['e', '<f>NA()</f><v>#N/A</v>', '#N/A'],
  ['str', '<f>"a"&amp;B1</f><v>a_x000D_b</v>', 'a\rb'],
  ['d', '<v>2024-01-31T00:00:00Z</v>', '2024-01-31'],
  ['d', '<v>2024-01-31T23:59:59.99999</v>', '2024-02-01'],
  ['d', '<v>14:29:59.99999999999760</v>', '14:30:00'],
  ['d', '<v>PT36H15M0.000S</v>', '36:15:00'],
  ['inlineStr', '<is><r><rPr><b/></rPr><t>a </t></r>\n  <r><t>b</t></r></is>', 'a b'],
  ['inlineStr', '<is><t>東京</t><rPh sb="0" eb="2"><t>トウキョウ</t></rPh></is>', '東京'],
  ['inlineStr', '<is><t>&amp;lt; &#x1F375;&#233; <![CDATA[<&amp;>]]></t></is>', '&lt; 🍵é <&amp;>'],
  ['inlineStr', '<is><t>_x005F_x000D_ a\r\nb</t></is>', '_x000D_ a\nb'],
])('a cell of type %s with %j is %j', async (type, xml, expected) => {
  expect(await shown({ type, xml })).toBe(expected);
});

test("noise past Excel's 15 digits is dropped only if Excel stored it", async () => {
  const stored = ['0.30000000000000004', '0.79999999999999993', '0.7999999999999999', '0.33333333333333331'];
  const parts = workbookParts({ Sheet1: [stored.map((value) => ({ xml: `<v>${value}</v>` }))] });
  const byExcel = parts['xl/workbook.xml'].replace('<workbookPr', '<fileVersion appName="xl"/>$&');
  expect((await unpacked(zipParts({ ...parts, 'xl/workbook.xml': byExcel }))).text).toBe(
    '0.3,0.8,0.7999999999999999,0.3333333333333333\n',
  );
  expect((await unpacked(zipParts(parts))).text).toBe(
    '0.30000000000000004,0.7999999999999999,0.7999999999999999,0.3333333333333333\n',
  );
});

test('formulas that give 0 or empty text raise no warning', async () => {
  const row = [{ xml: '<f>1-1</f><v>0</v>' }, { type: 'str', xml: '<f>""</f><v></v>' }];
  expect(await unpacked(workbookOf({ Sheet1: [row] }))).toMatchObject({ text: '0\n', codes: [] });
});

test('labels that cannot be read as units raise a warning when a column mixes them', async () => {
  const rate = (per) => ({ value: 5, format: `0.00" per ${per}"` });
  const rows = [
    ['same', 'mixed'],
    [rate('day'), rate('day')],
    [rate('day'), rate('hour')],
  ];
  expect((await unpacked(workbookOf({ Sheet1: rows }))).warnings).toMatchObject([
    { code: 'mixed-units', columns: ['mixed'], message: expect.stringContaining('"per day" and "per hour"') },
  ]);
});

describe('the decimal mark is pinned', () => {
  test.each([
    ['for stored numbers', ['b', 1.234, 2], true],
    ['for stored fractions beside typed ones', ['b', 1.234, '2,5'], true],
    ['not by a numeric header', [0.5, '1,5', '2,5'], false],
    ['not by whole numbers beside typed fractions', ['b', '1,5', 2], false],
    ['not by dates', ['b', new Date(0), new Date(0)], false],
  ])('%s', async (_, column, pinned) => {
    const rows = [[null, 2024.5], ...column.map((cell) => ['a', cell])];
    expect((await unpacked(workbookOf({ Sheet1: rows }))).numberColumns).toEqual(pinned ? [1] : []);
  });
});
