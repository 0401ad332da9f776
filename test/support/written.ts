// Readers of what --out writes, none of which shares code with Stockpot's own.
import { readFileSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import { strFromU8, unzipSync } from 'fflate';
import { DOMParser } from 'linkedom';

/** Dates come back as `{ date: ISO }`, to tell them from text. */
const dated = (milliseconds) => ({ date: new Date(milliseconds).toISOString() });
export const date = (iso) => dated(Date.parse(iso.includes('T') ? `${iso}Z` : iso));

/** The header and then the rows, with DuckDB's name for each column's type. */
export async function readParquetFile(path) {
  const instance = await DuckDBInstance.create(':memory:', { threads: '1' });
  const connection = await instance.connect();
  try {
    // A query would rename columns that differ only in case.
    const names = (await connection.runAndReadAll('SELECT name FROM parquet_schema(?)', [path])).getRows().slice(1);
    const result = await connection.runAndReadAll('FROM read_parquet(?)', [path]);
    const rows = result.getRowsJS().map((row) => row.map((cell) => (cell instanceof Date ? dated(+cell) : cell)));
    return { cells: [names.flat(), ...rows], types: result.columnTypes().map(String) };
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}

export function readJsonLinesFile(path) {
  const lines = readFileSync(path, 'utf8').split(/[\n\r\x85\u2028\u2029]/);
  const objects = lines.slice(0, -1).map((line) => JSON.parse(line));
  return { cells: [Object.keys(objects[0]), ...objects.map(Object.values)] };
}

export function readWorkbookFile(path) {
  const parts = unzipSync(readFileSync(path));
  const xml = strFromU8(parts['xl/worksheets/sheet1.xml']);
  const parse = (text) => new DOMParser().parseFromString(text, 'text/xml');
  const [sheet, styles] = [parse(xml), parse(strFromU8(parts['xl/styles.xml']))];
  const styleOf = (cell) => styles.querySelector('cellXfs').children[cell.getAttribute('s') ?? 0];
  const formatOf = (cell) =>
    styles.querySelector(`numFmt[numFmtId="${styleOf(cell).getAttribute('numFmtId')}"]`)?.getAttribute('formatCode');
  const contentOf = (cell) => {
    const [type, text] = [cell.getAttribute('t'), cell.textContent];
    if (type === 'inlineStr') return text.replace(/_x([\dA-F]{4})_/gi, (_, hex) => String.fromCharCode(+`0x${hex}`));
    if (type === 'b') return text === '1';
    // 25,569 is 1 January 1970 in Excel.
    return formatOf(cell)?.startsWith('yyyy') ? dated(Math.round((text - 25_569) * 86_400_000)) : Number(text);
  };
  const rows = [...sheet.querySelectorAll('row')];
  const cells = rows.map(() => Array(rows[0].children.length).fill(null));
  for (const cell of sheet.querySelectorAll('c')) {
    const [, letters, row] = cell.getAttribute('r').match(/([A-Z]+)(\d+)/);
    cells[row - 1][[...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1] = contentOf(cell);
  }
  const at = (address) => sheet.querySelector(`c[r="${address}"]`);
  return {
    cells,
    xml,
    sheet,
    styles,
    styleAt: (address) => styleOf(at(address)),
    formatAt: (address) => formatOf(at(address)),
  };
}

export const READERS = { parquet: readParquetFile, jsonl: readJsonLinesFile, xlsx: readWorkbookFile };

/** What a format makes of expected cells: JSON has no dates but ISO text. */
export const asIn = (format, cells) =>
  cells.map((row) =>
    row.map((cell) => (format === 'jsonl' && cell?.date ? cell.date.replace(/(T00:00:00)?(\.000)?Z$/, '') : cell)),
  );
