import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '../../../base/errors.ts';
import { LIMITS } from '../../../base/limits.ts';
import { readAll, type Source, type Store } from '../../../base/store/store.ts';
import type { ColumnType } from '../../../base/table/table.ts';
import { decide, type Findings } from '../findings.ts';
import type { ReadOptions } from '../options.ts';
import { watched } from './damage.ts';
import { officeRefusal } from './office.ts';
import { containerOf } from './signatures.ts';
import { checkSize, limited, limitFor } from './unpacked-size.ts';
import { chooseEntry, isWorkbook } from './zip.ts';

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
const CHUNK_BYTES = 1 << 20;
const REPACK = 'pack or save it again, or use the plain table';

export async function openSpooled(store: Store, key: string, name: string): Promise<Unpacked> {
  return { source: { ...(await store.open(key)), name }, key };
}

async function* gunzipped(packed: Source): AsyncIterable<Uint8Array> {
  const { source, blame } = watched(packed, REPACK);
  try {
    yield* pipeline(
      Readable.from(source.read(), { objectMode: false }),
      createGunzip({ chunkSize: CHUNK_BYTES }),
      () => {},
    );
  } catch (error) {
    throw blame(error);
  }
}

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

/** Takes off gzip and zip, and turns Parquet or a workbook's sheet into CSV, streaming each into the spool. */
export async function unpack(
  upload: Source,
  options: ReadOptions,
  spool: Spool,
  findings: Findings,
): Promise<Unpacked> {
  const { name } = upload;
  let current: Unpacked = { source: upload };
  for (let layer = 0; layer <= MAX_LAYERS; layer++) {
    const { source } = current;
    const head = await readAll(source, { start: 0, end: Math.min(512, source.size) });
    const container = containerOf(head);
    if (container.kind === 'plain') return current;
    if (container.kind === 'office') throw await officeRefusal(source, head);
    if (container.kind === 'foreign') {
      throw new InputError(`${name} is ${container.what}, which Stockpot does not read. ${container.fix}`);
    }
    checkSize(source.size, upload);
    const key = `${spool.prefix}layer-${layer}`;
    if (container.kind === 'parquet') {
      decide(findings, 'Container', 'Parquet', 'its first bytes say so; line 2 means its first row', '');
      return convertParquet(current, upload, spool, key);
    }
    if (container.kind === 'gzip') {
      decide(findings, 'Container', 'gzip', 'its first bytes say so', '');
      await spool.store.put(key, limited(gunzipped(source), upload));
    } else {
      const archive = await (await import('./archive.ts')).openArchive(source, REPACK);
      if (isWorkbook(archive)) {
        const { sheetToCsv } = await import('../workbook/sheet-to-csv.ts');
        const sheet = await sheetToCsv(source, options.sheet, { upload, store: spool.store, key }, findings);
        return { ...(await openSpooled(spool.store, key, name)), sheet };
      }
      const entry = chooseEntry(archive, options.entry, findings);
      checkSize(entry.size, upload);
      await spool.store.put(key, limited(entry.read(CHUNK_BYTES), upload));
    }
    current = await openSpooled(spool.store, key, name);
  }
  throw new InputError(`${name} is packed more than ${MAX_LAYERS} times over. Unpack it and use the table inside.`);
}
