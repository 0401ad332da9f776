import { type Column, type ColumnSchema, findColumn, type Table } from '../../base/table/table.ts';
import { TYPES } from '../parquet/codes.ts';
import { decodeColumn } from '../parquet/decode-column.ts';
import { withOwnFile } from '../parquet/own-file.ts';
import { writeParquet } from '../parquet/write.ts';
import { type Database, withDatabase } from './database.ts';
import { parquetScan, sqlPattern } from './parquet-path.ts';
import { readColumns } from './read-columns.ts';

export { parquetToCsv } from './parquet-to-csv.ts';

/**
 * `schema` lists all the file's columns in order; `names` picks some of them. What `writeParquet` wrote is decoded
 * here, and any other file goes through DuckDB.
 */
export async function readParquet(
  path: string,
  schema: readonly ColumnSchema[],
  names?: readonly string[],
): Promise<Table> {
  const all = schema.map((column, i) => ({ name: column.name, schema: column, index: i, sql: `file.c${i}` }));
  const select = names?.map((name) => findColumn(all, name)) ?? all;
  const table = await withOwnFile(path, async ({ rows, chunk }) => {
    const columns: Column[] = [];
    for (const picked of select) columns.push(decodeColumn(await chunk(picked.index), picked.schema, rows));
    return { rows, columns };
  });
  if (table) return table;
  return withDatabase({}, async (database) => {
    const rows = await countRows(database, path);
    const from = parquetScan(path, schema.length);
    return { rows, columns: select.length === 0 ? [] : await readColumns(database, { select, from, rows }) };
  });
}

/** Copies the pages of a file that `writeParquet` wrote to `outPath`, and adds the columns of `extra` after them. */
export async function extendParquet(
  path: string,
  schema: readonly ColumnSchema[],
  extra: Table,
  outPath: string,
): Promise<void> {
  const chunks = await withOwnFile(path, ({ rows, chunk }) => {
    if (rows !== extra.rows) throw new Error(`${path} has ${rows} rows, but the new columns have ${extra.rows}.`);
    return Promise.all(schema.map((_, index) => chunk(index)));
  });
  if (!chunks) throw new Error(`${path} is not a file that Stockpot wrote.`);
  // One shard's dates may have times of day where the others have none.
  const stored = schema.map((column, i) => ({ ...column, time: chunks[i]!.type === TYPES.int64 }));
  await writeParquet(extra, outPath, { schema: stored, chunks });
}

async function countRows({ connection }: Database, path: string): Promise<number> {
  const result = await connection.runAndReadAll(`SELECT num_rows FROM parquet_file_metadata(${sqlPattern(path)})`);
  return Number(result.value(0, 0));
}
