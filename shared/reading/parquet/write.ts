import { open } from 'node:fs/promises';
import { VERSION } from '../../base/package.ts';
import { type Column, type ColumnSchema, hasTime, holdsStrings, schemaOf, type Table } from '../../base/table/table.ts';
import { type EncodedColumn, encodeColumn, packedRun } from './encode-column.ts';
import { i32, i64, list, struct, text, type Value, varint } from './thrift.ts';

// Field ids and codes are those of parquet.thrift.
const ENCODINGS = { plain: 0, rle: 3, dictionary: 8 };
const PAGES = { data: 0, dictionary: 2 };
const [OPTIONAL, UNCOMPRESSED] = [1, 0];
const MAGIC = Buffer.from('PAR1');

const sizeOf = (parts: readonly Uint8Array[]) => parts.reduce((sum, part) => sum + part.length, 0);
const lengthPrefix = (length: number) => new Uint8Array(Uint32Array.of(length).buffer);

function page(type: number, header: Record<number, Value>, body: Uint8Array[]): Uint8Array[] {
  const size = i32(sizeOf(body));
  return [Uint8Array.from(struct({ 1: i32(type), 2: size, 3: size, ...header })[1]), ...body];
}

/** A column's pages, which start at `offset`, and its entry in the footer. */
function columnChunk({ type, present, dictionary, values }: EncodedColumn, name: string, rows: number, offset: number) {
  const encoding = i32(dictionary ? ENCODINGS.dictionary : ENCODINGS.plain);
  const [plain, rle] = [i32(ENCODINGS.plain), i32(ENCODINGS.rle)];
  const levels = present ? packedRun(present, 1) : [Uint8Array.of(...varint(2 * rows), 1)];
  const first = dictionary
    ? page(PAGES.dictionary, { 7: struct({ 1: i32(dictionary.size), 2: plain }) }, [dictionary.bytes])
    : [];
  const header = struct({ 1: i32(rows), 2: encoding, 3: rle, 4: rle });
  const parts = [...first, ...page(PAGES.data, { 5: header }, [lengthPrefix(sizeOf(levels)), ...levels, ...values])];
  const size = i64(sizeOf(parts));
  const metadata = struct({
    1: i32(type),
    2: list([plain, rle, ...(dictionary ? [encoding] : [])]),
    3: list([text(name)]),
    4: i32(UNCOMPRESSED),
    5: i64(rows),
    6: size,
    7: size,
    9: i64(offset + sizeOf(first)),
    11: dictionary && i64(offset),
  });
  return { parts, entry: struct({ 2: i64(0), 3: metadata }) };
}

/**
 * A file in parts: `start`, any number of row groups, `end`. A group has one uncompressed page per column, which for
 * measurements is a plain copy of the array. Missing is NULL. docs/architecture.md says why no library does this.
 */
export class ParquetEncoder {
  readonly #columns: readonly ColumnSchema[];
  readonly #groups: Value[] = [];
  #offset = MAGIC.length;
  #rows = 0;

  /** A column of dates keeps times of day only if it says `time` here. */
  constructor(columns: readonly ColumnSchema[]) {
    this.#columns = columns;
  }

  start(): Uint8Array {
    return MAGIC;
  }

  rowGroup({ rows, columns }: Table): Uint8Array[] {
    if (rows === 0) return [];
    const start = this.#offset;
    const chunks = this.#columns.map(({ name, time }, i) => {
      const chunk = columnChunk(encodeColumn({ ...columns[i]!, time }), name, rows, this.#offset);
      this.#offset += sizeOf(chunk.parts);
      return chunk;
    });
    this.#groups.push(
      struct({ 1: list(chunks.map(({ entry }) => entry)), 2: i64(this.#offset - start), 3: i64(rows) }),
    );
    this.#rows += rows;
    return chunks.flatMap(({ parts }) => parts).filter((part) => part.length > 0);
  }

  end(): Uint8Array[] {
    const elements = this.#columns.map((column) => {
      const { type, annotation } = encodeColumn(emptyColumn(column));
      return struct({ 1: i32(type), 3: i32(OPTIONAL), 4: text(column.name), ...annotation });
    });
    const [, footer] = struct({
      1: i32(1),
      2: list([struct({ 4: text('schema'), 5: i32(elements.length) }), ...elements]),
      3: i64(this.#rows),
      4: list(this.#groups),
      6: text(`stockpot version ${VERSION}`),
    });
    return [Uint8Array.from(footer), lengthPrefix(footer.length), MAGIC];
  }
}

function emptyColumn({ name, type, time }: ColumnSchema): Column {
  return holdsStrings(type)
    ? { name, type, codes: new Int32Array(), levels: [] }
    : { name, type, time, values: new Float64Array() };
}

/** Writes a table as one row group. */
export async function writeParquet(table: Table, path: string): Promise<void> {
  const encoder = new ParquetEncoder(
    table.columns.map((column) => ({ ...schemaOf(column), time: column.type === 'date' && hasTime(column) })),
  );
  const parts = [encoder.start(), ...encoder.rowGroup(table), ...encoder.end()];
  const file = await open(path, 'w');
  try {
    const { bytesWritten } = await file.writev(parts);
    // A write that fills the disk stops short without an error.
    if (bytesWritten < sizeOf(parts)) throw new Error(`${path} could not be written whole. The disk may be full.`);
  } finally {
    await file.close();
  }
}
