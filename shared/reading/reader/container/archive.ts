import { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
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
  read(): AsyncIterable<Uint8Array>;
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

/** yauzl leaves the checksum to its caller. */
async function* checkedChunks(zip: yauzl.ZipFile, entry: yauzl.Entry): AsyncIterable<Uint8Array> {
  let checksum = 0;
  for await (const chunk of await zip.openReadStreamPromise(entry)) {
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (checksum !== entry.crc32) throw new Error('its checksum is wrong');
}

/** Lists a zip. `fix` ends the message if it turns out to be damaged, now or when an entry is read. */
export async function openArchive(packed: Source, fix: string): Promise<Archive> {
  const { name: file, size } = packed;
  const { source, blame } = watched(await holding(packed, { start: Math.max(0, size - LIST_BYTES), end: size }), fix);
  async function* read(zip: yauzl.ZipFile, entry: yauzl.Entry) {
    if (entry.isEncrypted()) throw new InputError(`${file} is protected by a password. Zip the table without one.`);
    try {
      yield* checkedChunks(zip, entry);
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
      entries.set(entry.fileName, { name: entry.fileName, size: entry.uncompressedSize, read: () => read(zip, entry) });
    }
    return { file, entries: [...entries.values()] };
  } catch (error) {
    throw blame(error);
  }
}
