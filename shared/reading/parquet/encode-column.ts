import { columnKernel, countMissing } from '../../base/kernels/columns.ts';
import { type Column, DAY, isStringColumn, type StringColumn } from '../../base/table/table.ts';
import { TYPES } from './codes.ts';
import { FALSE, i32, struct, type Value, varint } from './thrift.ts';

/** A column as the contents of its pages. */
export interface EncodedColumn {
  type: number;
  /** The fields of its schema element that say what the type stands for. */
  annotation?: Record<number, Value>;
  /** 1 for each row that has a value; absent when all do. */
  present?: Uint8Array;
  dictionary?: { size: number; bytes: Uint8Array };
  /** The values that are present, or their places in the dictionary. */
  values: Uint8Array[];
}

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView) => new Uint8Array(buffer, byteOffset, byteLength);

/** Least significant bit first, padded to whole groups of eight. `width` is 1, 2, 4, 8, 16 or 32. */
function pack(codes: Uint8Array | Int32Array, width: number): Uint8Array {
  const words = new Int32Array(Math.ceil(codes.length / 32) * width);
  const perWord = 32 / width;
  for (let word = 0, i = 0; i < codes.length; word++) {
    let bits = 0;
    for (let shift = 0, end = Math.min(codes.length, i + perWord); i < end; shift += width)
      bits |= codes[i++]! << shift;
    words[word] = bits;
  }
  return bytesOf(words).subarray(0, Math.ceil(codes.length / 8) * width);
}

const runHeader = (count: number) => Uint8Array.from(varint(2 * Math.ceil(count / 8) + 1));

/** One bit-packed run of Parquet's hybrid encoding. */
export function packedRun(codes: Uint8Array | Int32Array, width: number): Uint8Array[] {
  return [runHeader(codes.length), pack(codes, width)];
}

const widthFor = (size: number) => [1, 2, 4, 8, 16].find((bits) => size <= 2 ** bits) ?? 32;

function withDictionary(size: number, bytes: Uint8Array, codes: Int32Array) {
  if (size === 0) return { values: [] };
  const width = widthFor(size);
  return { dictionary: { size, bytes }, values: [Uint8Array.of(width), ...packedRun(codes, width)] };
}

/** Only the levels in use go in, so that the text of a rejected row does not. */
function encodeStrings({ codes, levels }: StringColumn): EncodedColumn {
  const places = new Int32Array(levels.length).fill(-1);
  const used: string[] = [];
  const present = new Uint8Array(codes.length);
  const kept = new Int32Array(codes.length);
  let count = 0;
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row]!;
    if (code < 0) continue;
    if (places[code]! < 0) places[code] = used.push(levels[code]!) - 1;
    present[row] = 1;
    kept[count++] = places[code]!;
  }
  const bytes = Buffer.allocUnsafe(used.reduce((sum, level) => sum + 4 + Buffer.byteLength(level), 0));
  let at = 0;
  for (const level of used) {
    const length = bytes.write(level, at + 4);
    at = bytes.writeUInt32LE(length, at) + length;
  }
  return {
    type: TYPES.bytes,
    annotation: { 6: i32(0), 10: struct({ 1: struct({}) }) },
    present: count < codes.length ? present : undefined,
    ...withDictionary(used.length, bytes, kept.subarray(0, count)),
  };
}

/** Flags and counts take a few bits each, as places in a dictionary of every whole number in their range. */
function encodeNumbers(column: Float64Array): Pick<EncodedColumn, 'dictionary' | 'values'> {
  const plain = { values: [bytesOf(column)] };
  const { length } = column;
  if (!Number.isInteger(column[0])) return plain;
  const { run, values, ends, packed } = columnKernel.open({
    values: [Float64Array, length],
    ends: [Float64Array, 2],
    packed: [Uint8Array, 2 * length + 16],
  });
  values.set(column);
  if (!run.allWhole(values.byteOffset, length)) return plain;
  run.findExtent(values.byteOffset, length, ends.byteOffset);
  const [min, max] = [ends[0]!, ends[1]!];
  const size = max - min + 1;
  if (min < -(2 ** 31) || max >= 2 ** 31 || size > Math.min(2 ** 16, length / 4)) return plain;
  const width = widthFor(size);
  const bytes = packed.subarray(0, Math.ceil(length / 8) * width).fill(0);
  if (!run.packWhole(values.byteOffset, length, min, width, bytes.byteOffset)) return plain;
  return {
    dictionary: { size, bytes: bytesOf(new Float64Array(size).map((_, i) => min + i)) },
    values: [Uint8Array.of(width), runHeader(length), bytes.slice()],
  };
}

function int64s(values: Float64Array): Uint8Array {
  const words = new Int32Array(2 * values.length);
  for (let i = 0; i < values.length; i++) {
    const whole = Math.round(values[i]!);
    words[2 * i + 1] = Math.floor(whole / 2 ** 32);
    words[2 * i] = whole - words[2 * i + 1]! * 2 ** 32;
  }
  return bytesOf(words);
}

function withoutMissing(all: Float64Array): { values: Float64Array; present?: Uint8Array } {
  const missing = countMissing(all);
  if (missing === 0) return { values: all };
  const [values, present] = [new Float64Array(all.length - missing), new Uint8Array(all.length)];
  for (let row = 0, count = 0; row < all.length; row++) {
    if (Number.isNaN(all[row])) continue;
    present[row] = 1;
    values[count++] = all[row]!;
  }
  return { values, present };
}

export function encodeColumn(column: Column): EncodedColumn {
  if (isStringColumn(column)) return encodeStrings(column);
  const { values, present } = withoutMissing(column.values);
  if (column.type === 'number') return { type: TYPES.double, present, ...encodeNumbers(values) };
  if (column.type === 'boolean') return { type: TYPES.boolean, present, values: [pack(new Uint8Array(values), 1)] };
  if (column.time) {
    const localMilliseconds = struct({ 8: struct({ 1: FALSE, 2: struct({ 1: struct({}) }) }) });
    return { type: TYPES.int64, annotation: { 10: localMilliseconds }, present, values: [int64s(values)] };
  }
  const days = new Int32Array(values.map((time) => time / DAY));
  return {
    type: TYPES.int32,
    annotation: { 6: i32(6), 10: struct({ 6: struct({}) }) },
    present,
    values: [bytesOf(days)],
  };
}
