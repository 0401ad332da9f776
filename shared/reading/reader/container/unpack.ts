import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError, isInputError, messageOf } from '../../../base/errors.ts';
import { LIMITS, sizeText } from '../../../base/limits.ts';
import { type ByteRange, readAll, type Source, type Store } from '../../../base/store/store.ts';
import type { ColumnType } from '../../../base/table/table.ts';
import { quote } from '../../../base/text.ts';
import { decide, type Findings } from '../findings.ts';
import type { ReadOptions } from '../options.ts';
import { containerOf } from './signatures.ts';

/** Where text goes that is not the upload itself: into `store`, under keys that start with `prefix`. */
export interface Spool {
  store: Store;
  prefix: string;
  /** A local folder, which only Parquet needs. */
  tmp: string;
}

export interface Unpacked {
  source: Source;
  /** The key in the spool that `source` reads, when it is not the upload itself. */
  key?: string;
  /** For Parquet: what the file itself says of its columns. */
  declared?: { name: string; type: ColumnType | undefined }[];
  /** For a workbook, whose sheet is now CSV: the positions of the columns that hold numbers stored as numbers. */
  sheet?: { numberColumns: number[] };
}

const MAX_LAYERS = 3;

const limitFor = ({ size }: Source) =>
  Math.min(LIMITS.unpackedBytes, Math.max(LIMITS.unpackedFreely, size * LIMITS.unpackRatio));

function checkSize(bytes: number, upload: Source): void {
  const limit = limitFor(upload);
  if (bytes <= limit) return;
  throw new InputError(
    `${upload.name} unpacks to more than ${sizeText(limit)}, the limit for a packed file of its size. ` +
      'Unpack it yourself and use the plain file.',
  );
}

async function* limited(chunks: AsyncIterable<Uint8Array>, upload: Source): AsyncIterable<Uint8Array> {
  let bytes = 0;
  for await (const chunk of chunks) {
    bytes += chunk.length;
    checkSize(bytes, upload);
    yield chunk;
  }
}

export async function openSpooled(store: Store, key: string, name: string): Promise<Unpacked> {
  return { source: { ...(await store.open(key)), name }, key };
}

/** Runs a decoder, and blames the file for its errors, but not for those of the disk or the network under it. */
async function* decoded(packed: Source, decode: (source: Source) => AsyncIterable<Uint8Array>) {
  const faults: unknown[] = [];
  // Not a generator, which would also catch what a decoder throws back into its input.
  const read = (range?: ByteRange): AsyncIterable<Uint8Array> => {
    const chunks = packed.read(range)[Symbol.asyncIterator]();
    const next = () =>
      chunks.next().catch((error) => {
        faults.push(error);
        throw error;
      });
    return { [Symbol.asyncIterator]: () => ({ next, return: chunks.return?.bind(chunks) }) };
  };
  try {
    yield* decode({ ...packed, read });
  } catch (error) {
    if (faults.length > 0 || isInputError(error)) throw faults[0] ?? error;
    throw new InputError(
      `${packed.name} cannot be unpacked (${messageOf(error)}). It is probably damaged or cut short: pack it again, ` +
        'or use the plain file.',
      { cause: error },
    );
  }
}

const gunzipped = (source: Source): AsyncIterable<Uint8Array> =>
  pipeline(Readable.from(source.read(), { objectMode: false }), createGunzip({ chunkSize: 1 << 20 }), () => {});

/** DuckDB needs Parquet on disk. */
async function convertParquet({ source, key }: Unpacked, upload: Source, { store, tmp }: Spool, into: string) {
  const { parquetToCsv } = await import('../../sql/parquet.ts');
  const packed = key === undefined ? join(tmp, 'packed.parquet') : await store.getFile(key, tmp);
  if (key === undefined) await writeFile(packed, source.read());
  const text = join(tmp, 'unpacked.csv');
  const room = Math.min(limitFor(upload), LIMITS.parquetDiskBytes - source.size);
  const declared = await parquetToCsv(packed, text, upload.name, room);
  await store.putFile(into, text);
  return { ...(await openSpooled(store, into, upload.name)), declared };
}

/** Takes off gzip, zip and Parquet, streaming what is inside into the spool. */
export async function unpack(
  upload: Source,
  { entry }: ReadOptions,
  spool: Spool,
  findings: Findings,
): Promise<Unpacked> {
  const { name } = upload;
  async function* unzipped(source: Source) {
    const found = await (await import('./zip.ts')).openZipEntry(source, entry);
    checkSize(found.size, upload);
    decide(findings, 'Container', 'zip', `the table in it is ${quote(found.name)}`, 'read.entry');
    yield* found.chunks;
  }
  let current: Unpacked = { source: upload };
  for (let layer = 0; layer <= MAX_LAYERS; layer++) {
    const container = containerOf(await readAll(current.source, { start: 0, end: Math.min(512, current.source.size) }));
    if (container.kind === 'plain') return current;
    if (container.kind === 'foreign') {
      throw new InputError(`${name} is ${container.what}, not a CSV file. ${container.fix}`);
    }
    checkSize(current.source.size, upload);
    const key = `${spool.prefix}layer-${layer}`;
    if (container.kind === 'parquet') {
      decide(findings, 'Container', 'Parquet', 'its first bytes say so; line 2 means its first row', '');
      return convertParquet(current, upload, spool, key);
    }
    if (container.kind === 'gzip') decide(findings, 'Container', 'gzip', 'its first bytes say so', '');
    const chunks = decoded(current.source, container.kind === 'gzip' ? gunzipped : unzipped);
    await spool.store.put(key, limited(chunks, upload));
    current = await openSpooled(spool.store, key, name);
  }
  throw new InputError(`${name} is packed more than ${MAX_LAYERS} times over. Unpack it and use the table inside.`);
}
