/** One column's bins in the smallest of three forms. */
export type CompactBins =
  | { bytes: Uint8Array }
  /** For bins 0 and 1 only: eight rows to a byte. */
  | { bits: Uint8Array }
  /** The rows that are not in the `usual` bin, and their bins. */
  | { usual: number; rows: Uint32Array; bins: Uint8Array };

const BYTES_PER_EXCEPTION = 5;

export function compact(bytes: Uint8Array): CompactBins {
  const { length } = bytes;
  const counts = new Uint32Array(256);
  for (let row = 0; row < length; row++) counts[bytes[row]!]!++;
  const usual = counts.indexOf(Math.max(...counts));
  const others = length - counts[usual]!;
  const flags = counts[0]! + counts[1]! === length;
  if (BYTES_PER_EXCEPTION * others < (flags ? length / 8 : length)) {
    const rows = new Uint32Array(others);
    for (let row = 0, at = 0; at < others; row++) if (bytes[row] !== usual) rows[at++] = row;
    return { usual, rows, bins: Uint8Array.from(rows, (row) => bytes[row]!) };
  }
  if (!flags) return { bytes };
  const bits = new Uint8Array(Math.ceil(length / 8));
  for (let row = 0; row < length; row++) bits[row >> 3]! |= bytes[row]! << (row & 7);
  return { bits };
}

/** `into` has a byte for each row. */
export function expand(column: CompactBins, into: Uint8Array): void {
  if ('bytes' in column) into.set(column.bytes);
  else if ('bits' in column) {
    for (let row = 0; row < into.length; row++) into[row] = (column.bits[row >> 3]! >> (row & 7)) & 1;
  } else {
    into.fill(column.usual);
    for (let at = 0; at < column.rows.length; at++) into[column.rows[at]!] = column.bins[at]!;
  }
}
