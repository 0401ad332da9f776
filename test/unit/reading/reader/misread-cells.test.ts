import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { add } from '../../../../shared/reading/reader/infer/cells.ts';
import { inferFormats } from '../../../../shared/reading/reader/infer/infer-formats.ts';
import { parseDate } from '../../../../shared/reading/reader/values/date.ts';
import { stringParser, valueParser } from '../../../../shared/reading/reader/values/format.ts';
import { cleanFile } from '../../../support/run.ts';

const readCase = (name, recipe?) => cleanFile(join(import.meta.dirname, 'fixtures/cells', `${name}.csv`), { recipe });
const warned = ({ warnings }) => warnings.map(({ code, columns }) => `${code} ${columns}`);

function sampled(cells, { name = 'x', options = {}, ...given }) {
  const tally = new Map();
  for (const cell of cells) add(tally, cell);
  return { name, options, typeFrom: options.type && 'recipe', ...given, tally };
}

/** Reads cells, given as a list or joined by bars, as one column. `beside` is another column of the same file. */
function read(joined, { beside, ...given } = {}) {
  const cells = Array.isArray(joined) ? joined : joined.split('|');
  const columns = [sampled(cells, given), ...(beside ? [sampled(beside.split('|'), { name: 'other' })] : [])];
  const [{ format, findings }] = inferFormats(columns, ',');
  const parse = format.number || format.date ? valueParser(format) : stringParser(format);
  const show = (value) =>
    format.date && value !== undefined ? new Date(value).toISOString().replace(/T00:00:00.000Z|.000Z/, '') : value;
  const { warnings, decisions } = findings;
  const values = cells.map((cell) => show(parse(cell)));
  return { cells, format, decisions, values, codes: warnings.map(({ code }) => code), message: warnings[0]?.message };
}

function expectAsTyped(cells, codes, given = {}) {
  const found = read(cells, given);
  expect(found).toMatchObject({ values: found.cells, codes });
  return found;
}

const expectPlain = (cells, given = {}) => {
  const found = read(cells, given);
  expect(found).toMatchObject({ values: found.cells.map(Number.parseFloat), codes: [] });
};

const NUMBER = { options: { type: 'number' } };
const DATE = { options: { type: 'date' } };
const twice = (cells) => `${cells}|${cells}`;
const series = (length, cell) => Array.from({ length }, (_, i) => cell(i));
const pad = (number) => String(number).padStart(2, '0');

describe('dates with the year first', () => {
  test('the case is read so, with a warning that its key ends', async () => {
    const guessed = await readCase('year-first-slashes');
    expect(guessed.cells('sold').slice(0, 2)).toEqual(['2024-03-01', '2024-03-03']);
    expect(warned(guessed)).toEqual(['ambiguous-date sold']);
    expect(guessed.warnings[0].message).toContain('read.columns.sold.date_order) to ymd or dmy');
    expect(await readCase('year-first-slashes', 'read: { date_order: ymd }')).toMatchObject({
      csv: guessed.csv,
      codes: [],
    });
  });

  test.each([
    [series(31, (i) => `23.12.${pad(i + 1)}`), '2023-12-01'],
    [series(36, (i) => `${15 + Math.floor(i / 12)}/${pad(1 + (i % 12))}/01`), '2015-01-01'],
    [series(40, (i) => `${21 + (i % 3)}/${pad(1 + (i % 12))}/${pad(1 + (i % 28))} 09:30`), '2021-01-01T09:30:00'],
  ])('as are others, case %#', (cells, first) => {
    const { values, codes } = read(cells);
    expect([values[0], codes]).toEqual([first, ['ambiguous-date']]);
  });

  test('where no order is ruled out, the warning offers all three', () => {
    const { message } = expectAsTyped(
      series(12, (i) => `09/03/${pad(i + 1)}`),
      ['ambiguous-date'],
    );
    expect(message).toContain('dmy or mdy or ymd');
  });

  test.each([
    [series(28, (i) => `${pad(i + 1)}/03/24`), '2024-03-01'],
    [series(20, (i) => `31/12/${pad(i + 1)}`), '2001-12-31'],
    [series(96, (i) => `01.${pad(1 + (i % 12))}.${10 + Math.floor(i / 12)}`), '2010-01-01'],
    [['15/01/20', '16/07/24'], '2020-01-15'],
  ])('days, year ends and firsts of months keep the year last, case %#', (cells, first) => {
    const { values, codes } = read(cells);
    expect([values[0], codes]).toEqual([first, []]);
  });

  test("a model's own order holds for new dates that fit it", () => {
    const like = (order) => ({ ...DATE, typeFrom: undefined, trained: { date: { order } } });
    expect(read('24/04/15', like('ymd')).values).toEqual(['2024-04-15']);
    expect(
      read(
        series(9, (i) => `24/03/1${i}`),
        like('dmy'),
      ).values[0],
    ).toBe('2010-03-24');
    expect(
      read(
        series(9, (i) => `1${i}/03/24`),
        like('ymd'),
      ).values[0],
    ).toBe('2024-03-10');
  });
});

describe('ticked choices', () => {
  test('the case stays as typed', async () => {
    const found = await readCase('ticked-choices');
    expect(found.cells('choices').slice(0, 6)).toEqual(['1', '1,2', '3', '2,4', '2', '1,10']);
    expect(warned(found)).toEqual(['ambiguous-number choices']);
  });

  test('as do lists of three, lists in any order beside decimal points, and rising pairs', () => {
    expectAsTyped([...series(60, (i) => `${1 + (i % 4)}`), '1,2', '1,2,4'], []);
    expectAsTyped('3,1|1|2|1,4|4', ['ambiguous-number'], { beside: '1.5|2.25' });
    expectAsTyped('1|2|3|4|1,3|2,4', ['ambiguous-number']);
  });

  test('the keys in the warning settle it', () => {
    expect(read('1|2|3|4|1,3|2,4', NUMBER)).toMatchObject({ values: [1, 2, 3, 4, 1.3, 2.4], codes: [] });
    expectAsTyped('1|2|3|4|1,3|2,4', [], { options: { type: 'category' } });
  });

  test.each([
    ['1|1,3|1,7|2|2,3|3,3', [1, 1.3, 1.7, 2, 2.3, 3.3]],
    ['1|1,5|2|2,5', [1, 1.5, 2, 2.5]],
    ['0,4|12,75|3', [0.4, 12.75, 3]],
    ['12,5|3,7|8,25', [12.5, 3.7, 8.25]],
  ])('decimal commas such as %s are numbers, even beside points', (cells, values) => {
    expect(read(cells, { beside: '1.5|2.25' })).toMatchObject({ values, codes: [] });
  });
});

describe('a word after the numbers', () => {
  test('the case stays as typed', async () => {
    const found = await readCase('street-as-unit');
    expect([found.cells('street')[0], found.codes]).toEqual(['9 Main', []]);
  });

  test('is no unit in an address, and raises a warning if it may be a name', () => {
    expectAsTyped([...series(15, (i) => `${i + 1} Lincoln`), '150 Oak'], [], { name: 'Home address' });
    expectAsTyped('12 Broadway|14 Broadway', ['ambiguous-number']);
    expect(read('12 Lincoln|14 Lincoln')).toMatchObject({ values: [12, 14], codes: ['ambiguous-number'] });
    expectPlain('12 Lincoln|14 Lincoln', NUMBER);
  });

  test.each([
    '3 bedrooms|2 bedrooms',
    '3 Bedrooms|2 Bedrooms',
    '12 months|1 month',
    '120 mmHg|90 mmHg',
    '2 BHK|3 BHK',
    '5 Stück|8 Stück',
    '12 Volt|24 Volt',
  ])('is a unit in %s', (cells) => expectPlain(cells));
});

describe('codes that look like decimals', () => {
  test('the case stays as typed, and its months are dates', async () => {
    const { csv, warnings } = await readCase('dotted-codes');
    expect(csv.split('\n').slice(1, 5)).toEqual([
      '345.10,1.1,2020-01-01,85E10',
      '345.1,1.10,2020-02-01,84E27',
      '038.11,1.2,2020-03-01,69E7',
      '008.45,1.9,2020-04-01,73E8',
    ]);
    expect(warned({ warnings })).toEqual(['ambiguous-number batch']);
  });

  test.each(['3.8|3.9|3.10|3.11', twice('005.133|510|823.91|004.6'), '12E45|10234|55871|90E12'])(
    'as do %s, under any name',
    (cells) => {
      expectAsTyped(cells, ['ambiguous-number']);
    },
  );

  test('two spellings that both recur raise a warning, and under a telling name stay as typed', () => {
    expect(read(twice('2.1|2.10|3.4')).codes).toEqual(['ambiguous-number']);
    expectAsTyped('2.1|2.10|3.4', [], { name: 'section' });
  });

  test.each([
    '1.1|1.10|1.25|2.5|2.50|1.07',
    '1.10|1.1|1.2|1.20|1.3',
    '008.45|123.40|045.12',
    '1E5|2E6|5E3',
    '47E3|220E3|10E6',
    '6.02E23|1.5E-7',
    '10.2020|11.1999',
    '1.1998|1.1999|1.2000|1.2001|1.2002',
  ])('measurements such as %s are numbers', (cells) => expectPlain(cells));

  test('months without a leading zero are dates when they follow one another', () => {
    expect(read('11.2020|12.2020|1.2021|2.2021').values[2]).toBe('2021-01-01');
  });

  test('stored numbers have no spelling, but a format can still show a code', () => {
    for (const cells of ['3.8|3.9|3.10|3.11', '85E10|84E14', '11.2020|12.2020'])
      expectPlain(cells, { stored: true, name: 'period version' });
    expectAsTyped('00501|10001', [], { stored: true });
    expectPlain('45%|50%', { stored: true });
  });
});

describe('amounts', () => {
  test('the case is read, and the key for DR and CR swaps their signs', async () => {
    const found = await readCase('money-left-as-text');
    expect(found.csv.split('\n').slice(1, 3)).toEqual([
      '3846.82,365.38,1099.89,690,474.12',
      '1994.44,2616.71,1280.95,873,-3889.4',
    ]);
    expect(warned(found)).toEqual(['ambiguous-number signed']);
    expect(found.warnings[0].message).toContain('read.columns.signed.units to { CR: 1, DR: -1 }');
    const swapped = await readCase('money-left-as-text', 'read: { columns: { signed: { units: { CR: -1, DR: 1 } } } }');
    expect([swapped.cells('signed').slice(0, 2), swapped.codes]).toEqual([['-474.12', '3889.4'], []]);
  });

  test.each([
    ['Rp 1.250.000|Rp15.000', [1_250_000, 15_000]],
    ['Rs. 1,23,500/-|Rs 500/-', [123_500, 500]],
    ['kr 1.690,-|kr 12,50', [1690, 12.5]],
    ["CHF 1'200.–|CHF 12.50", [1200, 12.5]],
    ['-KES 5.00|KES -6.00|(KES 7.00)|8.00 KES', [-5, -6, -7, 8]],
    ['S/ 12.50|S/. 120.00', [12.5, 120]],
    ['500円|75円', [500, 75]],
    ['US $12.50|US $3.00', [12.5, 3]],
    ['$70/mo|$85/mo', [70, 85]],
    ['1.2k|3.4M|950', [1200, 3_400_000, 950]],
    ['$1.2B|$340M', [1.2e9, 3.4e8]],
    ['₹1.2 Cr|₹45 Lakh', [12_000_000, 4_500_000]],
    ['1,2 Mio. €|300 Tsd. €', [1_200_000, 300_000]],
  ])('%s are numbers', (cells, values) => {
    expect(read(cells)).toMatchObject({ values, codes: [] });
  });

  test.each([
    ['4.12Cr|3,889.40Dr', [4.12, -3889.4]],
    ['$4.12 CR|$38.40', [-4.12, 38.4]],
    ['4,12 S|3,40 H', [-4.12, 3.4]],
  ])('the signs of %s are a guess', (cells, values) => {
    expect(read(cells)).toMatchObject({ values, codes: ['ambiguous-number'] });
  });

  test('an unknown sign, or several currencies, raise a warning whose key works', () => {
    expect(expectAsTyped('Nfk 12.50|Nfk 112.25', ['left-as-text']).message).toContain('read.columns.x.type to number');
    expect(read('Nfk 12.50|Nfk 112.25', NUMBER).values).toEqual([12.5, 112.25]);
    expectAsTyped(twice('NGN 6.00|KES 7.50'), ['mixed-units']);
    expect(read('NGN 6.00|KES 7.50', { options: { units: { NGN: 1, KES: 10 } } }).values).toEqual([6, 75]);
    expect(read('10k|500|2k').message).toContain('{ k: 1000, "": 1 }');
  });

  test.each(['R10.11|R51.90', 'RM101|RM205', 'TOP 10|TOP 100', 'PHP 7.4|PHP 8.1', '4B|12K|3B', 'CAD-12|CAD-130'])(
    '%s are labels',
    (cells) => {
      expectAsTyped(cells, []);
    },
  );

  test('one code among numbers is a bad cell', () => {
    expect(read([...series(30, String), 'R12']).values.slice(-2)).toEqual([29, undefined]);
  });

  test('a model that read a last dash as a minus still does, and says so', () => {
    const trained = { number: { decimal: '.', units: [['', 1]] } };
    expect(read('690.-|12.50', { ...NUMBER, typeFrom: undefined, trained })).toMatchObject({
      values: [-690, 12.5],
      codes: ['ambiguous-number'],
    });
  });
});

describe('times', () => {
  test('the case has four columns of dates, and one of seconds', async () => {
    const { csv, codes } = await readCase('times-left-as-text');
    expect(codes).toEqual([]);
    expect(csv.split('\n')[4]).toBe('2024-01-18T07:26:09,2024-01-17T22:26:09,2024-03-02T00:00:00,2021-04-01,65809');
  });

  test.each([
    'Sun, 14 Jan 2024 03:05:00 EST',
    'Sun, 14 Jan 2024 00:05:00 -0800 (PST)',
    'Sun Jan 14 08:05:00 2024',
    'Sun Jan 14 09:05:00 CET 2024',
    'Sun Jan 14 08:05:00 +0000 2024',
    '[14/Jan/2024:09:05:00 +0100]',
    '14JAN2024:08:05:00',
    '14-JAN-24 08.05.00.000000 AM',
    '2024:01:14 08:05:00',
    '20240114T090500+0100',
    '2024-01-14 09:05 Europe/Paris',
    '2024-01-14T09:05+01:00[Europe/Paris]',
    '2024-01-14 00:05 Pacific Standard Time',
    'January 14th, 2024 at 3:05 a.m. ET',
    '8:05 AM · Jan 14, 2024',
    'Sonntag, 14. Januar 2024 um 08:05 Uhr',
    'dimanche 14 janvier 2024 à 8h05',
    '14 stycznia 2024 08:05',
    '14 января 2024 г. 08:05',
    '2024년 1월 14일 오전 8:05',
    '/Date(1705219500000)/',
  ])('%s is five past eight in UTC', (text) => {
    expect(parseDate(text, { time: true })).toBe(Date.UTC(2024, 0, 14, 8, 5));
  });

  test("a place's zone follows its summer time", () => {
    expect(read('2024-07-14 10:05 Europe/Paris').values).toEqual(['2024-07-14T08:05:00']);
  });

  test.each(['Room 14 Jan 2024', '12 Main 2024', '2024-01-14 24:30', '2024-01-14 08:05 Some/Where'])(
    '%s is no date',
    (text) => {
      expect(parseDate(text, { time: true })).toBeUndefined();
    },
  );

  test('a zone name that several places share raises a warning, unless its neighbours settle it', () => {
    expect(read('2024-01-14 13:35 IST')).toMatchObject({ values: ['2024-01-14T08:05:00'], codes: ['ambiguous-date'] });
    expectAsTyped('2024-01-14 13:35 IST', [], { options: { type: 'text' } });
    expect(read('2024-01-14 02:05 CST').codes).toEqual(['ambiguous-date']);
    expect(read('2024-01-14 02:05 CST|2024-07-14 03:05 CDT')).toMatchObject({
      values: ['2024-01-14T08:05:00', '2024-07-14T08:05:00'],
      codes: [],
    });
  });

  test('times that stay text raise a warning', () => {
    const unknown = series(6, (i) => `2024-01-14 08:0${i} XYT`);
    expect(expectAsTyped(unknown, ['left-as-text']).message).toContain('read.columns.x.type to date');
    expect(read(unknown, DATE).values[5]).toBe('2024-01-14T08:05:00');
    expectAsTyped(
      series(6, (i) => `Jan 14 08:05:0${i}`),
      ['left-as-text'],
    );
  });

  test.each([
    ['36:15:00|0:00:05', [130_500, 5]],
    ['1h 30m|45m|2 hours, 1 second', [5400, 2700, 7201]],
    ['PT5M|P1DT2H0.5S', [300, 93_600.5]],
    ['0 days 01:02:03|-1 days +23:00:00', [3723, -3600]],
    ['59:30|1:02:03', [3570, 3723]],
    ['31:23.456|1:02.1', [1883.456, 62.1]],
  ])('%s are seconds', (cells, values) => {
    expect(read(cells)).toMatchObject({ values, codes: [], format: { unit: 's' } });
  });

  test('times of day, and minutes or hours, wait for the key that their warning names', () => {
    const [clock, pairs] = [series(6, (i) => `14:30:0${i}`), series(6, (i) => `3:4${i}`)];
    expect(expectAsTyped(clock, ['left-as-text']).message).toContain('read.columns.x.type to number');
    expect(read(clock, NUMBER).values[0]).toBe(52_200);
    expect(read(clock, { name: 'call_duration' }).values[0]).toBe(52_200);
    expect(expectAsTyped(pairs, ['left-as-text']).message).toContain('read.columns.x.units to { "h:mm": 1 }');
    expect(read('3:40', { options: { units: { 'h:mm': 1 } } })).toMatchObject({ values: [13_200], codes: [] });
    expect(read('3:40', { options: { units: { 'm:ss': 1 } } })).toMatchObject({ values: [220], codes: [] });
    expect(read('3:40', NUMBER).codes).toEqual(['ambiguous-number']);
  });

  test('a few time slots are categories, and minutes stay minutes', () => {
    expectAsTyped(twice('09:00|13:00|17:00'), []);
    expectPlain('5 min|10 min', { name: 'duration' });
  });
});

describe('Unix times', () => {
  test.each(['1705219500', '1705219500000', '1705219500000000', '1705219500000000123', '20240114080500'])(
    'type: date reads %s',
    (cell) => {
      expect(read(cell, DATE).values).toEqual(['2024-01-14T08:05:00']);
      expect(read(cell).format.type).not.toBe('date');
    },
  );

  test('type: date still reads 20240131, and refuses years and serial days', () => {
    expect(read('20240131', DATE).values).toEqual(['2024-01-31']);
    for (const cells of ['2019|2020', '45300|45301']) expect(() => read(cells, DATE)).toThrow('no cell');
  });

  const DAYS = '1705190400000|1705276800000|-86400000';

  test('stored whole days, and whole seconds, are dates with a note', () => {
    const { values, decisions } = read(DAYS, { stored: true });
    expect(values).toEqual(['2024-01-14', '2024-01-15', '1969-12-31']);
    expect(decisions).toContainEqual(expect.objectContaining({ subject: 'Unix time', choice: 'milliseconds' }));
    expect(
      read(
        series(6, (i) => `${1705219500 + 7 * i}000`),
        { stored: true },
      ).values[1],
    ).toBe('2024-01-14T08:05:07');
  });

  test('but not in CSV, nor large amounts', () => {
    expectPlain(DAYS, { name: 'created_at' });
    expectPlain(
      series(9, (i) => `${1705 + 7 * i}000000000`),
      { stored: true },
    );
    expectPlain(
      series(9, (i) => `${1705219500 + 7 * i}000`),
      { stored: true, name: 'market_cap' },
    );
  });

  test("an early date is in training's unit", () => {
    expect(read('864000000', { ...DATE, typeFrom: undefined, trained: { date: { unix: 'ms' } } }).values).toEqual([
      '1970-01-11',
    ]);
  });
});

describe('ids that a spreadsheet rounded', () => {
  test('the case raises a warning, which its key ends', async () => {
    expect(warned(await readCase('ids-rounded-by-a-spreadsheet'))).toEqual(['damaged-numbers order_id']);
    expectAsTyped('4.10001E+15', [], { name: 'order_id', options: { type: 'category' } });
  });

  test.each([
    ['9,78031E+12|9,78014E+12', { name: 'ISBN' }],
    ['A-77|B-12|1.23457E+11', { name: 'tracking no' }],
    [twice('4.10001E+15|4.10002E+15'), {}],
    [series(6, (i) => `41000123456789${i}0`), {}],
    [series(3, (i) => `41000123456789${i}0`), { name: 'card', stored: true }],
  ])('as do others, case %#', (cells, given) => {
    expect(read(cells, given).codes).toEqual(['damaged-numbers']);
  });

  test('large measurements and whole ids do not', () => {
    expectPlain('1.23457E+12|6.02214E+23|4.5E+11');
    expectPlain(twice('2.14332E+13|2.08937E+13'), { name: 'gdp' });
    expectAsTyped(
      series(6, (i) => `410001234567891${i}`),
      [],
      { name: 'order_id' },
    );
  });
});

describe('a column that the recipe computes with keeps its type', () => {
  test.each(['NGN 6.00|NGN 17.50', '4.12 CR|3.40 DR', '1.2k|3.4M', '36:15:00|0:00:05', 'Sun Jan 14 08:05:00 2024'])(
    '%s stay text',
    (cells) => {
      const found = read(twice(twice(cells)), { computed: true });
      expect(found.values).toEqual(found.cells);
    },
  );

  test.each(['3.8|3.9|3.10', '12 Main|14 Main', '01.2020|02.2020', '45 min|50 min|55 min|5 min|1 h 5 min'])(
    '%s stay numbers',
    (cells) => {
      expect(read(cells, { computed: true }).values[0]).toBe(Number.parseFloat(cells));
    },
  );
});

describe('a type that fits no cell', () => {
  test.each(['number', 'date', 'boolean'])('is an error in a sparse column: %s', (type) => {
    expect(() => read('|||red||blue||', { options: { type } })).toThrow(/read\.columns\.x\.type is \w+, but no cell/);
  });

  test('is an error for units too', () => {
    expect(() => read('5 lb|6 lb', { options: { units: { kg: 1 } } })).toThrow(
      'read.columns.x.units is set, but no cell',
    );
  });

  test('is not judged on a sample of a sparse column, nor on an empty one', () => {
    expect(read('|||red||blue||', { ...NUMBER, partial: true }).values[3]).toBeUndefined();
    expect(read('|NA|', NUMBER).format.type).toBe('number');
  });
});
