// A wide table is mostly columns of 0 and 1. Here they are held as the rows of their ones, and their `values` are only
// made if something asks for them. None of this is for a table that still changes.
import { type Column, type ColumnSchema, isStringColumn, schemaOf, type Table, takeColumn } from './table.ts';

interface Sparse {
  rows: number;
  /** In any order. */
  ones: Uint32Array;
}

/** Null for a column that holds anything but 0 and 1. */
const known = new WeakMap<Column, Sparse | null>();

function sparseColumn(schema: ColumnSchema, sparse: Sparse): Column {
  let values: Float64Array | undefined;
  const column = {
    ...schemaOf(schema),
    get values() {
      values ??= setOnes(new Float64Array(sparse.rows), sparse.ones);
      return values;
    },
  } as Column;
  known.set(column, sparse);
  return column;
}

function setOnes<Cells extends Float64Array | Uint8Array>(cells: Cells, ones: Uint32Array): Cells {
  for (let i = 0; i < ones.length; i++) cells[ones[i]!] = 1;
  return cells;
}

/** The column as bytes, if its ones are already known. */
export function knownFlags(column: Column): Uint8Array | undefined {
  const sparse = known.get(column);
  return sparse ? setOnes(new Uint8Array(sparse.rows), sparse.ones) : undefined;
}

function sparseOf(column: Column): Sparse | null {
  if (!known.has(column)) known.set(column, isStringColumn(column) ? null : scan(column.values));
  return known.get(column)!;
}

function scan(values: Float64Array): Sparse | null {
  const ones: number[] = [];
  for (let row = 0; row < values.length; row++) {
    if (Object.is(values[row], 0)) continue;
    if (values[row] !== 1) return null;
    ones.push(row);
  }
  return { rows: values.length, ones: new Uint32Array(ones) };
}

/** `takeRows`, but a column of 0 and 1 costs only as much as its ones. */
export function viewRows(table: Table, rows: ArrayLike<number>): Table {
  const places = table.columns.some(sparseOf) && placesOf(rows, table.rows);
  const columns = table.columns.map((column) => {
    const sparse = sparseOf(column);
    if (!sparse || !places) return takeColumn(column, rows);
    return sparseColumn(column, { rows: rows.length, ones: placed(sparse.ones, places) });
  });
  return { rows: rows.length, columns };
}

/** By row of the table: its place among `rows`, or -1. Undefined if a row comes twice. */
function placesOf(rows: ArrayLike<number>, all: number): Int32Array | undefined {
  const places = new Int32Array(all).fill(-1);
  for (let i = 0; i < rows.length; i++) {
    if (places[rows[i]!]! >= 0) return undefined;
    places[rows[i]!] = i;
  }
  return places;
}

function placed(ones: Uint32Array, places: Int32Array): Uint32Array {
  const kept = new Uint32Array(ones.length);
  let size = 0;
  for (let i = 0; i < ones.length; i++) if (places[ones[i]!]! >= 0) kept[size++] = places[ones[i]!]!;
  return kept.subarray(0, size);
}

/** Plain data, for storing. */
export interface PackedTable {
  rows: number;
  columns: (Column | (ColumnSchema & Pick<Sparse, 'ones'>))[];
}

export function packTable({ rows, columns }: Table): PackedTable {
  return {
    rows,
    columns: columns.map((column) => {
      const sparse = sparseOf(column);
      return sparse ? { ...schemaOf(column), ones: sparse.ones } : column;
    }),
  };
}

export function unpackTable({ rows, columns }: PackedTable): Table {
  return {
    rows,
    columns: columns.map((each) => ('ones' in each ? sparseColumn(each, { rows, ones: each.ones }) : each)),
  };
}
