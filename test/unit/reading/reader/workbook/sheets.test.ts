import { describe, expect, test } from 'vitest';
import { Random } from '../../../../../shared/base/random.ts';
import { memorySource } from '../../../../../shared/base/store/store.ts';
import { unpacked, workbookOf, workbookParts, zipParts } from '../../../../support/workbook.ts';

const table = (rows, names = ['age', 'height', 'weight']) => [
  names,
  ...Array.from({ length: rows }, (_, row) => names.map((_, column) => row * 7 + column)),
];
const prose = Array.from({ length: 30 }, (_, i) => [
  `Note ${i}: these figures were gathered in the spring of last year.`,
]);
const dictionary = [
  ['variable', 'meaning', 'unit', 'source', 'kind', 'checked'],
  ...['age', 'height', 'weight'].map((name) => [name, `the ${name}`, 'SI', 'survey', 'number', 'yes']),
];

describe('the sheet that is read', () => {
  test.each([
    ['follows notes', { A: prose, B: table(4) }, 'B', false],
    ['follows an empty sheet and a chart', { A: [], C: { chart: true }, B: table(4) }, 'B', false],
    ['follows a larger data dictionary', { A: dictionary, B: table(3) }, 'B', false],
    ['follows a small summary', { A: table(3, ['mean', 'sum']), B: table(40) }, 'B', false],
    ['follows a sheet named as a summary', { Summary: table(12, ['a', 'b', 'c']), B: table(10) }, 'B', false],
    ['is a large one despite its name', { Summary: table(300), B: table(2, ['a', 'b']) }, 'Summary', false],
    ['is not a hidden list', { A: { rows: table(99, ['a', 'b']), state: 'hidden' }, B: table(5) }, 'B', false],
    ['is hidden if only notes show', { A: prose, B: { rows: table(30), state: 'veryHidden' } }, 'B', false],
    ['is the first of two alike', { A: table(19), B: table(20) }, 'A', true],
    ['has a rival in a few more rows of it', { A: table(2), B: table(50) }, 'B', true],
    ['has a rival in another table', { A: table(20, ['a', 'b', 'c']), B: table(50) }, 'B', true],
  ])('%s', async (_, sheets, chosen, rival) => {
    const { decision, codes } = await unpacked(workbookOf(sheets));
    expect(decision('Sheet').choice).toMatch(new RegExp(`^"${chosen}"`));
    for (const other of Object.keys(sheets).filter((name) => name !== chosen)) {
      expect(decision('Sheet').reason).toContain(`"${other}"`);
    }
    expect(codes).toEqual(rival ? ['several-tables'] : []);
  });

  test('is not one that is large only by its styled rows', async () => {
    const blank = Array(12_000).fill([{ xml: '', format: 14 }]);
    const parts = workbookParts({ A: [...table(9, ['a', 'b']), ...blank], B: table(40) });
    parts['xl/worksheets/sheet1.xml'] += ' '.repeat(6 << 20);
    expect((await unpacked(zipParts(parts))).decision('Sheet').choice).toBe('"B"');
  });

  const book = workbookOf({ 'R&D ': [['first']], 1: [['one']], Plot: { chart: true }, Last: [['last']] });
  // An object lists the key 1 first, so the order is 1, R&D, Plot, Last.
  test.each([
    [' r&d', 'first\n'],
    ['2', 'first\n'],
    [4, 'last\n'],
  ])('can be asked for as %j', async (sheet, text) => {
    expect(await unpacked(book, { sheet })).toMatchObject({ text, codes: [] });
  });

  test('goes by a name before a position', async () => {
    expect((await unpacked(workbookOf({ 2: [['named']], B: [['second']] }), { sheet: '2' })).text).toBe('named\n');
  });

  test.each([
    ['Lats', /no sheet "Lats"\. Did you mean "Last"\?.*"1", "R&D " and "Last"/],
    [0, /no sheet "0".*position from 1/],
    ['5', /no sheet "5"/],
    ['plot', /"Plot", is a chart.*"Last"/],
  ])('cannot be %j', (sheet, message) => expect(unpacked(book, { sheet })).rejects.toThrow(message));
});

test('there is one record for each row, as wide as the cells that hold anything', async () => {
  const styled = { xml: '', format: 14 };
  const rows = [[], [null, 'a', null, styled], [], [1], [null, null, 'x', ' '], [styled], []];
  const { text } = await unpacked(workbookOf({ Sheet1: { rows, before: '<dimension ref="A1"/>' } }));
  expect(text).toBe(',,\n,a,\n,,\n1,,\n,,x\n');
});

test('hidden rows and columns are kept, with a note', async () => {
  const before = '<cols><col min="2" max="2" hidden="1"/><col min="4" max="16384" hidden="true"/></cols>';
  const { text, decision, codes } = await unpacked(workbookOf({ Sheet1: { rows: table(2), before, hiddenRows: [3] } }));
  expect({ text, codes }).toEqual({ text: 'age,height,weight\n0,1,2\n7,8,9\n', codes: [] });
  expect(decision('Hidden rows').reason).toMatch(/^1 row is hidden.*row 3/);
  expect(decision('Hidden columns').reason).toBe('the sheet hides column B ("height")');
});

test('merges are filled down among the data, but not in the header or under the table', async () => {
  const rows = [
    ['shop', 'sold', null, 'left'],
    [null, 'tea', null, null],
    [null, 'green', 'black', null],
    ['Oslo', 1, 2, 3],
    [null, 4, 5, 6],
    ['Rome', 'closed', null, 7],
    [null, 8, 9, null],
    ['A note'],
  ];
  const ranges = ['A6:A7', 'A1:A3', 'B1:C1', 'B2:C2', 'D1:D3', 'A4:A5', 'B6:C6', 'A8:D9'];
  const after = `<mergeCells>${ranges.map((range) => `<mergeCell ref="${range}"/>`).join('')}</mergeCells>`;
  const { text, decision } = await unpacked(workbookOf({ Sheet1: { rows, after } }));
  expect(text).toBe(
    'shop,sold,,left\n,tea,,\n,green,black,\nOslo,1,2,3\nOslo,4,5,6\nRome,closed,,7\nRome,8,9,\nA note,,,\n',
  );
  expect(decision('Merged cells').reason).toContain('2 more cells in column A ("shop")');
});

test('a header whose names are merged down to different rows is left as it is', async () => {
  const rows = [['shop', 'sold'], [], [null, 'tea'], ['all', null], ['Oslo', 1]];
  const after = '<mergeCell ref="A1:A3"/><mergeCell ref="B1:B2"/><mergeCell ref="B3:B4"/>';
  expect((await unpacked(workbookOf({ Sheet1: { rows, after } }))).text).toBe('shop,sold\n,\n,tea\nall,\nOslo,1\n');
});

describe('the same sheet is read when written with', () => {
  const parts = workbookParts({ Sheet1: [['é', null, 'b'], [], [{ value: 45322, format: 'd/m/y' }, 2]] });
  const each = (change) => Object.entries(parts).map(([path, xml]) => change(path, xml));
  const edited = (change) => each((path, xml) => [path, change(xml)]);
  const moved = (text) =>
    text.replace('xl/workbook', 'My%20Book/main').replace('xl/_rels/workbook', 'My%20Book/_rels/main');
  const choice =
    '<mc:AlternateContent><mc:Choice><xf numFmtId="9"/></mc:Choice><mc:Fallback>$&</mc:Fallback></mc:AlternateContent>';
  test.each([
    [
      'prefixes',
      edited((xml) =>
        xml
          .replace(/<(\/?)/g, '<$1x:')
          .replace(/xmlns=/, 'xmlns:x=')
          .replace(/\br(?=:id)|(?<=xmlns:)r/g, 'rel'),
      ),
    ],
    [
      'strict namespaces',
      edited((xml) =>
        xml.replace(/schemas\.openxmlformats\.org\/(officeDocument|spreadsheetml)\/2006/g, 'purl.oclc.org/ooxml/$1'),
      ),
    ],
    ['no row numbers', edited((xml) => xml.replace('<row r="2"></row>', '').replace(/<row r="\d"/g, '<row'))],
    [
      'indents, comments and single quotes',
      edited((xml) => xml.replaceAll('><', '>\r\n <!-- <c> --><').replaceAll('"', "'")),
    ],
    ['alternative content', edited((xml) => xml.replace('<xf numFmtId="0"/>', choice))],
    ['UTF-16', edited((xml) => Buffer.from(`\ufeff${xml}`, 'utf16le'))],
    ['a code page', edited((xml) => Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${xml}`, 'latin1'))],
    [
      'odd and absolute paths',
      each((path, xml) => [
        moved(path).replace('%20', ' '),
        moved(xml)
          .replace('"worksheets/', '"/XL/worksheets/')
          .replace(/Target="(?=s)/g, '$&..\\xl\\'),
      ]),
    ],
  ])('%s', async (_, entries) => {
    expect((await unpacked(zipParts(Object.fromEntries(entries)))).text).toBe('é,,b\n,,\n2024-01-31,2,\n');
  });
});

test('a workbook of many sheets is fetched in a few requests', async () => {
  const sheets = Object.fromEntries(Array.from({ length: 20 }, (_, i) => [`S${i}`, table(2)]));
  const random = new Random(1);
  const tile = Buffer.from(Uint32Array.from({ length: 1 << 14 }, () => random.int(2 ** 32)).buffer);
  // The picture puts the sheets beyond the end of the file, which is fetched for the zip's list.
  const source = memorySource(
    'book.xlsx',
    zipParts({ ...workbookParts(sheets), 'xl/media/1.png': Buffer.alloc(5 << 20, tile) }),
  );
  let requests = 0;
  const read = (range) => {
    requests++;
    return source.read(range);
  };
  expect(source.size).toBeGreaterThan(5 << 20);
  expect((await unpacked({ ...source, read })).text).toBe('age,height,weight\n0,1,2\n7,8,9\n');
  expect(requests).toBeLessThanOrEqual(4);
});
