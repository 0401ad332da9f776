import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { WRITERS } from '../../../../shared/reading/writing/list.ts';
import { checkSheetBytes, checkSize } from '../../../../shared/reading/writing/xlsx/limits.ts';
import { tempFolder } from '../../../support/run.ts';
import { asIn, date, READERS, readParquetFile, readWorkbookFile } from '../../../support/written.ts';

function column({ name, type, time }, cells) {
  if (type !== 'text') {
    const values = Float64Array.from(cells, (cell) => (cell?.date ? Date.parse(cell.date) : (cell ?? Number.NaN)));
    return { name, type, time, values };
  }
  const levels = [...new Set(cells.filter((cell) => cell !== null))];
  return { name, type, levels, codes: Int32Array.from(cells, (cell) => levels.indexOf(cell)) };
}

/** Writes pieces, each a list of rows, and returns the file's path. */
async function written(format, columns, ...pieces) {
  async function* tables() {
    for (const rows of pieces)
      yield {
        rows: rows.length,
        columns: columns.map((schema, i) =>
          column(
            schema,
            rows.map((row) => row[i]),
          ),
        ),
      };
  }
  const writer = await WRITERS.get(`.${format}`)();
  const path = join(tempFolder(), `table.${format}`);
  await writeFile(path, writer({ typed: async () => ({ rows: pieces.flat().length, columns, pieces: tables() }) }));
  return path;
}

const text = (name) => ({ name, type: 'text' });
const HOSTILE = [
  ...['=1+1', '+SUM(A1)', '-2+3', '@cmd', "'quoted", '  padded ', 'a\tb', 'a\r\nb', 'a\rb', 'a\0\x01\x1f', '_x0041_'],
  ...[
    '_x005F_x0041_',
    '_x0041\x02',
    '<f>&amp;</f>]]>',
    '😀 日本語',
    'a\u2028b\x85',
    'a\ufffe',
    '#N/A',
    '"q" \\',
    '00501',
  ],
];

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

describe.each(Object.keys(READERS))('%s', (format) => {
  test('keeps types and missing values over several pieces', async () => {
    const columns = [
      { name: 'n', type: 'number' },
      { name: 'flag', type: 'boolean' },
      { name: 'day', type: 'date' },
      { name: 'at', type: 'date', time: true },
      text('id'),
    ];
    const rows = [
      [null, null, null, null, null],
      [0.1 + 0.2, true, date('2024-02-29'), date('2024-01-31T23:59:59.999'), '12345678901234567890'],
      [-1e-300, false, date('1900-03-01'), date('1969-12-31T00:00:01'), null],
      [2 ** 53, null, date('9999-12-31'), null, '007'],
    ];
    const { cells, types } = await READERS[format](await written(format, columns, [rows[0]], [], rows.slice(1)));
    expect(cells).toEqual([['n', 'flag', 'day', 'at', 'id'], ...asIn(format, rows)]);
    if (format === 'parquet') expect(types).toEqual(['DOUBLE', 'BOOLEAN', 'DATE', 'TIMESTAMP', 'VARCHAR']);
  });

  test('keeps hostile text, in cells and in names', async () => {
    const names = ['__proto__', 'Name', 'name', 'constructor', ...HOSTILE];
    const rows = HOSTILE.map((cell) => names.map(() => cell));
    expect((await READERS[format](await written(format, names.map(text), rows))).cells).toEqual([names, ...rows]);
  });

  test('gives the same bytes at another time and in another zone', async () => {
    const write = async () => readFileSync(await written(format, [text('a')], [['x']]));
    const first = await write();
    vi.resetModules();
    vi.useFakeTimers({ toFake: ['Date'], now: new Date('2031-05-06T07:08:09Z') });
    vi.stubEnv('TZ', 'Asia/Tokyo');
    expect(await write()).toEqual(first);
  });
});

test('JSON keeps the order of names that are numbers, and spells out what is no JSON number', async () => {
  const columns = ['b', '2024', '1'].map((name) => ({ name, type: 'number' }));
  expect(readFileSync(await written('ndjson', columns, [[1, 2, -Infinity]]), 'utf8')).toBe(
    '{"b":1,"2024":2,"1":"-Infinity"}\n',
  );
});

test('a table without rows keeps its columns', async () => {
  const columns = [text('a'), { name: 'b', type: 'date' }];
  expect(await readParquetFile(await written('parquet', columns))).toEqual({
    cells: [['a', 'b']],
    types: ['VARCHAR', 'DATE'],
  });
  expect(readWorkbookFile(await written('xlsx', columns, [])).cells).toEqual([['a', 'b']]);
});

describe('a sheet', () => {
  test('has no formula, no character that XML forbids, and guards text against an edit', async () => {
    const { xml, sheet, styleAt } = readWorkbookFile(
      await written(
        'xlsx',
        [text('a')],
        HOSTILE.map((cell) => [cell]),
      ),
    );
    expect(sheet.querySelector('f')).toBeNull();
    expect(xml).not.toMatch(/[^\t\n -\ufffd]/);
    expect(xml).toContain('<t xml:space="preserve">  padded </t>');
    const quoted = ['A2', 'A3', 'A4', 'A5', 'A6', 'A7'].map((cell) => styleAt(cell).getAttribute('quotePrefix'));
    expect(quoted).toEqual(['1', '1', '1', '1', '1', null]);
  });

  test('has a bold, frozen header, and columns that fit their cells', async () => {
    const columns = [text('a'), text('b'), text('A rather long name'), { name: 'd', type: 'date' }];
    const { sheet, styles, styleAt, formatAt } = readWorkbookFile(
      await written('xlsx', columns, [['x', 'x'.repeat(500), 'x', date('2024-01-31')]]),
    );
    expect(
      styles.querySelector('fonts').children[styleAt('D1').getAttribute('fontId')].querySelector('b'),
    ).toBeTruthy();
    expect(['state', 'ySplit'].map((name) => sheet.querySelector('pane').getAttribute(name))).toEqual(['frozen', '1']);
    expect([...sheet.querySelectorAll('col')].map((col) => +col.getAttribute('width'))).toEqual([10, 60, 20, 12]);
    expect(sheet.querySelector('dimension').getAttribute('ref')).toBe('A1:D2');
    expect(formatAt('D2')).toBe('yyyy\\-mm\\-dd');
  });

  test('has ISO text for a date that Excel cannot show', async () => {
    const days = ['1850-06-15', '1900-02-28'];
    const path = await written(
      'xlsx',
      [{ name: 'day', type: 'date' }],
      days.map((day) => [date(day)]),
    );
    expect(readWorkbookFile(path).cells.flat()).toEqual(['day', ...days]);
  });

  test("is refused just past Excel's limits", async () => {
    const longest = 'x'.repeat(32_767);
    expect(readWorkbookFile(await written('xlsx', [text('a')], [[longest]])).cells[1]).toEqual([longest]);
    await expect(written('xlsx', [text('a')], [['x']], [[`${longest}x`]])).rejects.toThrow(
      /"a" in row 2 of the table has 32,768 characters\. Write \.csv/,
    );
    await expect(written('xlsx', [text(`${longest}x`)])).rejects.toThrow(/the name "x+…" has 32,768/);
    const wide = Array.from({ length: 16_385 }, (_, i) => text(`c${i}`));
    await expect(written('xlsx', wide)).rejects.toThrow(/holds 16,384 columns, and the table has 16,385/);
    expect(() => checkSize(1_048_575, 16_384)).not.toThrow();
    expect(() => checkSize(1_048_576, 1)).toThrow(/holds 1,048,576 rows, one of them the header/);
    expect(() => checkSheetBytes(2 ** 32)).toThrow(/larger than 4 GB/);
  });
});
