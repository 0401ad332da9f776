import { InputError } from '../../../base/errors.ts';
import { LIMITS } from '../../../base/limits.ts';
import { quote } from '../../../base/text.ts';
import type { ReadOptions } from '../options.ts';
import { uniqueNames } from '../shape/names.ts';
import { isContainer, type Members, membersOf } from './members.ts';
import { DEEPEST } from './outline.ts';
import { pastLimit } from './refusals.ts';

/** A table that one object holds by column or by row, as pandas writes them. Cells are JSON text. */
export interface KeyedTable {
  orient: 'rows' | 'columns';
  /** Whether it could as well be the other way. */
  guessed?: boolean;
  /** One for each row, if the rows have any. */
  labels: string[] | undefined;
  rows: number;
  /** A row's `"key":value` pairs. */
  pairsOf(row: number): string[];
}

const pair = (key: string, value: string) => `${JSON.stringify(key)}:${value}`;
const textOf = (value: string) => (value.startsWith('"') ? (membersOf(`{${value}:0}`, '').keys?.[0] ?? value) : value);
const areLabels = (keys: readonly string[]) => keys.every((key) => /^-?\d+$|^\d{4}-\d\d/.test(key));

function byColumn(names: string[], columns: Members[], file: string): KeyedTable {
  if (names.length > LIMITS.columns) throw pastLimit('keys', file);
  if (!columns[0]!.keys) {
    const pairsOf = (row: number) => columns.map(({ values }, column) => pair(names[column]!, values[row]!));
    return { orient: 'columns', labels: undefined, rows: columns[0]!.values.length, pairsOf };
  }
  // Columns may lack some rows, so cells are matched by label. A repeated label gives its row two values, which rejects it.
  const rows = new Map<string, number[]>();
  for (const [column, { keys }] of columns.entries())
    for (const [at, label] of keys!.entries()) (rows.get(label) ?? rows.set(label, []).get(label)!).push(column, at);
  const places = [...rows.values()];
  const pairsOf = (row: number) =>
    places[row]!.flatMap((column, i, all) =>
      i % 2 ? [] : pair(names[column]!, columns[column]!.values[all[i + 1]!]!),
    );
  return { orient: 'columns', labels: [...rows.keys()], rows: rows.size, pairsOf };
}

function byRow(labels: string[], records: string[]): KeyedTable {
  const pairsOf = (row: number) => [records[row]!.slice(1, -1)].filter(Boolean);
  return { orient: 'rows', labels, rows: labels.length, pairsOf };
}

/** The keys of an object's list of names and of its list of rows, if it has both. */
export function namedListKeys(keys: readonly string[]): [names: string, rows: string] | undefined {
  const [names, rows] = [
    ['columns', 'fields', 'headers', 'header', 'column_names'],
    ['data', 'rows', 'values'],
  ].map((usual) => usual.find((key) => keys.includes(key)));
  return names && rows ? [names, rows] : undefined;
}

/** A column that is described, as in `{ "name": "a", "type": "int" }`, goes by its name. */
function nameIn(column: string, file: string): string | undefined {
  if (!isContainer(column)) return textOf(column);
  const { keys, values } = membersOf(column, file);
  if (!keys) return values.map(textOf).join(' ');
  const key = ['name', 'text', 'label', 'title', 'id'].find((usual) => keys.includes(usual));
  return key && textOf(values[keys.indexOf(key)]!);
}

/** `{ "columns": [names], "index": [labels], "data": [rows] }`. */
export function namedLists({ keys, values }: Members, file: string): KeyedTable | undefined {
  const [namesKey, rowsKey] = namedListKeys(keys!) ?? [];
  const [columns, index, data] = [namesKey, 'index', rowsKey].map((key) => {
    const value = key && values[keys!.indexOf(key)];
    return value?.startsWith('[') ? membersOf(value, file).values : undefined;
  });
  const names = columns?.map((column) => nameIn(column, file));
  if (!names?.every((name) => name !== undefined) || !data?.every((row) => row.startsWith('['))) return undefined;
  // Outside pandas's layout, only the lengths show that the names belong to these rows.
  const pandas = namesKey === 'columns' && rowsKey === 'data' && !columns![0]?.startsWith('{');
  if (!pandas && data.some((row) => membersOf(row, file).values.length !== names.length)) return undefined;
  const header = uniqueNames(names);
  const pairsOf = (row: number) => {
    const cells = membersOf(data[row]!, file).values;
    if (cells.length === header.length) return cells.map((cell, column) => pair(header[column]!, cell));
    throw new InputError(
      `${file}: row ${row + 1} of "data" has ${cells.length} values, but "columns" has ${header.length} names. Make them agree.`,
    );
  };
  return {
    orient: 'rows',
    labels: index?.length === data.length ? index.map(textOf) : undefined,
    rows: data.length,
    pairsOf,
  };
}

/** The table in an object whose values are all objects, or all lists of one length. Undefined if it is a single record. */
export function keyedTable(
  { keys, values }: Members,
  given: ReadOptions['orient'],
  file: string,
): KeyedTable | undefined {
  const opener = values[0]?.[0];
  const alike = values.length > 0 && values.every((value) => isContainer(value) && value[0] === opener);
  const columns = () => values.map((value) => membersOf(value, file));
  if (alike && opener === '[' && given !== 'rows') {
    const lists = columns();
    const odd = lists.findIndex((list) => list.values.length !== lists[0]!.values.length);
    if (odd < 0) return byColumn(keys!, lists, file);
    throw new InputError(
      `${file}: the lists ${quote(keys![0]!)} and ${quote(keys![odd]!)} differ in length, so they are not the columns ` +
        'of a table. Fill them with null, or set read.orient to single if the file is one row.',
    );
  }
  if (!alike || opener === '[') {
    if (given === undefined) return undefined;
    throw new InputError(
      `${file} does not hold an object for each of its ${given}. Remove read.orient from the recipe.`,
    );
  }
  const [first, last] = [values[0]!, values.at(-1)!].map((value) => membersOf(value, file).keys!) as [
    string[],
    string[],
  ];
  const shared = new Set(first);
  const [inner, outer] = [areLabels(first), areLabels(keys!)];
  const related = values.length > 1 && last.filter((key) => shared.has(key)).length >= last.length / 2;
  if (!given && !related && !inner && !outer) return undefined;
  const orient = given ?? (inner || (!outer && first.length > values.length) ? 'columns' : 'rows');
  const table = orient === 'columns' ? byColumn(keys!, columns(), file) : byRow(keys!, values);
  return { ...table, guessed: !given && inner === outer };
}

/** Fewer could be the parts of a single record. */
const FEWEST_INNER_ROWS = 5;

/** The table by row or by column that takes up most of an object, under these keys. */
export function innerTable(
  text: string,
  file: string,
  path: string[] = [],
): (KeyedTable & { path: string[] }) | undefined {
  const { keys, values } = membersOf(text, file);
  const at = values.findIndex((value) => value.startsWith('{') && value.length > text.length / 2);
  if (at < 0 || path.length === DEEPEST) return undefined;
  const inner = membersOf(values[at]!, file);
  const lengths = new Set(inner.values.map((value) => value.startsWith('[') && membersOf(value, file).values.length));
  const table = lengths.size === 1 ? keyedTable(inner, undefined, file) : undefined;
  const here = [...path, keys![at]!];
  return table && table.rows >= FEWEST_INNER_ROWS ? { ...table, path: here } : innerTable(values[at]!, file, here);
}

/** Labels come first, under no name, as the row labels of a CSV file do. */
export function* linesOf({ labels, rows, pairsOf }: KeyedTable): Iterable<string> {
  // pandas writes an index of dates as milliseconds, and only stored numbers are taken for those.
  const spell = labels?.every((label) => /^[1-9]\d{11,12}$/.test(label)) ? String : JSON.stringify;
  let piece = '';
  for (let row = 0; row < rows; row++) {
    piece += `{${[...(labels ? [pair('', spell(labels[row]))] : []), ...pairsOf(row)].join(',')}}\n`;
    if (piece.length < 1 << 18) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}
