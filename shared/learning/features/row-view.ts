import { findOnes } from '../../base/table/flags.ts';
import { type Column, isStringColumn, type NumericColumn, type Table, takeColumn } from '../../base/table/table.ts';
import { knowFlags, narrow } from './source.ts';

/** By a whole column's values: the rows that hold 1 if all others hold 0, and otherwise null. */
const onesByColumn = new WeakMap<Float64Array, Uint32Array | null>();

function onesOf({ values }: NumericColumn): Uint32Array | null {
  if (!onesByColumn.has(values)) {
    const flags = narrow(values);
    const found = flags instanceof Uint8Array ? new Uint32Array(flags.length) : undefined;
    onesByColumn.set(values, found ? found.slice(0, findOnes(flags as Uint8Array, found)) : null);
  }
  return onesByColumn.get(values)!;
}

/**
 * `takeRows` for rows that are only to be prepared, from a table that no longer changes. A column of 0 and 1 costs as
 * much as its ones, and its `values` are only made if something asks for them.
 */
export function viewRows(table: Table, rows: ArrayLike<number>): Table {
  let places: Int32Array | null | undefined;
  const columns = table.columns.map((column): Column => {
    const ones = isStringColumn(column) ? null : onesOf(column);
    if (ones && places === undefined) places = placesOf(rows, table.rows);
    if (!ones || !places) return takeColumn(column, rows);
    const flags = new Uint8Array(rows.length);
    setFlags(flags, ones, places);
    let values: Float64Array | undefined;
    const { values: _, ...schema } = column as NumericColumn;
    const view = {
      ...schema,
      get values() {
        values ??= new Float64Array(flags);
        return values;
      },
    };
    knowFlags(view, flags);
    return view;
  });
  return { rows: rows.length, columns };
}

function setFlags(flags: Uint8Array, ones: Uint32Array, places: Int32Array): void {
  for (let i = 0; i < ones.length; i++) if (places[ones[i]!]! >= 0) flags[places[ones[i]!]!] = 1;
}

/** By row of the table: its place among `rows`, or -1. Null if a row comes twice. */
function placesOf(rows: ArrayLike<number>, all: number): Int32Array | null {
  const places = new Int32Array(all).fill(-1);
  for (let i = 0; i < rows.length; i++) {
    if (places[rows[i]!]! >= 0) return null;
    places[rows[i]!] = i;
  }
  return places;
}
