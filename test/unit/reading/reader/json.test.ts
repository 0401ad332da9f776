import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { cleanFile, cleanText } from '../../../support/run.ts';

const RECORDS = [
  { shop: 'Køge', sold: 1.125, day: '2024-01-31' },
  { shop: 'Lima', sold: 2.375, day: '2024-02-13' },
  { shop: 'Rome', sold: null, day: '2024-03-04' },
];
const CSV = 'shop,sold,day\nKøge,1.125,2024-01-31\nLima,2.375,2024-02-13\nRome,,2024-03-04\n';
const NAMES = Object.keys(RECORDS[0]);
const LISTS = RECORDS.map(Object.values);
const json = (value, indent = 0) => JSON.stringify(value, null, indent);
const lines = (records, end = '\n') => records.map((record) => json(record) + end).join('');
const column = (name) => RECORDS.map((record) => record[name]);

test.each([
  ['a list of objects', json(RECORDS)],
  ['an indented list', json(RECORDS, 2)],
  ['a list with a record to a line', `[\n${RECORDS.map((record) => json(record)).join(',\n')}\n]\n`],
  [
    'a list under a key, with a record to a line',
    `{"rows":[${[...RECORDS.map((record) => json(record))].join(',\n')}\n]}`,
  ],
  ['pages of a list', `${json(RECORDS.slice(0, 2))}\n${json(RECORDS.slice(2))}\n`],
  ['a list under a key', json({ data: RECORDS }, 2)],
  ['an answer of an API', json({ count: 3, tags: ['a'], result: { next: null, items: RECORDS }, links: [{ a: 1 }] })],
  ['JSON Lines', lines(RECORDS)],
  ['JSON Lines from Windows', `\ufeff${lines(RECORDS, '\r\n\r\n')}`],
  ['lines cut out of a list', lines(RECORDS, ',\n')],
  ['lines without the missing key', lines(RECORDS).replace('"sold":null,', '')],
  ["Python's NaN", lines(RECORDS).replace('null', 'NaN')],
  [
    'keys in another order',
    lines([RECORDS[0], ...RECORDS.slice(1).map(({ shop, sold, day }) => ({ day, shop, sold }))]),
  ],
  ['indented objects in a row', RECORDS.map((record) => json(record, 2)).join('\n')],
  ['lines of lists under a header', lines([NAMES, ...LISTS])],
  ['a list of lists under a header', json([NAMES, ...LISTS], 1)],
  ['a list for each column', json(Object.fromEntries(NAMES.map((name) => [name, column(name)])))],
  ['UTF-16, as PowerShell writes', iconv.encode(json(RECORDS, 4), 'utf-16le', { addBOM: true })],
  ['gzip', gzipSync(lines(RECORDS))],
  ['zip', zipSync({ 'shops.json': Buffer.from(json(RECORDS)) })],
])('%s gives the table of its CSV, with no warning', async (_, content) => {
  expect(await cleanText(content)).toMatchObject({ csv: CSV, warnings: [] });
});

test.each(['columns.json', 'index.json', 'records.json', 'split.json', 'table.json', 'indented.json', 'lines.jsonl'])(
  "pandas's %s cleans to what its CSV does",
  async (file) => {
    const clean = (name) => cleanFile(join(import.meta.dirname, 'fixtures/pandas-json', name));
    const { csv, types } = await clean('table.csv');
    expect(await clean(file)).toMatchObject({ csv, types, warnings: [] });
  },
);

test('nested objects become dotted columns, and lists stay whole in one spelling', async () => {
  const text = [
    '{"id": 1, "user": null, "tags": ["a", "\\u00e9"]}',
    '{"id": 2, "user": {"age": 31, "home": {"city": "Oslo"}}, "tags": ["a","é"]}',
    '{"id": 3, "user": {}, "note": "late", "user.age": 7}',
  ].join('\n');
  expect((await cleanText(text)).csv).toBe(
    'id,tags,user.age,user.home.city,note,user.age_2\n1,"[""a"",""é""]",,,,\n2,"[""a"",""é""]",31,Oslo,,\n3,,,,late,7\n',
  );
});

test('long integers keep their digits, in every layout', async () => {
  for (const text of [
    '{"id":12345678901234567891}\n{"id":12345678901234567892}',
    '{"id":[12345678901234567891,12345678901234567892]}',
  ])
    expect((await cleanText(text)).csv).toBe('id\n12345678901234567891\n12345678901234567892\n');
});

test('keys such as __proto__ are columns like any other', async () => {
  expect((await cleanText('[{"__proto__":{"x":1},"constructor":2}]')).csv).toBe('__proto__.x,constructor\n1,2\n');
});

test("a JSON number keeps its point, whatever the recipe says of the file's typed numbers", async () => {
  const text = '{"a":1.125,"b":"1.125"}\n{"a":2.375,"b":"2.375"}\n';
  expect((await cleanText(text, { recipe: "read: { decimal: ',' }" })).csv).toBe('a,b\n1.125,1125\n2.375,2375\n');
});

test('a broken line is a rejected row, with its line, its text and the cause, and adds no column', async () => {
  const broken = [
    'ld": 3}',
    '{"a": 2, "typo": }',
    '{"a": 3, "a": 4}',
    '{"a": "C:\\data"}',
    '[5]',
    '{"a": 6} x',
    '{"a": "7',
  ];
  const good = Array.from({ length: 9 }, (_, a) => `{"a": ${a}}`);
  const { csv, rejected, warnings } = await cleanText([broken[0], ...good, '', ...broken.slice(1)].join('\n'));
  expect(csv).toBe('a\n0\n1\n2\n3\n4\n5\n6\n7\n8\n');
  expect(rejected.map(({ text }) => text)).toEqual(broken);
  expect(rejected.map(({ line, reason }) => `${line} ${reason.replace('not a JSON record: ', '')}`)).toEqual([
    '1 "{" was expected at byte 1',
    '12 a value was expected at byte 18',
    '13 the key "a" has two values',
    '14 an escape such as \\\\ or \\n was expected at byte 11',
    '15 "{" was expected at byte 1',
    '16 the end of the line was expected at byte 10',
    '17 a closing quote was expected where the line ends',
  ]);
  expect(warnings).toMatchObject([{ code: 'malformed-rows' }]);
});

test("in a document, a rejected row's line is the number of its record", async () => {
  const { csv, rejected } = await cleanText('[\n {"a": 1},\n null,\n {\n "a": 2 3\n },\n {"a": 4}\n]');
  expect(csv).toBe('a\n1\n4\n');
  expect(rejected).toMatchObject([
    { line: '2', text: 'null' },
    { line: '3', text: '{"a":2 3}' },
  ]);
});

describe('lines of lists', () => {
  test('of numbers are three clean columns', async () => {
    const { rows, types, warnings } = await cleanFile(join(import.meta.dirname, 'fixtures/arrays.jsonl'));
    expect(rows.kept).toBe(16);
    expect(Object.keys(types)).toEqual(['column_1', 'column_2', 'column_3']);
    expect(warnings).toEqual([]);
  });

  test('lose no first row that has a number, and reject one of another length', async () => {
    const { csv, rejected } = await cleanText('["a",2020]\n["b",7]\n["c"]\n["d",9]\n');
    expect(csv).toBe('column_1,column_2\na,2020\nb,7\nd,9\n');
    expect(rejected).toMatchObject([{ line: '3', reason: '1 cell where 2 were expected' }]);
  });

  test('keep an object or a list in one cell', async () => {
    expect((await cleanText('[1, {"x": 1}]\n[2, [3, 4]]\n')).csv).toBe('column_1,column_2\n1,"{""x"":1}"\n2,"[3,4]"\n');
  });

  test.each([
    ['[id],[name]\n1,Ann\n2,Bo\n', '[id],[name]\n1,Ann\n2,Bo\n'],
    ['[2020],[2021],name\n1,2,Ann\n3,4,Bo\n', '[2020],[2021],name\n1,2,Ann\n3,4,Bo\n'],
    ['[0,10);5\n[10,20);7\n[20,30);9\n', 'column_1,column_2\n"[0,10)",5\n"[10,20)",7\n"[20,30)",9\n'],
    ['{name},n\n{a},1\n{b},2\n', '{name},n\n{a},1\n{b},2\n'],
  ])('are not seen in the CSV file %j', async (text, csv) => {
    expect((await cleanText(text)).csv).toBe(csv);
  });
});

describe('an object', () => {
  const both = json({ users: [{ id: 1 }], orders: RECORDS });

  test('with two lists gives the larger, and a key that picks the other', async () => {
    expect(await cleanText(both)).toMatchObject({
      csv: CSV,
      warnings: [{ code: 'several-tables', message: expect.stringMatching(/"users".*read\.records/) }],
    });
    expect(await cleanText(both, { recipe: 'read: { records: users }' })).toMatchObject({
      csv: 'id\n1\n',
      warnings: [],
    });
    await expect(cleanText(both, { recipe: 'read: { records: user }' })).rejects.toThrow(/one of "users" and "orders"/);
  });

  test('of records keeps their keys, and warns that it could be the other way round', async () => {
    const text = json({ ann: { x: 1, y: 2 }, bo: { x: 3, y: 4 }, cy: { x: 5 } });
    expect(await cleanText(text)).toMatchObject({
      csv: 'column_1,x,y\nann,1,2\nbo,3,4\ncy,5,\n',
      codes: ['unsure-header'],
    });
    expect(await cleanText(text, { recipe: 'read: { orient: columns }' })).toMatchObject({
      csv: 'column_1,ann,bo,cy\nx,1,3,5\ny,2,4,\n',
      codes: [],
    });
  });

  test('of cells is one row', async () => {
    expect((await cleanText(json(RECORDS[0], 2))).csv).toBe('shop,sold,day\nKøge,1.125,2024-01-31\n');
    expect((await cleanText('{"a":{"x":1},"b":{"y":2}}')).csv).toBe('a.x,b.y\n1,2\n');
    const order = await cleanText('{"id":7,"items":[{"n":1}]}', { recipe: 'read: { orient: single }' });
    expect(order.csv).toBe('id,items\n7,"[{""n"":1}]"\n');
  });
});

const keyed = (count, from = 0) =>
  json(Object.fromEntries(Array.from({ length: count }, (_, key) => [`k${from + key}`, 1])));
const deep = (depth) => `${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`;

test.each([
  ['a document cut short', json(RECORDS, 1).slice(0, -3), /line 16: the file ends before its brackets close/],
  ['a quote that is not closed', '[\n{"a": "x},\n{"a": "y"}\n]', /line 2: a quote is opened/],
  ['a wrong bracket', '[{"a": [1}]', /line 1: a "}" matches no opening bracket/],
  ['text after the document', '[{"a": 1}]\nDone.', /line 2: there is text outside the brackets/],
  ['no records', '[]', /has no rows of data/],
  ['only broken records', '[{"a": }, {"a": }]', /has no rows of data \(line 1: .*a value was expected/],
  ['columns of different lengths', '{"a": [1, 2], "b": [3]}', /"a" and "b" differ in length/],
  ['printed dictionaries', "{'a': 1}\n{'a': 2}\n", /Python.*json\.dumps/],
  ['a deep line', `{"a":1}\n${deep(33)}\n`, /line 2: values are nested more than 32 deep/],
  ['a deep document', `[{"a":${'['.repeat(1e5)}`, /line 1: values are nested more than 32 deep/],
  ['too many keys in all', `${keyed(6000)}\n${keyed(6000, 6000)}\n`, /limit of 10,000 columns/],
  ['too many cells', `${keyed(9000)}\n${'{"k1":1}\n'.repeat(30_000)}`, /9,000 different keys.*200,000,000 cells/],
])('%s is refused by name, with the cause', async (_, content, message) => {
  const error = await cleanText(content, { name: 'table.json' }).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: 'InputError', message: expect.stringMatching(message) });
  expect(error.message).toMatch(/^table\.json\b/);
});

test('a record may be nested as deep as the limit', async () => {
  expect((await cleanText(`${deep(32)}\n${deep(32)}\n`)).csv).toBe(`${Array(32).fill('a').join('.')}\n1\n1\n`);
});
