import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../../../shared/base/random.ts';
import { cleanText } from '../../../../support/run.ts';
import { largeTable, unpacked, workbookOf, workbookParts, zipParts } from '../../../../support/workbook.ts';

const iso = (date) =>
  date
    .toISOString()
    .replace(/(T00:00:00)?\.000Z|Z/, '')
    .replace('T', ' ');
const moment = fc.date({ min: new Date('1905-01-01'), max: new Date('2200-01-01'), noInvalidDate: true });
const awkward = fc.constantFrom('_x000D_', '_x', '&amp;', '<', ']]>', '"', ',', '\r', '\n', '\0', ' ', '🍵', 'a');

/** A cell, and the text that it should give. */
const cell = fc.oneof(
  fc.constant([null, '']),
  fc.oneof(fc.string({ unit: awkward }), fc.string({ unit: 'grapheme' })).map((text) => [`${text}.`, `${text}.`]),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => [value, String(value)]),
  fc.boolean().map((value) => [value, value ? 'TRUE' : 'FALSE']),
  moment.map((date) => [date, iso(date)]),
  fc.nat(86_399).map((s) => [{ value: s / 86_400, format: 21 }, new Date(s * 1000).toISOString().slice(11, 19)]),
  fc.nat(99_999).map((n) => [{ value: n / 100 / 100, format: 10 }, `${n / 100}%`]),
  fc.nat(99_999).map((n) => [{ value: n, format: '00000' }, String(n).padStart(5, '0')]),
);
const options = fc.record({ date1904: fc.boolean(), inline: fc.boolean(), references: fc.boolean() });

test('any grid of cells comes back as it went in', async () => {
  const grid = fc
    .integer({ min: 1, max: 30 })
    .chain((width) => fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 6 }));
  const property = fc.asyncProperty(grid, options, async (cells, how) => {
    const rows = [...cells, cells[0].map(() => ['end', 'end'])];
    const { records } = await unpacked(workbookOf({ Sheet1: rows.map((row) => row.map(([value]) => value)) }, how));
    expect(records()).toEqual(rows.map((row) => row.map(([, text]) => text)));
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test('a table of many pieces cleans to what its CSV does, though a smaller one comes first', async () => {
  const rows = [...largeTable(3000)];
  const csv = rows.map((row) => `${row.map((value) => (value.format ? iso(value.value) : value))}\n`).join('');
  const book = await cleanText(workbookOf({ Sample: rows.slice(0, 1500), Orders: rows }));
  expect(book.rows.kept).toBe(3000);
  expect(book.csv).toBe((await cleanText(csv)).csv);
  expect(book.codes).toEqual(['several-tables']);
});

const after = '<mergeCells><mergeCell ref="A2:A3"/></mergeCells>';
const before = '<cols><col min="1" max="2" hidden="1"/></cols>';
const formats = ['[h]:mm', '000-00', '"$"0.0;(0)', '0%', 'd/m/yy h:mm:ss.0'];
const rows = [
  ['a', 'b', 'c', 'd', 'e'],
  formats.map((format) => ({ value: 12, format })),
  [null, true, { type: 'd', xml: '<v>2024-01-31T10:00:00</v>' }, { xml: '<f>A1</f><v>2.5</v>' }, 'é'],
];
const parts = workbookParts({ Notes: [['hello']], Data: { rows, before, after, hiddenRows: [2] } });
const MUTANTS = Number(process.env.MUTANTS ?? 400);

/** Counts tables and refusals. Any other end fails. */
async function outcomes(mutate) {
  const seen = { tables: 0, refusals: 0 };
  for (let seed = 0; seed < MUTANTS; seed++) {
    const bytes = mutate(new Random(seed));
    try {
      await (seed % 10 === 0 ? cleanText(bytes) : unpacked(bytes));
      seen.tables++;
    } catch (error) {
      expect(error.name, `seed ${seed}: ${error.stack}`).toBe('InputError');
      seen.refusals++;
    }
  }
  return Math.min(seen.tables, seen.refusals);
}

test('changed bytes of the zip end in a table or a refusal', async () => {
  const whole = zipParts(parts);
  const rarer = await outcomes((random) => {
    const bytes = Buffer.from(whole);
    const at = random.int(bytes.length);
    if (random.int(10) === 0) return Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + random.int(400))]);
    return bytes.fill([0, 255, random.int(256)][random.int(3)], at, Math.min(bytes.length, at + 1 + random.int(4)));
  });
  expect(rarer).toBeGreaterThan(MUTANTS / 20);
});

test('changed XML ends in a table or a refusal', async () => {
  const values = [
    '',
    '-1',
    '0',
    '1.5',
    '1e308',
    '-1e308',
    '99999999999',
    'NaN',
    'ZZZZZZZ9',
    'A0:A99999999999',
    '__proto__',
  ];
  const scraps = [...values, '<', '>', '"', '&#x110000;', '<![CDATA[', '<!--', '<c>', '<row/>', '[', ';', '\\', '../'];
  const paths = Object.keys(parts).slice(1);
  const rarer = await outcomes((random) => {
    const pick = (items) => items[random.int(items.length)];
    const path = pick([...paths, 'xl/styles.xml', ...Array(4).fill('xl/worksheets/sheet2.xml')]);
    let xml = parts[path];
    for (let changes = 1 + random.int(2); changes > 0; changes--) {
      const [pattern, replace] = pick([
        [/(?<==")[^"]*|(?<=<v>)[^<]*/g, () => pick(values)],
        [/<(\w+)[^>]*(\/>|>.*?<\/\1>)(?=<)|<\w+ [^>]*\/>/g, (element) => pick(['', element + element])],
        [/./g, (char) => pick(['', char + pick(scraps)])],
      ]);
      const { 0: found = '', index = 0 } = pick([...xml.matchAll(pattern)]) ?? {};
      xml = xml.slice(0, index) + replace(found) + xml.slice(index + found.length);
    }
    return zipParts({ ...parts, [path]: xml });
  });
  expect(rarer).toBeGreaterThan(MUTANTS / 20);
});
