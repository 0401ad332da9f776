import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../../shared/base/random.ts';
import { LineScanner } from '../../../../shared/reading/reader/json/line-scanner.ts';
import { splitRecords } from '../../../../shared/reading/reader/json/split.ts';
import { cleanText } from '../../../support/run.ts';

const lines = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');
const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const leaves = (value, path = []) =>
  isObject(value) ? Object.keys(value).flatMap((key) => leaves(value[key], [...path, key])) : [[path, value]];
const anyObject = fc.dictionary(fc.string({ unit: 'grapheme' }), fc.jsonValue({ maxDepth: 3, stringUnit: 'grapheme' }));

test('the scanner finds the cells that JSON.stringify was given', () => {
  fc.assert(
    fc.property(fc.array(anyObject, { minLength: 1, maxLength: 4 }), (records) => {
      const paths = [...new Set(records.flatMap((record) => leaves(record).map(([path]) => JSON.stringify(path))))];
      const scanner = new LineScanner(
        Buffer.from(lines(records)),
        paths.map((path) => JSON.parse(path)),
      );
      for (const record of records) {
        scanner.next();
        const cells = paths.map(() => '');
        for (const [path, value] of leaves(record))
          cells[paths.indexOf(JSON.stringify(path))] =
            typeof value === 'string' ? value : value === null ? '' : JSON.stringify(value);
        expect(scanner.texts()).toEqual(cells);
      }
    }),
    { seed: 1, numRuns: 400 },
  );
});

test('a document splits into its records wherever its chunks end', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(anyObject, { maxLength: 4 }), fc.integer({ min: 1, max: 9 }), async (records, size) => {
      const bytes = Buffer.from(JSON.stringify(records, null, size % 3));
      async function* chunks() {
        for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
      }
      const pieces = [];
      for await (const piece of splitRecords(chunks(), true, 'a.json')) pieces.push(piece);
      expect(Buffer.concat(pieces).toString()).toBe(lines(records));
    }),
    { seed: 2, numRuns: 150 },
  );
});

const NAMES = ['word', 'amount', 'count', 'flag', 'day'];
const LAYOUTS = {
  lines,
  list: (records) => JSON.stringify(records, null, 1),
  wrapped: (records) => JSON.stringify({ total: records.length, rows: records }),
  lists: (records) => lines([NAMES, ...records.map((record) => NAMES.map((name) => record[name]))]),
  columns: (records) =>
    JSON.stringify(Object.fromEntries(NAMES.map((name) => [name, { ...records.map((record) => record[name]) }]))),
  split: (records) =>
    JSON.stringify({ columns: NAMES, data: records.map((record) => NAMES.map((name) => record[name])) }),
};

test('a table comes back from every layout as it was written', async () => {
  const record = fc.record(
    {
      word: fc.stringMatching(/^w[a-z ,"\\\né]{0,8}z$/),
      amount: fc.double({ min: -1e9, max: 1e9, noNaN: true }).map((value) => +value.toFixed(6) + 0),
      count: fc.option(fc.integer({ min: -999, max: 999 }), { freq: 10 }),
      flag: fc.boolean(),
      day: fc
        .date({ min: new Date(0), max: new Date(2e12), noInvalidDate: true })
        .map((date) => date.toISOString().slice(0, 10)),
    },
    { noNullPrototype: true },
  );
  await fc.assert(
    fc.asyncProperty(fc.array(record, { minLength: 3, maxLength: 20 }), async (records) => {
      for (const write of Object.values(LAYOUTS)) {
        const { cells } = await cleanText(write(records));
        for (const name of NAMES) expect(cells(name)).toEqual(records.map((row) => String(row[name] ?? '')));
      }
    }),
    { seed: 3, numRuns: 20 },
  );
});

test('a damaged file ends in a table whose rows are accounted for, or in an error that names it', async () => {
  const random = new Random(4);
  const records = Array.from({ length: 6 }, (_, i) => ({
    word: `w"é${i}`,
    amount: i / 8,
    count: { n: [i] },
    flag: i > 2,
    day: null,
  }));
  const marks = Buffer.from('{}[]",:\\\n 0e-\xff', 'latin1');
  const outcomes = { table: 0, error: 0 };
  for (const write of Object.values(LAYOUTS)) {
    for (let round = 0; round < 100; round++) {
      const bytes = [...Buffer.from(write(records))];
      for (let edits = 1 + random.int(3); edits > 0; edits--) {
        const added = random.int(3) ? [marks[random.int(marks.length)]] : [];
        bytes.splice(random.int(bytes.length), [0, 1, 1, 5, 1000][random.int(5)], ...added);
      }
      const outcome = await cleanText(Buffer.from(bytes), { name: 'cut.json' }).catch((error) => error);
      if (outcome instanceof Error) expect(`${outcome.name} ${outcome.message}`).toMatch(/^InputError cut\.json/);
      outcomes[outcome instanceof Error ? 'error' : 'table']++;
    }
  }
  expect(Math.min(outcomes.table, outcomes.error)).toBeGreaterThan(100);
});

describe('JSON Lines beyond the sample', () => {
  const ROWS = 60_000;
  const records = Array.from({ length: ROWS }, (_, i) => ({
    n: i % 97,
    shop: `shop é ${i % 7}`,
    user: null,
    filler: 'x'.repeat(20),
  }));
  Object.assign(records[9000], { rare: 1.125, user: { age: 31 } });
  const text = lines(records).replace(JSON.stringify(records[9000]), (line) => `${line}\n{"n": oops}`);

  test('a rare key becomes a column, and the cuts change nothing', async () => {
    const [whole, cut] = [await cleanText(text), await cleanText(text, { shards: 5 })];
    expect(whole.rounds).toBeGreaterThan(1);
    expect(whole.types).toEqual({
      n: 'number',
      shop: 'category',
      filler: 'category',
      'user.age': 'number',
      rare: 'number',
    });
    expect(whole.csv.split('\n')[9001]).toBe(`76,shop é 5,${'x'.repeat(20)},31,1.125`);
    expect(whole.rejected).toMatchObject([{ line: '9002', text: '{"n": oops}' }]);
    expect([cut.csv === whole.csv, cut.rejected, cut.codes]).toEqual([true, whole.rejected, ['malformed-rows']]);
  });

  test('the recipe may name a rare key', async () => {
    const recipe = 'clean: { select: [n, rare], drop_incomplete: true }';
    expect((await cleanText(text, { recipe })).csv).toBe('n,rare\n76,1.125\n');
  });

  test('a document on one long line is read as UTF-8, whichever character its sample ends in', async () => {
    const long = JSON.stringify(Array.from({ length: 7000 }, (_, n) => ({ n, text: '語'.repeat(1100) })));
    expect(await cleanText(` ${long}`)).toMatchObject({ rows: { kept: 7000 }, warnings: [] });
  });
});
