import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { clean } from '../../../cli/commands/clean.ts';
import { stockpot } from '../../support/cli.ts';
import { cleanFile, tempFile, tempFolder } from '../../support/run.ts';
import { asIn, date, READERS } from '../../support/written.ts';

const run = join(import.meta.dirname, '../base/run/fixtures/format-1/run');
const table = tempFile('__proto__;Zip;zip;Day;Paid\n=1+1;00501;1,5;31.01.2024;yes\n@x;10001;;01.02.2024;no\n');
const parcels = tempFile('Weight,Route,Sent,Insured,Note\n90 g,Air,2024-01-01,No,=1+1\n500 g,Sea,2024-01-01,No,x\n');
const inNewFolder = (name) => join(tempFolder(), name);

test.each(Object.keys(READERS))('clean --out writes %s, and says so', async (format) => {
  const out = inNewFolder(`t.${format.toUpperCase()}`);
  expect(stockpot(['clean', table, '--threads', '1', '--out', out])).toEqual({
    status: 0,
    stdout: '',
    stderr: expect.stringContaining(`Wrote 2 rows to ${out}.\n`),
  });
  const cells = [
    ['__proto__', 'Zip', 'zip', 'Day', 'Paid'],
    ['=1+1', '00501', 1.5, date('2024-01-31'), true],
    ['@x', '10001', null, date('2024-02-01'), false],
  ];
  expect((await READERS[format](out)).cells).toEqual(asIn(format, cells));
});

test.each([
  [['clean', table], 1, 0],
  [['predict', run, parcels], 1, 4],
])('a CSV file holds what would be printed, and --raw replaces it: case %#', (args, row, column) => {
  const out = inNewFolder('t.csv');
  stockpot([...args, '--out', out]);
  expect(readFileSync(out, 'utf8')).toBe(stockpot(args).stdout);
  expect(parse(readFileSync(out))[row][column]).toBe("'=1+1");
  expect(stockpot([...args, '--out', out, '--raw']).stderr).toContain('in place of the earlier file');
  expect(parse(readFileSync(out))[row][column]).toBe('=1+1');
});

test('predict --out writes a workbook', () => {
  const out = inNewFolder('p.xlsx');
  expect(stockpot(['predict', run, parcels, '--out', out])).toMatchObject({ status: 0, stdout: '' });
  expect(READERS.xlsx(out).cells[1].slice(2, 7)).toEqual([
    date('2024-01-01'),
    'No',
    '=1+1',
    'small',
    expect.any(Number),
  ]);
});

test("--out spares the command's other files", () => {
  const [copy, other] = [inNewFolder('run'), inNewFolder('other.csv')];
  cpSync(run, copy, { recursive: true });
  const model = join(copy, 'models/linear-classify.json');
  for (const [args, message] of [
    [['clean', table, '--out', table], 'is the input'],
    [['clean', table, '--out', parcels, '--recipe', parcels], 'is the recipe'],
    [['clean', table, '--out', other, '--rejected', other], 'is also given to --rejected'],
    [['predict', copy, parcels, '--out', parcels], 'is the input'],
    [['predict', copy, parcels, '--out', other, '--metrics', other], 'is also given to --metrics'],
    [['predict', copy, parcels, '--out', model], "is a file of the model's run"],
    [['predict', model, parcels, '--out', model], 'is the model'],
  ])
    expect(stockpot(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('a table that is too long for a sheet leaves no file, not even its listing', () => {
  const folder = tempFolder();
  const long = tempFile(`n\n${'1\n2\n'.repeat(2 ** 19)}`);
  const flags = ['--threads', '1', '--out', join(folder, 't.xlsx'), '--rejected', join(folder, 'r.csv')];
  expect(stockpot(['clean', long, ...flags])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('1,048,576'),
  });
  expect(readdirSync(folder)).toEqual([]);
});

const moment = (step) =>
  fc.integer({ min: -6e4, max: 6e4 }).map((n) => new Date(n * step).toISOString().replace(/(T00:00:00)?(\.000)?Z/, ''));
/** For each kind of column, a first cell that proves the kind, and a way to draw the rest. */
const KINDS = [
  ['0.25', fc.double({ min: -1e12, max: 1e12, noNaN: true }).map(String)],
  ['true', fc.boolean().map(String)],
  ['2024-01-31', moment(86_400_000)],
  ['2024-01-31T12:30:00', moment(86_399_999)],
  ['00501', fc.stringMatching(/^\d{5}$/)],
  ['12345678901234567890', fc.stringMatching(/^[1-9]\d{19}$/)],
  [
    'first',
    fc
      .array(fc.constantFrom(...'aé😀 ,;\t"\n<&\\=', '_x0041_'), { maxLength: 6 })
      .map((parts) => `=${parts.join('')}y`),
  ],
];
const tables = fc
  .shuffledSubarray(KINDS, { minLength: 3 })
  .chain((kinds) =>
    fc
      .array(fc.tuple(...kinds.map(([, draw]) => fc.option(draw, { nil: '' }))), { minLength: 2, maxLength: 20 })
      .map((rows) =>
        [
          ['Row', ...kinds.map((_, i) => `Field ${'abcdefg'[i]}`)],
          ...[kinds.map(([first]) => first), ...rows].map((row, i) => [`r${i}`, ...row]),
        ]
          .map((row) => `${row.map((cell) => `"${cell.replaceAll('"', '""')}"`)}\n`)
          .join(''),
      ),
  );

test.each(['csv', 'parquet', 'jsonl', 'xlsx'])(
  'what clean writes as %s cleans back to the same table',
  async (format) => {
    const quiet = vi.spyOn(console, 'error').mockImplementation(() => {});
    const property = fc.asyncProperty(tables, async (content) => {
      const [input, out] = [tempFile(content), inNewFolder(`t.${format}`)];
      await clean(input, { out, raw: true, threads: 1 });
      const [before, after] = [await cleanFile(input), await cleanFile(out)];
      expect([after.csv, after.types]).toEqual([before.csv, before.types]);
    });
    await fc.assert(property, { seed: 15, numRuns: 6 }).finally(() => quiet.mockRestore());
  },
);
