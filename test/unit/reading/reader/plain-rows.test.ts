import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { Random } from '../../../../shared/base/random.ts';
import { PlainRows } from '../../../../shared/reading/reader/plain-rows.ts';
import { readShard } from '../../../../shared/reading/reader/read-shard.ts';

afterEach(() => vi.restoreAllMocks());

const number = { decimal: '.', units: [['', 1]], codes: false, grouped: false };
const formats = [{ type: 'number', number }, { type: 'category' }, { type: 'number', number }];
const wanted = formats.map((format, position) => ({
  position,
  format: { name: 'abc'[position], missing: [], notMissing: [], ...format },
}));
const layoutWith = (more = {}) => ({
  dialect: { delimiter: ',', quote: '"', backslash: false },
  shape: {
    start: 0,
    linesAbove: 0,
    names: [...'abc'],
    headerRows: [[...'abc']],
    rows: [],
    totalLabels: [],
    minCells: 3,
    comment: '#',
    ...more,
  },
});

async function read(text, layout, columns = wanted) {
  const bytes = Buffer.from(text);
  const source = {
    name: 't',
    size: bytes.length,
    read: async function* () {
      yield bytes;
    },
  };
  const { textOf, ...shard } = await readShard(source, { start: 0, end: bytes.length }, layout, columns);
  return { ...shard, texts: Array.from({ length: shard.table.rows }, (_, row) => textOf(row)) };
}

/** Reads with the kernel and with the scanner alone. Returns how many rows the kernel took. */
async function expectSameAsScanner(text, layout = layoutWith(), columns = wanted) {
  const batches = vi.spyOn(PlainRows.prototype, 'read');
  const fast = await read(text, layout, columns);
  const taken = batches.mock.results.reduce((sum, { value }) => sum + value, 0);
  vi.spyOn(PlainRows, 'of').mockReturnValue(undefined);
  const slow = await read(text, layout, columns);
  vi.restoreAllMocks();
  expect(fast).toEqual(slow);
  return taken;
}

test('the kernel and the scanner read any mix of plain and awkward rows alike', async () => {
  const odd = fc.constantFrom(
    '',
    ' ',
    '007',
    '-',
    '-0',
    '1.',
    '.5',
    '1.2.3',
    '1e3',
    ' 4',
    '4 ',
    'NA',
    'é',
    '"7"',
    '""',
    '"a,b"',
    '"a""b"',
    '"a\nb"',
    '"open',
    'a"b',
    ' "5"',
    '"5" ',
    '#',
    '1.23x5',
    '1.234:',
    '1./234',
  );
  const cell = fc.oneof(
    { weight: 5, arbitrary: fc.double({ min: -1e9, max: 1e9, noNaN: true }).map(String) },
    { weight: 1, arbitrary: odd },
  );
  const line = fc.oneof(
    { weight: 8, arbitrary: fc.tuple(fc.nat(99), cell, cell) },
    { weight: 2, arbitrary: fc.array(cell, { maxLength: 4 }) },
    { weight: 1, arbitrary: fc.constantFrom([...'abc'], ['', '', ''], ['#1', 2, 3]) },
  );
  const lines = fc.array(fc.tuple(line, fc.constantFrom('\n', '\n', '\n', '\r\n', '\r')), {
    minLength: 1,
    maxLength: 30,
  });
  let taken = 0;
  const same = async (drawn, cutLast) => {
    const text = drawn.map(([cells, end]) => cells.join(',') + end).join('');
    taken += await expectSameAsScanner(cutLast ? text.slice(0, -1) : text);
  };
  await fc.assert(fc.asyncProperty(lines, fc.boolean(), same), { seed: 1, numRuns: 1000 });
  expect(taken).toBeGreaterThan(1000);
});

test.each([0, 1e9])('numbers near %d are the doubles that Number gives, across batches and blocks', async (offset) => {
  const random = new Random(1);
  const cells = Array.from({ length: 40_003 }, () => String(offset + random.normal() * 10 ** random.int(5)));
  const batches = vi.spyOn(PlainRows.prototype, 'read');
  const { table } = await read(cells.map((cell, i) => `${i},x,${cell}\n`).join(''), layoutWith());
  expect(cells.filter((cell, i) => table.columns[2].values[i] !== Number(cell))).toEqual([]);
  expect(batches.mock.results.reduce((sum, { value }) => sum + value, 0)).toBe(cells.length);
});

test('every length of whole part and fraction gives the double that Number gives', async () => {
  const random = new Random(2);
  const digits = (length) => Array.from({ length }, () => random.int(10)).join('');
  const cells = ['-0', '-0.0', '0.0', '0.0', '0', '9007199254740.993', '4503599627370.496', '0.99999999999999999'];
  for (let whole = 1; whole <= 15; whole++) {
    for (let places = 0; places <= 20; places++) {
      for (const sign of ['', '-', ' ', ' -'])
        cells.push(`${sign}${1 + random.int(9)}${digits(whole - 1)}${places ? '.' : ''}${digits(places)}`);
    }
  }
  // A batch of short numbers alone takes another path.
  for (const some of [cells, cells.filter((cell) => cell.length < 15)]) {
    const { table } = await read(some.map((cell, i) => `${i},x,${cell}\n`).join(''), layoutWith());
    expect([...table.columns[2].values]).toEqual(some.map((cell) => Number(cell) + 0));
  }
});

test.each([true, false])('dates are read as the scanner reads them, with time: %s', async (time) => {
  const columns = wanted.with(1, { position: 1, format: { ...wanted[1].format, type: 'date', date: { time } } });
  const days = ['1000-01-01', '1900-02-28', '1969-12-31', '2000-02-29', '2024-02-29', '2024-12-31', '9999-12-31'];
  const wrong = ['0999-01-01', '1900-02-29', '2023-02-29', '2024-04-31', '2024-12-32', '2024-13-01', '2024-00-10'];
  const odd = ['2024-01-00', '20x4-01-01', '2024-1-011', '2024/01/31', ''];
  const clocks = ['', ' 00:00:00', 'T23:59:59', ' 24:00:01', ' 12:60:00', ' 12:00:61', '_12:00:00', ' 1x:00:00'];
  const cells = clocks.flatMap((clock) => [...days, ...wrong, ...odd].map((day) => day + clock));
  const text = cells.map((cell) => `1,${cell},2\n`).join('');
  expect(await expectSameAsScanner(text, layoutWith(), columns)).toBe(cells.length);
  const { table } = await read(text, layoutWith(), columns);
  expect([...table.columns[1].values.subarray(0, days.length)]).toEqual(days.map((day) => Date.parse(day)));
});

test('categories are told apart by every byte and by column, however long and many they are', async () => {
  const columns = wanted.with(2, { position: 2, format: { ...wanted[1].format, name: 'c' } });
  const alike = Array.from({ length: 34 }, (_, n) => ['a', 'b', '\0'].map((last) => 'a'.repeat(n) + last)).flat();
  const levels = [...alike, ...Array.from({ length: 2500 }, (_, i) => `v${i}`)];
  const rows = Array.from({ length: 3 * levels.length }, (_, i) => [levels[i % levels.length], alike.at(-(i % 101))]);
  const { table } = await read(rows.map((row) => `1,${row}\n`).join(''), layoutWith(), columns);
  const cellsOf = (row) => table.columns.slice(1).map(({ levels, codes }) => levels[codes[row]]);
  expect(rows.map((_, row) => cellsOf(row))).toEqual(rows);
});

test('rows that the plan set aside, and a second table, are left to the scanner', async () => {
  const text = '1,a,1\n2,b,2\n3,Total,3\n4,c,4\n5,d,5\n';
  expect(await expectSameAsScanner(text, layoutWith({ rows: [[12, 'a totals row']], tableEnd: 28 }))).toBe(3);
  expect(await expectSameAsScanner(text, layoutWith({ totalLabels: [[1, 'Total']] }))).toBe(0);
  expect(await expectSameAsScanner(text, layoutWith({ headerRows: [['2', 'b', '2']] }))).toBe(0);
});
