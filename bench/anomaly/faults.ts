// How many rows of real tables are flagged as they are, and how many faults that are planted in them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { Random } from '../../shared/base/random.ts';
import { extent, presentValues, quantile, total } from '../../shared/base/statistics.ts';
import { cellsOf, isStringColumn, type NumericColumn, type Table } from '../../shared/base/table/table.ts';
import { markdown } from '../field.ts';
import { tableFrom } from './clean.ts';
import { flagsIn } from './flags.ts';

const MOST_ROWS = 5000;
/** Faults of one kind in each copy of a table. */
const PLANTED = 8;

/** Changes a row. `amounts` are the table's columns of numbers with many values, in a random order. */
type Fault = (amounts: NumericColumn[], row: number) => void;

const times =
  (factor: number): Fault =>
  (amounts, row) => {
    (amounts.find(({ values }) => values[row]) ?? amounts[0]!).values[row]! *= factor;
  };

const FAULTS: Record<string, Fault> = {
  '× 10': times(10),
  '÷ 10': times(0.1),
  '× 1,000': times(1000),
  'Sentinel 9999': (amounts, row) => {
    (amounts.find(({ values }) => extent(values).max < 9999) ?? amounts[0]!).values[row] = 9999;
  },
  Swapped: ([first, ...others], row) => {
    const { values } = others.find((other) => other.values[row] !== first!.values[row]) ?? others[0]!;
    [first!.values[row], values[row]] = [values[row]!, first!.values[row]!];
  },
};

/** Makes the rows copies of the first, with up to three amounts at twice their column's 99th percentile. */
function plantFrauds({ columns }: Table, amounts: NumericColumn[], rows: number[]): void {
  for (const { values } of amounts.slice(0, 3)) values[rows[0]!] = 2 * quantile(presentValues(values).sort(), 0.99);
  for (const cells of columns.map(cellsOf)) for (const row of rows) cells[row] = cells[rows[0]!]!;
}

export function readTable(path: string): Table {
  const text = readFileSync(path, 'utf8');
  const delimiter = /^[^,\n]*;/.test(text) ? ';' : ',';
  const [names, ...all] = parse(text, { delimiter, trim: true, skip_empty_lines: true }) as string[][];
  const rows = [...new Random(1).sample(all.length, MOST_ROWS)].map((row) =>
    all[row]!.map((cell) => (/^(NA|\?)$/.test(cell) ? '' : cell)),
  );
  const isNumber = names!.map((_, j) => rows.every((row) => !Number.isNaN(Number(row[j]))));
  const table = tableFrom(
    rows.map((row) => row.map((cell, j) => (isNumber[j] ? Number(cell || NaN) : cell))),
    names,
  );
  const namesRows = (column: Table['columns'][number]) =>
    isStringColumn(column) && column.levels.length > 0.6 * table.rows;
  return { ...table, columns: table.columns.filter((column) => !namesRows(column)) };
}

const amountsOf = ({ columns }: Table) =>
  columns.filter((column): column is NumericColumn => column.type === 'number' && new Set(column.values).size >= 20);

function measure(table: Table) {
  const own = flagsIn(table);
  const random = new Random(2);
  const found = [...Object.values(FAULTS), undefined].map((fault) => {
    const copy = structuredClone(table);
    const unflagged = random.shuffle([...Array(table.rows).keys()].filter((row) => !own.high.has(row)));
    const rows = unflagged.slice(0, Math.min(PLANTED, Math.ceil(table.rows / 100)));
    if (fault) for (const row of rows) fault(random.shuffle(amountsOf(copy)), row);
    else plantFrauds(copy, random.shuffle(amountsOf(copy)), rows);
    const flags = flagsIn(copy);
    return {
      planted: rows.length,
      normal: rows.filter((row) => flags.normal.has(row)).length,
      high: rows.filter((row) => flags.high.has(row)).length,
    };
  });
  return { rows: table.rows, normal: own.normal.size, high: own.high.size, found };
}

export function benchFaults(data: string): string {
  const paths = ['tabular', 'field/predict'].flatMap((folder) =>
    readdirSync(join(data, folder)).map((file) => join(data, folder, file)),
  );
  const measured = paths
    .filter((path) => path.endsWith('.csv') && path.match(process.env.ONLY ?? ''))
    .flatMap((path) => {
      const table = readTable(path);
      return amountsOf(table).length < 2 ? [] : [{ name: path.replace(/.*[\\/]|\.csv$/g, ''), ...measure(table) }];
    });
  const share = (part: number, whole: number, digits: number) => `${((100 * part) / whole).toFixed(digits)}%`;
  const sumOf = (of: (one: (typeof measured)[number]) => number) => total(measured.map(of));
  const kinds = [...Object.keys(FAULTS), 'Identical frauds'];
  const overall = (['normal', 'high'] as const).map((level) => [
    `All, ${level} sensitivity`,
    sumOf(({ rows }) => rows),
    share(
      sumOf((one) => one[level]),
      sumOf(({ rows }) => rows),
      2,
    ),
    ...kinds.map((_, kind) =>
      share(
        sumOf(({ found }) => found[kind]![level]),
        sumOf(({ found }) => found[kind]!.planted),
        0,
      ),
    ),
  ]);
  const each = measured.map(({ name, rows, normal, found }) => [
    name,
    rows,
    normal,
    ...found.map((one) => `${one.normal}/${one.planted}`),
  ]);
  return markdown(['Table', 'Rows', 'Flagged as it is', ...kinds], [...each, ...overall]);
}
