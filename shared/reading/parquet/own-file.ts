import { type FileHandle, open } from 'node:fs/promises';
import { MAGIC, WRITER } from './codes.ts';
import { type Fields, ThriftReader } from './thrift.ts';
import type { Chunk } from './write.ts';

/** A chunk as it is read, in one piece. */
export interface StoredChunk extends Chunk {
  pages: [Buffer];
}

export interface OwnFile {
  rows: number;
  chunk(column: number): Promise<StoredChunk>;
}

/** Neighbouring chunks are read together, up to this size, as a wide table has hundreds of small ones. */
const READ_AHEAD = 256 << 10;
/** The footer's length, and the magic bytes. */
const TRAILER = 8;

async function readBytes(file: FileHandle, start: number, length: number): Promise<Buffer> {
  const bytes = Buffer.allocUnsafeSlow(length);
  for (let filled = 0; filled < length; ) {
    const { bytesRead } = await file.read(bytes, filled, length - filled, start + filled);
    if (bytesRead === 0) throw new Error('A Parquet file ended early.');
    filled += bytesRead;
  }
  return bytes;
}

async function ownFooter(file: FileHandle, size: number): Promise<Fields | undefined> {
  if (size < MAGIC.length + TRAILER) return undefined;
  const trailer = await readBytes(file, size - TRAILER, TRAILER);
  const length = trailer.readUInt32LE();
  if (!trailer.subarray(4).equals(MAGIC) || length > size - TRAILER) return undefined;
  const bytes = await readBytes(file, size - TRAILER - length, length);
  // Another writer's footer may hold types that are not read here.
  if (!bytes.includes(WRITER)) return undefined;
  const footer = new ThriftReader(bytes).struct();
  return String(footer[6]).startsWith(WRITER) && (footer[4] as Fields[]).length <= 1 ? footer : undefined;
}

/** Lends a file that `writeParquet` wrote. Gives undefined for any other. */
export async function withOwnFile<T>(path: string, use: (file: OwnFile) => Promise<T>): Promise<T | undefined> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const footer = await ownFooter(file, size);
    if (!footer) return undefined;
    const elements = (footer[2] as Fields[]).slice(1);
    const entries = (footer[4] as Fields[])[0]?.[1] as Fields[] | undefined;
    let held: { start: number; end: number; bytes: Promise<Buffer> } | undefined;
    const chunk = async (column: number): Promise<StoredChunk> => {
      const type = elements[column]![1] as number;
      if (!entries) return { type, dictionaryBytes: 0, pages: [Buffer.alloc(0)] };
      const { 7: length, 9: data, 11: start = data } = entries[column]![3] as { 7: number; 9: number; 11?: number };
      if (!held || start < held.start || start + length > held.end) {
        const end = Math.min(size, start + Math.max(length, READ_AHEAD));
        held = { start, end, bytes: readBytes(file, start, end - start) };
      }
      const from = start - held.start;
      return { type, dictionaryBytes: data - start, pages: [(await held.bytes).subarray(from, from + length)] };
    };
    return await use({ rows: footer[3] as number, chunk });
  } finally {
    await file.close();
  }
}
