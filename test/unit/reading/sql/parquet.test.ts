import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { schemaOf } from '../../../../shared/base/table/table.ts';
import { writeParquet } from '../../../../shared/reading/parquet/write.ts';
import { sqlText, withDatabase } from '../../../../shared/reading/sql/database.ts';
import { extendParquet, parquetToCsv, readParquet } from '../../../../shared/reading/sql/parquet.ts';
import { columnOf, rowsOf, tableOf } from '../../../support/tables.ts';

const folder = mkdtempSync(join(tmpdir(), 'stockpot-parquet-'));
afterAll(() => rmSync(folder, { recursive: true }));
let files = 0;
const newPath = () => join(folder, `file-${files++}`);
const query = (sql) => withDatabase({}, async ({ connection }) => (await connection.runAndReadAll(sql)).getRowsJson());

async function expectRoundTrip(table, path = newPath()) {
  await writeParquet(table, path);
  // DuckDB's copy shows what another reader makes of the file, and is itself read back through DuckDB.
  // Its dictionaries would take -0 for 0.
  const [plain, copy] = [newPath(), newPath()];
  copyFileSync(path, plain);
  await query(
    `COPY (FROM read_parquet(${sqlText(plain)})) TO ${sqlText(copy)} (FORMAT parquet, DICTIONARY_SIZE_LIMIT 0)`,
  );
  for (const file of [path, copy]) expectSame(await readParquet(file, table.columns.map(schemaOf)), table);
  return path;
}

function expectSame(back, table) {
  expect(back.rows).toBe(table.rows);
  expect(back.columns.map(schemaOf)).toEqual(table.columns.map(schemaOf));
  const cell = (column, row) => (column.values ? column.values[row] : column.levels[column.codes[row]]);
  const firstChange = (column, i) =>
    (column.values ?? column.codes).findIndex((_, row) => !Object.is(cell(column, row), cell(back.columns[i], row)));
  expect(table.columns.map(firstChange)).toEqual(table.columns.map(() => -1));
  for (const { levels = [] } of back.columns) expect(new Set(levels).size).toBe(levels.length);
}

describe('shards', () => {
  const mixed = {
    rows: 3,
    columns: [
      { ...columnOf('weight', [1.5, null, -0]), unit: 'kg' },
      { ...columnOf('paid', [true, false, null]), labels: ['No', 'Yes'] },
      columnOf('day', [new Date('1969-12-31'), null, new Date('9999-12-31')]),
      { ...columnOf('at', [null, new Date('1960-01-01T01:02:03.004Z'), new Date(0)]), time: true },
      columnOf('note', ['', null, "it's"], 'text'),
    ],
  };

  test('are stored with ordinary Parquet types, and missing as NULL', async () => {
    const file = sqlText(await expectRoundTrip(mixed));
    const types = await query(`SELECT column_type FROM (DESCRIBE FROM read_parquet(${file}))`);
    expect(types.flat()).toEqual(['DOUBLE', 'BOOLEAN', 'DATE', 'TIMESTAMP', 'VARCHAR']);
    expect((await query(`FROM read_parquet(${file})`))[1]).toEqual([
      null,
      false,
      null,
      '1960-01-01 01:02:03.004',
      null,
    ]);
  });

  test('keep a time of day in a column that was taken for whole days', () =>
    expectRoundTrip(tableOf({ day: [new Date('2020-01-01'), new Date('1950-01-01T12:00:00Z')] })));

  test('may have no rows, or columns with no values', async () => {
    const empty = (cells) => [
      columnOf('n', cells),
      { name: 's', type: 'category', levels: [], codes: Int32Array.from(cells, () => -1) },
    ];
    await expectRoundTrip({ rows: 0, columns: empty([]) });
    await expectRoundTrip({ rows: 2, columns: empty([null, null]) });
  });

  test('keep their order across vectors and row groups, with any number of levels', async () => {
    const cells = (cell) => Array.from({ length: 125_000 }, (_, i) => (i % 97 === 5 ? null : cell(i)));
    const levels = (count) => cells((i) => `${i % 3 ? 'a level longer than twelve bytes' : 'é'} ${i % count}`);
    await expectRoundTrip(tableOf({ row: cells((i) => i), few: levels(3), some: levels(900), all: levels(1e9) }));
  });

  test.each([255, 256, 257])('hold %i repeated levels, around the width of a byte', (count) =>
    expectRoundTrip(tableOf({ level: Array.from({ length: count * 5 }, (_, i) => `v${i % count}`) })),
  );

  test.each([
    [0, 2],
    [-7, 3],
    [1990, 17],
    [-(2 ** 31), 257],
    [2 ** 31 - 2, 4],
  ])('hold whole numbers from %i, %i different ones', (from, count) => {
    const cells = Array.from({ length: 1203 }, (_, i) => from + ((i * 11) % count));
    const gappy = cells.map((cell, i) => (i % 9 ? cell : null));
    return expectRoundTrip(tableOf({ cells, gappy, signed: [...cells.slice(1), -0], half: [...cells.slice(1), 0.5] }));
  });

  test('keep their types and gaps when they gain columns', async () => {
    const [path, out] = [await expectRoundTrip(mixed), newPath()];
    const schema = mixed.columns.map(({ name, type }) => ({ name: `my ${name}`, type }));
    await extendParquet(path, schema, tableOf({ score: [7, 8, 9] }), out);
    const [before, after] = await Promise.all([path, out].map((file) => query(`FROM read_parquet(${sqlText(file)})`)));
    expect(after).toEqual(before.map((row, i) => [...row, 7 + i]));
    const names = await query(`SELECT column_name FROM (DESCRIBE FROM read_parquet(${sqlText(out)}))`);
    expect(names.flat()).toEqual(['my weight', 'my paid', 'my day', 'my at', 'my note', 'score']);
  });

  test('hold any text and any finite number', async () => {
    const text = fc.oneof(
      fc.string({ unit: 'binary', maxLength: 20 }),
      fc.constantFrom('\0', "'", 'a\0b', '\ufeffa', 'A', 'a'),
    );
    const number = fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.nat(255), fc.constant(null));
    const rows = fc.array(fc.tuple(text, number), { minLength: 1, maxLength: 12 });
    await fc.assert(
      fc.asyncProperty(rows, fc.constantFrom(1, 5), async (some, repeats) => {
        const all = Array(repeats).fill(some).flat();
        await expectRoundTrip(tableOf({ text: all.map(([cell]) => cell), number: all.map(([, cell]) => cell) }));
      }),
      { seed: 1, numRuns: 25 },
    );
  });

  test('keep columns apart whatever their names', async () => {
    const names = ['a', 'c0', 'x"; --', '__proto__', ' é ', '*', 'A', '', 'nul\0'];
    const table = { rows: 1, columns: names.map((name, i) => columnOf(name, [i])) };
    const path = await expectRoundTrip(table);
    const stored = await query(`SELECT name FROM parquet_schema(${sqlText(path)}) OFFSET 1`);
    expect(stored.flat().slice(0, 6)).toEqual(names.slice(0, 6));
    expect(rowsOf(await readParquet(path, table.columns, ['A', 'a', 'c0']))).toEqual([['6', '0', '1']]);
    expect(await readParquet(path, table.columns, [])).toEqual({ rows: 1, columns: [] });
    await expect(readParquet(path, table.columns, ['c1'])).rejects.toThrow('no column "c1"');
  });

  test('hold 680 columns', () =>
    expectRoundTrip({ rows: 3, columns: Array.from({ length: 680 }, (_, i) => columnOf(`#${i}`, [i, null, 1])) }));

  test.skipIf(process.platform === 'win32')('take a path as text, and leave nothing beside it', async () => {
    const parent = join(folder, "c0=it's [a]");
    mkdirSync(parent);
    const names = ['x1.gz', 'x[1].gz', 'x*.gz', 'x?.gz', 'x\\1', 'y\\[1]', '{x1}'];
    for (const [i, name] of names.entries()) await expectRoundTrip(tableOf({ a: [i] }), join(parent, name));
    expect(readdirSync(parent).sort()).toEqual(names.sort());
  });

  test('gain columns row by row', async () => {
    const cells = (cell) => Array.from({ length: 5000 }, (_, i) => cell(i));
    const table = tableOf({ prediction: cells((i) => i) });
    const extra = tableOf({ Prediction: cells((i) => `class ${i % 3}`), p: cells((i) => (i % 7 ? i / 8 : null)) });
    const [path, out] = [await expectRoundTrip(table), newPath()];
    await extendParquet(path, table.columns, extra, out);
    const both = { rows: 5000, columns: [...table.columns, ...extra.columns] };
    expect(rowsOf(await readParquet(out, both.columns))).toEqual(rowsOf(both));
    await extendParquet(path, table.columns, { rows: 5000, columns: [] }, out);
    expect(rowsOf(await readParquet(out, table.columns))).toEqual(rowsOf(table));
    await expect(extendParquet(path, table.columns, tableOf({ p: [1] }), out)).rejects.toThrow('5000 rows');
  });
});

describe("a user's Parquet file", () => {
  const foreign = join(import.meta.dirname, 'fixtures/foreign.parquet');

  async function csvOf(table) {
    const [path, csv] = [newPath(), `${newPath()}'[1].gz`];
    await writeParquet(table, path);
    await parquetToCsv(path, csv, 'data.parquet');
    return readFileSync(csv, 'utf8');
  }

  test('becomes plain CSV, with the types that the file declares', async () => {
    const csv = newPath();
    const columns = await parquetToCsv(foreign, csv, 'foreign.parquet');
    expect(readFileSync(csv, 'utf8')).toBe(
      'nested,id,ID,unsigned,single,double,price,flag,day,local,zoned,clock,"say ""hi"", é",kind,bytes,list\n' +
        '"{""a"":1,""b"":[2,3]}",1,9007199254740993,18446744073709551615,0.1,0.30000000000000004,12.50,true,' +
        '1969-12-31,2024-01-31T01:02:03.004,2024-01-31T11:00:00,01:02:03,"a,""b""\nc",x,é,"[""a"",""b""]"\n' +
        ',,2,0,,,-0.05,false,,,,,007,y,\\xFF,[]\n' +
        '"{""a"":null,""b"":[]}",-3,,,3,1e+300,,,2024-02-29,2024-01-31T00:00:00,,,,x,,\n',
    );
    const ofType = (wanted) => columns.filter(({ type }) => type === wanted).map(({ name }) => name);
    expect(ofType('number')).toEqual(['id', 'single', 'double', 'price']);
    expect(ofType('boolean')).toEqual(['flag']);
    expect(ofType('date')).toEqual(['day', 'local', 'zoned']);
    expect(ofType(undefined)).toEqual(['nested', 'ID', 'unsigned', 'clock', 'say "hi", é', 'kind', 'bytes', 'list']);
  });

  test('keeps a row whose only cell is missing', async () => {
    expect(await csvOf(tableOf({ a: [1, null, 2.5] }))).toBe('a\n1\n""\n2.5\n');
  });

  test('gives only a header when it has no rows', async () => {
    expect(await csvOf(tableOf({ a: [], b: [] }))).toBe('a,b\n');
  });

  test('keeps its order across row groups', async () => {
    const numbers = Array.from({ length: 130_000 }, (_, i) => i);
    expect((await csvOf(tableOf({ n: numbers }))) === `n\n${numbers.join('\n')}\n`).toBe(true);
  });

  test.each([
    ['empty', () => Buffer.alloc(0)],
    ['cut short', (bytes) => bytes.subarray(0, bytes.length / 2)],
    ['damaged inside', (bytes) => bytes.fill(0xff, 4, 600)],
    ['really a CSV', () => Buffer.from('name,age\nAda,36\nAlan,41\n')],
  ])('is refused by name when it is %s', async (_, damage) => {
    const path = newPath();
    writeFileSync(path, damage(readFileSync(foreign)));
    const error = await parquetToCsv(path, newPath(), 'sales.parquet').catch((thrown) => thrown);
    expect(error).toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(/^"sales.parquet" cannot be read/),
    });
    expect(error.message).not.toContain(folder);
  });

  test('is refused when it unpacks past the limit', async () => {
    const path = newPath();
    await query(`COPY (SELECT repeat('x', 1000) FROM range(20000)) TO ${sqlText(path)} (FORMAT parquet)`);
    await expect(parquetToCsv(path, newPath(), 'big.parquet', 1e6)).rejects.toThrow('more than 1,000,000 bytes');
  });

  test('is not blamed when the output cannot be written', async () => {
    await expect(parquetToCsv(foreign, join(newPath(), 'out.csv'), 'x')).rejects.toMatchObject({ code: 'ENOENT' });
  });
});
