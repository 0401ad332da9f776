import { type Column, holdsStrings, schemaOf } from '../../../base/table/table.ts';
import { add, type Tally } from '../infer/cells.ts';
import { type ColumnFormat, stringParser, valueParser } from '../values/format.ts';
import { type BatchCells, type Builder, type Cells, EVIDENCE_SIZE } from './builder.ts';

/** A batch recognises a column's first entries by itself. With more, one column would crowd out the others. */
const REMEMBERED = 2048;

interface Entry {
  index: number;
  hash: number;
  /** Where the cell's bytes first occurred in the shard. */
  start: number;
  end: number;
  raw: string;
  count: number;
  /** A level's code or a boolean's value, and -1 for missing. */
  code: number;
  bad: boolean;
}

/** 30 bits, which the engine stores without boxing. Four bytes go at a time, and the last four may overlap those before. */
function hashBytes(view: DataView, start: number, end: number, seed: number): number {
  let hash = seed + 2 * (end - start);
  if (end - start < 4) for (let at = start; at < end; at++) hash = (hash << 8) | view.getUint8(at);
  else {
    for (let at = start; at < end - 4; at += 4) {
      hash = Math.imul(hash ^ view.getInt32(at, true), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    hash ^= view.getInt32(end - 4, true);
  }
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return (hash ^ (hash >>> 15)) & 0x3fffffff;
}

function sameBytes(view: DataView, a: number, b: number, length: number): boolean {
  if (length < 4) {
    for (let at = 0; at < length; at++) if (view.getUint8(a + at) !== view.getUint8(b + at)) return false;
    return true;
  }
  for (let at = 0; at < length - 4; at += 4)
    if (view.getInt32(a + at, true) !== view.getInt32(b + at, true)) return false;
  return view.getInt32(a + length - 4, true) === view.getInt32(b + length - 4, true);
}

function flagsOf(codes: Int32Array): Float64Array {
  const values = new Float64Array(codes);
  for (let row = codes.indexOf(-1); row >= 0; row = codes.indexOf(-1, row + 1)) values[row] = Number.NaN;
  return values;
}

/**
 * Categories, text and booleans. Cells are looked up by their bytes, so each different cell is decoded once.
 * `slots` is an open-addressing table, at most half full, of indexes into `entries` plus one.
 */
export class DictionaryBuilder implements Builder {
  readonly decimal = 0;
  readonly #format: ColumnFormat;
  readonly #codes: Int32Array;
  readonly #entries: Entry[] = [];
  readonly #levels = new Map<string, number>();
  readonly #codeOf: (raw: string) => number | undefined;
  #slots = new Int32Array(64);
  /** The shard's bytes, which every cell is a span of. */
  #view: DataView | undefined;

  /** `codes` is the room for all rows. */
  constructor(format: ColumnFormat, codes: Int32Array) {
    this.#format = format;
    this.#codes = codes;
    const [parseString, parseValue] = [stringParser(format), valueParser(format)];
    this.#codeOf = (raw) => {
      if (format.type === 'boolean') {
        const value = parseValue(raw);
        return Number.isNaN(value) ? -1 : value;
      }
      const level = parseString(raw);
      if (level === undefined) return -1;
      if (!this.#levels.has(level)) this.#levels.set(level, this.#levels.size);
      return this.#levels.get(level);
    };
  }

  add(cells: Cells, cell: number, row: number): boolean {
    return this.#store(this.#entryOf(cells, cell), row);
  }

  addAll(cells: BatchCells, count: number, first: number): number[] {
    const bad: number[] = [];
    const known = cells.recall();
    for (let i = 0; i < count; i++) {
      const index = known[i]!;
      const entry = index < 0 ? this.#entryOf(cells, i) : this.#entries[index]!;
      if (index < 0 && entry.index < REMEMBERED) cells.remember(i, entry.index);
      if (!this.#store(entry, first + i)) bad.push(i);
    }
    return bad;
  }

  addMissing(row: number): void {
    this.#codes[row] = -1;
  }

  finish(rows: number) {
    const codes = this.#codes.subarray(0, rows);
    const { type } = this.#format;
    const column: Column = holdsStrings(type)
      ? { ...schemaOf(this.#format), type, codes, levels: [...this.#levels.keys()] }
      : {
          ...schemaOf(this.#format),
          type,
          values: flagsOf(codes),
        };
    const tally: Tally = new Map();
    for (const { raw, count } of this.#entries.slice(0, EVIDENCE_SIZE)) add(tally, raw, count);
    return { column, evidence: { tally, complete: this.#entries.length < EVIDENCE_SIZE, good: 0, bad: 0 } };
  }

  #store(entry: Entry, row: number): boolean {
    entry.count++;
    this.#codes[row] = entry.code;
    return !entry.bad;
  }

  #entryOf(cells: Cells, cell: number): Entry {
    this.#view ??= new DataView(cells.bytes.buffer, cells.bytes.byteOffset);
    const view = this.#view;
    const start = cells.starts[cell]!;
    const end = cells.ends[cell]!;
    const hash = hashBytes(view, start, end, cells.escaped[cell]!);
    const mask = this.#slots.length - 1;
    let slot = hash & mask;
    for (; this.#slots[slot] !== 0; slot = (slot + 1) & mask) {
      const candidate = this.#entries[this.#slots[slot]! - 1]!;
      if (candidate.hash !== hash || candidate.end - candidate.start !== end - start) continue;
      if (sameBytes(view, start, candidate.start, end - start)) return candidate;
    }
    return this.#insert(slot, hash, start, end, cells.text(cell));
  }

  #insert(slot: number, hash: number, start: number, end: number, raw: string): Entry {
    const code = this.#codeOf(raw);
    const entry = {
      index: this.#entries.length,
      hash,
      start,
      end,
      raw,
      count: 0,
      code: code ?? -1,
      bad: code === undefined,
    };
    this.#slots[slot] = this.#entries.push(entry);
    if (this.#entries.length * 2 > this.#slots.length) {
      const slots = new Int32Array(this.#slots.length * 4);
      const mask = slots.length - 1;
      this.#entries.forEach((moved, index) => {
        let free = moved.hash & mask;
        while (slots[free] !== 0) free = (free + 1) & mask;
        slots[free] = index + 1;
      });
      this.#slots = slots;
    }
    return entry;
  }
}
