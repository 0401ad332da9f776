import { columnKernel } from '../../base/kernels/columns.ts';
import { mix } from '../../base/random.ts';
import { type Column, isStringColumn, type StringColumn } from '../../base/table/table.ts';

const [FIRST_SEED, SECOND_SEED] = [0x3c6ef372, 0x510e527f];

/** Writes two words from `at` on. */
function hashText(text: string, words: Uint32Array, at: number): void {
  let first = FIRST_SEED;
  let second = SECOND_SEED;
  for (let i = 0; i < text.length; i++) {
    first = (mix((first + text.charCodeAt(i)) | 0) + FIRST_SEED) | 0;
    second = (mix((second + text.charCodeAt(i)) | 0) + SECOND_SEED) | 0;
  }
  words[at] = first;
  words[at + 1] = second;
}

/** Writes two words for each cell. */
function hashLevels({ codes, levels }: StringColumn, rows: number, words: Uint32Array): void {
  // The first two are for missing.
  const hashes = new Uint32Array(2 * levels.length + 2).fill(1);
  for (const [code, level] of levels.entries()) hashText(level, hashes, 2 * code + 2);
  for (let row = 0; row < rows; row++) {
    words[2 * row] = hashes[2 * codes[row]! + 2]!;
    words[2 * row + 1] = hashes[2 * codes[row]! + 3]!;
  }
}

/**
 * Two 32-bit words per row, from its values alone, so that rows of different shards compare. Among ten million
 * different rows, the chance that any two share both words is about three in a million.
 */
export function rowHashes(columns: Iterable<Column>, rows: number): Uint32Array {
  const { run, values, firsts, seconds } = columnKernel.open({
    values: [Float64Array, rows],
    firsts: [Uint32Array, rows],
    seconds: [Uint32Array, rows],
  });
  const words = new Uint32Array(values.buffer, values.byteOffset, 2 * rows);
  firsts.fill(0);
  seconds.fill(0);
  for (const column of columns) {
    if (isStringColumn(column)) hashLevels(column, rows, words);
    else values.set(column.values);
    run.absorb(values.byteOffset, rows, Number(!isStringColumn(column)), firsts.byteOffset, seconds.byteOffset);
  }
  const hashes = new Uint32Array(2 * rows);
  for (let row = 0; row < rows; row++) {
    hashes[2 * row] = firsts[row]!;
    hashes[2 * row + 1] = seconds[row]!;
  }
  return hashes;
}

/** A set of row hashes in one flat array, at most two thirds full. An all-zero slot is free. */
export class HashSet {
  readonly #slots: Uint32Array;

  constructor(capacity: number) {
    this.#slots = new Uint32Array(2 * (Math.ceil(capacity * 1.5) + 1));
  }

  /** Adds the hash at `index` of `hashes`. False if it was there already. */
  add(hashes: Uint32Array, index: number): boolean {
    const slots = this.#slots;
    const first = hashes[2 * index]!;
    const second = hashes[2 * index + 1]! || 1;
    let at = 2 * (first % (slots.length / 2));
    for (; slots[at + 1] !== 0; at = (at + 2) % slots.length)
      if (slots[at] === first && slots[at + 1] === second) return false;
    slots[at] = first;
    slots[at + 1] = second;
    return true;
  }
}

/** Adds a shard's hashes to those of the shards before it, and returns the ones that were there already. */
export function takeRepeats(seen: HashSet, hashes: Uint32Array): Uint32Array {
  const repeats: number[] = [];
  for (let row = 0; row < hashes.length / 2; row++)
    if (!seen.add(hashes, row)) repeats.push(hashes[2 * row]!, hashes[2 * row + 1]!);
  return Uint32Array.from(repeats);
}
