import { pipeline, Readable } from 'node:stream';
import { crc32, createInflateRaw } from 'node:zlib';
import yauzl from 'yauzl';
import { InputError } from '../../../base/errors.ts';
import { LIMITS } from '../../../base/limits.ts';
import { holding, type Source } from '../../../base/store/store.ts';
import { watched } from './damage.ts';

export interface ZipEntry {
  /** Only ever compared, never used as a path. */
  name: string;
  /** Unpacked. Reading fails rather than give more. */
  size: number;
  /** By default in yauzl's chunks of 16 KB, each of which is a trip to another thread. */
  read(chunkSize?: number): AsyncIterable<Uint8Array>;
}

export interface Archive {
  file: string;
  entries: ZipEntry[];
}

/** The list of entries ends the archive, and is read a few bytes at a time. */
const LIST_BYTES = 4 << 20;

class SourceReader extends yauzl.RandomAccessReader {
  readonly #source: Source;

  constructor(source: Source) {
    super();
    this.#source = source;
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.#within(start, end), { objectMode: false });
  }

  /** A damaged offset is the file's fault, so the store is not asked for it. */
  async *#within(start: number, end: number): AsyncIterable<Uint8Array> {
    if (end > this.#source.size) throw new Error('it points past its own end');
    yield* this.#source.read({ start, end });
  }
}

const DEFLATE = 8;

async function openEntry(zip: yauzl.ZipFile, entry: yauzl.Entry, chunkSize?: number): Promise<Readable> {
  if (chunkSize === undefined || entry.compressionMethod !== DEFLATE) return zip.openReadStreamPromise(entry);
  const packed = await zip.openReadStreamPromise(entry, { decodeFileData: false });
  return pipeline(packed, createInflateRaw({ chunkSize }), () => {});
}

/** yauzl leaves the checksum to its caller, and the size too if it does not inflate. */
async function* checkedChunks(zip: yauzl.ZipFile, entry: yauzl.Entry, chunkSize?: number): AsyncIterable<Uint8Array> {
  let [checksum, size] = [0, 0];
  for await (const chunk of await openEntry(zip, entry, chunkSize)) {
    checksum = crc32(chunk, checksum);
    size += chunk.length;
    if (size > entry.uncompressedSize) break;
    yield chunk;
  }
  if (size !== entry.uncompressedSize) throw new Error('its size is not the one that it states');
  if (checksum !== entry.crc32) throw new Error('its checksum is wrong');
}

/** Lists a zip. `fix` ends the message if it turns out to be damaged, now or when an entry is read. */
export async function openArchive(packed: Source, fix: string): Promise<Archive> {
  const { name: file, size } = packed;
  const { source, blame } = watched(await holding(packed, { start: Math.max(0, size - LIST_BYTES), end: size }), fix);
  async function* read(zip: yauzl.ZipFile, entry: yauzl.Entry, chunkSize?: number) {
    if (entry.isEncrypted()) throw new InputError(`${file} is protected by a password. Zip the table without one.`);
    try {
      yield* checkedChunks(zip, entry, chunkSize);
    } catch (error) {
      throw blame(error);
    }
  }
  try {
    const zip = await yauzl.fromRandomAccessReaderPromise(new SourceReader(source), size, { autoClose: false });
    if (zip.entryCount > LIMITS.zipEntries) {
      throw new InputError(`${file} holds over ${LIMITS.zipEntries} files. Zip or save the one table alone.`);
    }
    const entries = new Map<string, ZipEntry>();
    for await (const entry of zip.eachEntry()) {
      entries.set(entry.fileName, {
        name: entry.fileName,
        size: entry.uncompressedSize,
        read: (chunkSize) => read(zip, entry, chunkSize),
      });
    }
    return { file, entries: [...entries.values()] };
  } catch (error) {
    throw blame(error);
  }
}
