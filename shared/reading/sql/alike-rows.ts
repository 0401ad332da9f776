import { type Column, cellsOf, isStringColumn } from '../../base/table/table.ts';
import { rowHashes } from '../cleaning/row-hashes.ts';

/** Rows in groups whose cells are all the same, in order of first appearance. */
export interface AlikeRows {
  /** Each group's first row. */
  firsts: Int32Array;
  groupOf: Int32Array;
}

/** Undefined if there are more than `most` groups. */
export function alikeRows(columns: readonly Column[], rows: number, most: number): AlikeRows | undefined {
  if (columns.some((column) => isStringColumn(column) && column.levels.length > most)) return undefined;
  const hashes = rowHashes(columns, rows);
  const cells = columns.map(cellsOf);
  const same = (a: number, b: number) => {
    for (let i = 0; i < cells.length; i++) if (!Object.is(cells[i]![a], cells[i]![b])) return false;
    return true;
  };
  // Open addressing, at most half full. A slot holds a group's first row plus one.
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * most + 2)));
  const mask = slots.length - 1;
  const [firsts, groupOf] = [new Int32Array(most), new Int32Array(rows)];
  let groups = 0;
  for (let row = 0; row < rows; row++) {
    let slot = hashes[2 * row]! & mask;
    while (slots[slot] !== 0 && !same(slots[slot]! - 1, row)) slot = (slot + 1) & mask;
    if (slots[slot] !== 0) groupOf[row] = groupOf[slots[slot]! - 1]!;
    else if (groups === most) return undefined;
    else {
      slots[slot] = row + 1;
      firsts[groups] = row;
      groupOf[row] = groups++;
    }
  }
  return { firsts: firsts.subarray(0, groups), groupOf };
}
