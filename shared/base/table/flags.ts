// Columns of 0 and 1, a byte to a row. Wide tables have hundreds, nearly all 0, so they are read a word at a time.

/** The aligned words of `flags`, and the row at which they begin. */
function wordsIn({ buffer, byteOffset, length }: Uint8Array): { words: Int32Array; head: number } {
  const head = Math.min(length, -byteOffset & 3);
  const size = (length - head) >> 2;
  return { words: size > 0 ? new Int32Array(buffer, byteOffset + head, size) : new Int32Array(0), head };
}

/** Lists the rows at which a flag is set, and returns how many there are. */
export function findOnes(flags: Uint8Array, found: Uint32Array): number {
  const { words, head } = wordsIn(flags);
  let count = 0;
  for (let row = 0; row < head; row++) if (flags[row] !== 0) found[count++] = row;
  for (let at = 0; at < words.length; at++) {
    if (words[at] === 0) continue;
    for (let row = head + 4 * at, end = row + 4; row < end; row++) if (flags[row] !== 0) found[count++] = row;
  }
  for (let row = head + 4 * words.length; row < flags.length; row++) if (flags[row] !== 0) found[count++] = row;
  return count;
}

/** How many flags are set. Counting may stop once there are `enough`. */
export function countFlags(flags: Uint8Array, enough = Infinity): number {
  const { words, head } = wordsIn(flags);
  let count = 0;
  for (let row = 0; row < head; row++) count += flags[row]!;
  // The product's top byte is the sum of the word's four.
  for (let at = 0; at < words.length && count < enough; at++) count += Math.imul(words[at]!, 0x01010101) >>> 24;
  for (let row = head + 4 * words.length; row < flags.length; row++) count += flags[row]!;
  return count;
}

/** Row `r` has a 1 in the columns `ones[starts[r]]` up to `ones[starts[r + 1]]`, ascending. */
export interface Ones {
  starts: Uint32Array;
  ones: Uint32Array;
  /** The same by column: its rows. */
  lists: Uint32Array[];
}

/** Columns are numbered from `first`. */
export function listOnes(columns: readonly Uint8Array[], rows: number, first = 0): Ones {
  const found = new Uint32Array(rows);
  const lists = columns.map((column) => found.slice(0, findOnes(column, found)));
  const starts = new Uint32Array(rows + 1);
  for (const list of lists) for (let i = 0; i < list.length; i++) starts[list[i]! + 1]!++;
  for (let row = 0; row < rows; row++) starts[row + 1]! += starts[row]!;
  const ones = new Uint32Array(starts[rows]!);
  const next = starts.slice();
  for (const [c, list] of lists.entries()) for (let i = 0; i < list.length; i++) ones[next[list[i]!]!++] = first + c;
  return { starts, ones, lists };
}
