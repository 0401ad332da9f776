import { type Column, type ColumnSchema, DAY, holdsStrings, schemaOf } from '../../base/table/table.ts';
import { TYPES } from './codes.ts';
import type { StoredChunk } from './own-file.ts';
import { ThriftReader } from './thrift.ts';

// The reverse of encode-column.ts. It knows only the pages that are written there.

/** A copy, since a page need not be aligned. It is padded to whole words of eight bytes. */
function aligned(bytes: Uint8Array): ArrayBuffer {
  const copy = new Uint8Array(Math.ceil(bytes.length / 8) * 8);
  copy.set(bytes);
  return copy.buffer;
}

/** Fills `codes`. `width` divides 32. */
function unpack(bytes: Uint8Array, width: number, codes: Int32Array): Int32Array {
  const words = new Int32Array(aligned(bytes));
  const mask = -1 >>> (32 - width);
  for (let word = 0, i = 0; i < codes.length; word++) {
    const bits = words[word]!;
    for (let shift = 0; shift < 32 && i < codes.length; shift += width) codes[i++] = (bits >>> shift) & mask;
  }
  return codes;
}

/** The places in a dictionary: their width, and then one bit-packed run. */
function placesIn(bytes: Buffer, codes: Int32Array): Int32Array {
  const run = new ThriftReader(bytes, 1);
  run.varint();
  return unpack(bytes.subarray(run.at), bytes[0]!, codes);
}

let spare = new Int32Array(0);

/** For codes that are only passed through. */
function spareCodes(count: number): Int32Array {
  if (spare.length < count) spare = new Int32Array(count);
  return spare.subarray(0, count);
}

interface Pages {
  dictionary?: Buffer;
  /** 1 for each row that has a value; absent when all do. */
  present?: Int32Array;
  /** How many do. */
  count: number;
  values: Buffer;
}

function bodyOf(page: Buffer): Buffer {
  const header = new ThriftReader(page);
  header.struct();
  return page.subarray(header.at);
}

function pagesOf({ dictionaryBytes, pages: [bytes] }: StoredChunk, rows: number): Pages {
  if (rows === 0) return { count: 0, values: bytes };
  const dictionary = dictionaryBytes > 0 ? bodyOf(bytes.subarray(0, dictionaryBytes)) : undefined;
  const body = bodyOf(bytes.subarray(dictionaryBytes));
  const levelsEnd = 4 + body.readUInt32LE();
  const run = new ThriftReader(body, 4);
  const values = body.subarray(levelsEnd);
  if (run.varint() % 2 === 0) return { dictionary, count: rows, values };
  const present = unpack(body.subarray(run.at, levelsEnd), 1, new Int32Array(rows));
  return { dictionary, present, count: present.reduce((sum, bit) => sum + bit, 0), values };
}

/** Moves the cells at the front to the rows that have one. */
function spread(cells: Int32Array | Float64Array, { present, count }: Pages, missing: number): void {
  if (!present) return;
  for (let row = cells.length - 1, left = count; row >= 0; row--) cells[row] = present[row] ? cells[--left]! : missing;
}

function levelsIn(dictionary: Buffer): string[] {
  const levels: string[] = [];
  for (let at = 0; at < dictionary.length; ) {
    const end = at + 4 + dictionary.readUInt32LE(at);
    levels.push(dictionary.toString('utf8', at + 4, end));
    at = end;
  }
  return levels;
}

function fillNumbers(out: Float64Array, type: number, { dictionary, count, values }: Pages): void {
  if (dictionary) {
    const known = new Float64Array(aligned(dictionary));
    const places = placesIn(values, spareCodes(count));
    for (let i = 0; i < count; i++) out[i] = known[places[i]!]!;
  } else if (type === TYPES.double) new Uint8Array(out.buffer).set(values);
  else if (type === TYPES.boolean) out.set(unpack(values, 1, spareCodes(count)));
  else {
    const words = new Int32Array(aligned(values));
    if (type === TYPES.int32) for (let i = 0; i < count; i++) out[i] = words[i]! * DAY;
    else for (let i = 0; i < count; i++) out[i] = words[2 * i + 1]! * 2 ** 32 + (words[2 * i]! >>> 0);
  }
}

export function decodeColumn(chunk: StoredChunk, schema: ColumnSchema, rows: number): Column {
  const { name, type } = schema;
  if (holdsStrings(type) !== (chunk.type === TYPES.bytes)) throw new Error(`${name} is not stored as a ${type}.`);
  const pages = pagesOf(chunk, rows);
  if (holdsStrings(type)) {
    const codes = new Int32Array(rows);
    if (pages.dictionary) placesIn(pages.values, codes.subarray(0, pages.count));
    spread(codes, pages, -1);
    return { ...schemaOf(schema), type, codes, levels: pages.dictionary ? levelsIn(pages.dictionary) : [] };
  }
  const values = new Float64Array(rows);
  fillNumbers(values, chunk.type, pages);
  spread(values, pages, Number.NaN);
  return { ...schemaOf(schema), type, values };
}
