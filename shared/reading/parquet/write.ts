import { open } from 'node:fs/promises';
import { VERSION } from '../../base/package.ts';
import { type Column, type ColumnSchema, hasTime, holdsStrings, schemaOf, type Table } from '../../base/table/table.ts';
import { ENCODINGS, MAGIC, OPTIONAL, PAGES, UNCOMPRESSED, WRITER } from './codes.ts';
import { type EncodedColumn, encodeColumn, packedRun } from './encode-column.ts';
import { i32, i64, list, struct, text, type Value, varint } from './thrift.ts';

const sizeOf = (parts: readonly Uint8Array[]) => parts.reduce((sum, part) => sum + part.length, 0);
const lengthPrefix = (length: number) => new Uint8Array(Uint32Array.of(length).buffer);

function page(type: number, header: Record<number, Value>, body: Uint8Array[]): Uint8Array[] {
  const size = i32(sizeOf(body));
  return [Uint8Array.from(struct({ 1: i32(type), 2: size, 3: size, ...header })[1]), ...body];
}

/** A column of one row group. */
export interface Chunk {
  type: number;
  /** The bytes of its dictionary page, which comes first, or 0. */
  dictionaryBytes: number;
  pages: Uint8Array[];
}

function chunkOf({ type, present, dictionary, values }: EncodedColumn, rows: number): Chunk {
  const encoding = i32(dictionary ? ENCODINGS.dictionary : ENCODINGS.plain);
  const [plain, rle] = [i32(ENCODINGS.plain), i32(ENCODINGS.rle)];
  const levels = present ? packedRun(present, 1) : [Uint8Array.of(...varint(2 * rows), 1)];
  const first = dictionary
    ? page(PAGES.dictionary, { 7: struct({ 1: i32(dictionary.size), 2: plain }) }, [dictionary.bytes])
    : [];
  const header = struct({ 1: i32(rows), 2: encoding, 3: rle, 4: rle });
  const pages = [...first, ...page(PAGES.data, { 5: header }, [lengthPrefix(sizeOf(levels)), ...levels, ...values])];
  return { type, dictionaryBytes: sizeOf(first), pages };
}

/** The footer's entry for a chunk that starts at `offset`. */
function entryOf({ type, dictionaryBytes, pages }: Chunk, name: string, rows: number, offset: number): Value {
  const encodings = [ENCODINGS.plain, ENCODINGS.rle, ...(dictionaryBytes > 0 ? [ENCODINGS.dictionary] : [])];
  const size = i64(sizeOf(pages));
  const metadata = struct({
    1: i32(type),
    2: list(encodings.map(i32)),
    3: list([text(name)]),
    4: i32(UNCOMPRESSED),
    5: i64(rows),
    6: size,
    7: size,
    9: i64(offset + dictionaryBytes),
    11: dictionaryBytes > 0 ? i64(offset) : undefined,
  });
  return struct({ 2: i64(0), 3: metadata });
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

  /** `ready` are the first columns, as another file has them, and the table has the others. */
  rowGroup({ rows, columns }: Table, ready: readonly Chunk[] = []): Uint8Array[] {
    if (rows === 0) return [];
    const start = this.#offset;
    const parts: Uint8Array[] = [];
    const entries = this.#columns.map(({ name, time }, i) => {
      const chunk = ready[i] ?? chunkOf(encodeColumn({ ...columns[i - ready.length]!, time }), rows);
      const entry = entryOf(chunk, name, rows, this.#offset);
      this.#offset += sizeOf(chunk.pages);
      parts.push(...chunk.pages);
      return entry;
    });
    this.#groups.push(struct({ 1: list(entries), 2: i64(this.#offset - start), 3: i64(rows) }));
    this.#rows += rows;
    return parts.filter((part) => part.length > 0);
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
      6: text(WRITER + VERSION),
    });
    return [Uint8Array.from(footer), lengthPrefix(footer.length), MAGIC];
  }
}

function emptyColumn({ name, type, time }: ColumnSchema): Column {
  return holdsStrings(type)
    ? { name, type, codes: new Int32Array(), levels: [] }
    : { name, type, time, values: new Float64Array() };
}

/** Writes a table as one row group. `before` are columns of the same rows from another file, which come first. */
export async function writeParquet(
  table: Table,
  path: string,
  before: { schema: readonly ColumnSchema[]; chunks: readonly Chunk[] } = { schema: [], chunks: [] },
): Promise<void> {
  const own = table.columns.map((column) => ({ ...schemaOf(column), time: column.type === 'date' && hasTime(column) }));
  const encoder = new ParquetEncoder([...before.schema, ...own]);
  const parts = [encoder.start(), ...encoder.rowGroup(table, before.chunks), ...encoder.end()];
  const file = await open(path, 'w');
  try {
    const { bytesWritten } = await file.writev(parts);
    // A write that fills the disk stops short without an error.
    if (bytesWritten < sizeOf(parts)) throw new Error(`${path} could not be written whole. The disk may be full.`);
  } finally {
    await file.close();
  }
}
