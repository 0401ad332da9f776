import { moreMemoryHint, toFit } from '../../base/memory.ts';
import {
  type Column,
  type ColumnSchema,
  hasTime,
  isStringColumn,
  type Table,
  takeColumn,
  takeRows,
} from '../../base/table/table.ts';
import { alikeRows } from './alike-rows.ts';
import { type Database, VECTOR_ROWS } from './database.ts';
import { toNumber, toText } from './expression/coerce.ts';
import { compile } from './expression/compile.ts';
import { parse } from './expression/parse.ts';
import { CELL_LENGTHS, kindOf, type Piece, piece, refuseTypes } from './expression/piece.ts';
import { refuseGrowth } from './expression/refusals.ts';
import { Scope, sqlTypeOf } from './expression/scope.ts';
import { loadTable } from './load-table.ts';
import { readColumns } from './read-columns.ts';
import { Sandbox } from './sandbox.ts';

/** An expression is worked out once for rows that are alike, if that leaves at most this share of them. */
const ALIKE_SHARE = 1 / 4;
/** What the rows of one vector may build on the way, and the distinct text of the whole result. */
const MAX_VECTOR_BYTES = 2 ** 30;
const MAX_RESULT_BYTES = 2 ** 27;

type Result = Omit<ColumnSchema, 'name'>;

/** Says what an expression gives and which columns it reads, or throws an InputError that starts in lower case. */
export async function checkExpression(
  sql: string,
  schema: readonly ColumnSchema[],
  sandbox?: Sandbox,
): Promise<{ result: Result; inputs: string[] }> {
  return withSandbox(async (database) => {
    const { scope, result } = await prepare(database, sql, schema);
    return { result, inputs: scope.inputs.map((index) => schema[index]!.name) };
  }, sandbox);
}

/** A row on which the expression errs, or gives infinity or NaN, is missing in `column` and listed in `failed`. */
export async function evaluateExpression(
  sql: string,
  table: Table,
  name: string,
  sandbox?: Sandbox,
): Promise<{ column: Column; failed: Uint32Array }> {
  const columns = table.columns.map((each) => (each.type === 'date' ? { ...each, time: hasTime(each) } : each));
  return withSandbox(async (database) => {
    const { scope, value, result } = await prepare(database, sql, columns);
    const { rows } = table;
    const inputs = scope.inputs.map((index) => columns[index]!);
    if (!fitsMemory(value.built, { rows, columns: inputs })) refuseGrowth(moreMemoryHint());
    const alike = rows > VECTOR_ROWS ? alikeRows(inputs, rows, Math.floor(rows * ALIKE_SHARE)) : undefined;
    const few = alike && takeRows({ rows, columns: inputs }, alike.firsts);
    const grouped = few && fitsMemory(value.built, few);
    const found = await query(database, value, { name, ...result }, grouped ? few : { rows, columns: inputs });
    const [column, flags] = grouped ? found.map((each) => takeColumn(each, alike.groupOf)) : found;
    const failed: number[] = [];
    if (!isStringColumn(flags!)) for (let row = 0; row < rows; row++) if (flags!.values[row] === 1) failed.push(row);
    return { column: column!, failed: Uint32Array.from(failed) };
  }, sandbox);
}

/** Gives the expression's column, and one that flags the rows on which it fails. */
async function query(database: Database, value: Piece, schema: ColumnSchema, inputs: Table): Promise<Column[]> {
  const { rows, columns } = inputs;
  const loaded = columns.length === 0 ? [] : await loadTable(database, 'shard', inputs);
  const named = loaded.map((each, i) => `CAST(${each} AS ${sqlTypeOf(columns[i]!)}) AS x${i}`);
  const source = columns.length === 0 ? `range(${rows})` : `(SELECT ${named} FROM shard)`;
  // An error gives a NULL list, and a missing value a list that holds NULL.
  const from = `(SELECT TRY([${value.sql}]) AS boxed FROM ${source})`;
  const failure = `boxed IS NULL OR ${failureOf(schema)}`;
  // As in a file, empty text is missing.
  const blank = schema.type === 'category' ? "boxed[1] = ''" : failure;
  const found = await readColumns(database, {
    select: [
      { schema, sql: `CASE WHEN ${blank} THEN NULL ELSE boxed[1] END` },
      { schema: { name: 'failed', type: 'boolean' }, sql: failure },
    ],
    from,
    rows,
    maxTextBytes: MAX_RESULT_BYTES,
  });
  await database.connection.run('DROP TABLE IF EXISTS shard');
  return found;
}

/** Runs `work` in the sandbox that is given, or else in one of its own. */
export function withSandbox<T>(work: (database: Database) => Promise<T>, sandbox?: Sandbox): Promise<T> {
  return sandbox ? sandbox.run(work) : Sandbox.lend((own) => own.run(work));
}

async function prepare({ connection }: Database, sql: string, schema: readonly ColumnSchema[]) {
  const scope = new Scope(connection, schema, sql);
  const value = asColumn(await compile(scope, await parse(connection, sql, scope.names)));
  if (scope.inputs.length === 0) {
    const slip = scope.names.find((name) => sql.includes(`'${name}'`));
    if (slip) refuseTypes('the expression reads no column', [{ ...value, literal: slip, column: slip }], '');
    await scope.tryOut(value);
  }
  // A trial row finds the faults that are no row's own and that TRY lets through, such as a broken regular expression.
  const row = scope.inputs.map((index, i) => {
    const column = schema[index]!;
    return `CAST('${column.type === 'date' ? '2000-01-01' : 1}' AS ${sqlTypeOf(column)}) AS x${i}`;
  });
  await connection.run(`SELECT TRY([${value.sql}]) FROM (SELECT ${[...row, 1]})`);
  return { scope, value, result: resultOf(value) };
}

/** Converts to one of the types that a column can have. */
function asColumn(value: Piece): Piece {
  const kind = kindOf(value);
  if (kind === 'date' || kind === 'boolean') return value;
  if (kind === 'text' || kind === 'time' || kind === 'list') return toText(value, 'a column');
  // Adding 0 turns negative zero into zero.
  return piece(`CAST(${toNumber(value, 'a column').sql} AS DOUBLE) + 0`, 'DOUBLE', [value]);
}

function resultOf({ type, labels }: Piece): Result {
  if (type === 'BOOLEAN') return { type: 'boolean', ...(labels && { labels: [...labels] }) };
  if (type === 'TIMESTAMP') return { type: 'date', time: true };
  return { type: type === 'DATE' ? 'date' : type === 'VARCHAR' ? 'category' : 'number' };
}

/** The test for a value that was worked out without an error, but that no column can hold. */
function failureOf({ type }: Result): string {
  if (type === 'number') return 'NOT isfinite(boxed[1])';
  return type === 'date' ? "boxed[1] NOT BETWEEN DATE '0001-01-01' AND TIMESTAMP '9999-12-31 23:59:59.999'" : 'false';
}

/** False for an expression that was harmless on short cells, but is not on these. */
function fitsMemory(built: readonly number[], { rows, columns }: Table): boolean {
  const inputs = columns.filter(isStringColumn);
  const most = toFit(MAX_VECTOR_BYTES);
  // Short cells, which are the usual, need no look at each row.
  const allShort = inputs.every(({ levels }) => levels.every(({ length }) => length <= CELL_LENGTHS[0]!));
  if (allShort && built[0]! * VECTOR_ROWS <= most) return true;
  let bytes = 0;
  for (let row = 0; row < rows && inputs.length > 0; row++) {
    let longest = CELL_LENGTHS[0]!;
    for (const { codes, levels } of inputs)
      if (codes[row]! >= 0) longest = Math.max(longest, levels[codes[row]!]!.length);
    bytes = (row % VECTOR_ROWS === 0 ? 0 : bytes) + built[Math.clz32(CELL_LENGTHS[0]! - 1) - Math.clz32(longest - 1)]!;
    if (!(bytes <= most)) return false;
  }
  return true;
}
