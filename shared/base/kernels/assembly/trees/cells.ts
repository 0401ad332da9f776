// AssemblyScript: lays the table out by rows.

import { firstStripe, LAY_CELLS, next, partsFor, post } from './crew';
import { binsOf, columnAt, word } from './records';
import {
  cellStride,
  cells,
  columnCount,
  dense,
  denseCount,
  rowCount,
  slotCount,
  slots,
  starts,
  stripeRows,
} from './state';

/** Rows transposed together, so that the cells being written stay in the cache. */
const BLOCK = 512;

export function layCells(): void {
  for (let part = post(LAY_CELLS, partsFor(rowCount), 0, 0); part >= 0; part = next()) layDense(part);
  if (slotCount === 0) return;
  // `starts[r + 1]` counts row r's cells, then is where its next one goes, and so ends as the start of row r + 1.
  for (let row: u32 = 0; row <= rowCount; row++) store<u32>(starts + (row << 2), 0);
  visitSparse(false);
  for (let row: u32 = 1, total: u32 = 0; row <= rowCount; row++) {
    const count = word(starts, row);
    store<u32>(starts + (row << 2), total);
    total += count;
  }
  visitSparse(true);
}

export function layDense(part: u32): void {
  const end = min<u32>(rowCount, firstStripe(part + 1) * stripeRows);
  const stride = cellStride;
  for (let first = firstStripe(part) * stripeRows; first < end; first += BLOCK) {
    for (let place: u32 = 0; place < denseCount; place++) {
      let from = binsOf(word(dense, place)) + first;
      const last = from + min<u32>(BLOCK, end - first);
      for (let to = cells + first * stride + place; from < last; from++, to += stride) store<u8>(to, load<u8>(from));
    }
  }
}

function visitSparse(placing: bool): void {
  for (let c: u32 = 0; c < columnCount; c++) {
    if (columnAt(c).place >= 0) continue;
    const own = binsOf(c);
    const usual = i8x16.splat(<i8>columnAt(c).skipped);
    for (let first: u32 = 0; first < rowCount; first += 16) {
      for (let bits = i8x16.bitmask(i8x16.ne(v128.load(own + first), usual)); bits !== 0; bits &= bits - 1) {
        const row = first + ctz(bits);
        if (row >= rowCount) break;
        const slot = word(starts, row + 1);
        store<u32>(starts + (row << 2), slot + 1, 4);
        if (placing) store<u32>(slots + (slot << 2), columnAt(c).first + load<u8>(own + row) - columnAt(c).flag);
      }
    }
  }
}
