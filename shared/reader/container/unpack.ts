import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError, isInputError, messageOf } from '../../errors.ts';
import { LIMITS, sizeText } from '../../limits.ts';
import { fileSource } from '../../store/folder-store.ts';
import { readAll, type Source } from '../../store/store.ts';
import type { ColumnType } from '../../table/table.ts';
import { quote } from '../../text.ts';
import { decide, type Findings } from '../findings.ts';
import { containerOf } from './signatures.ts';

export interface Unpacked {
  source: Source;
  /** The local file that `source` reads, when it is not the upload itself. */
  path?: string;
  /** For Parquet: what the file itself says of its columns. */
  declared?: { name: string; type: ColumnType | undefined }[];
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

async function localPath({ source, path }: Unpacked, copy: string): Promise<string> {
  if (path === undefined) await writeFile(copy, source.read());
  return path ?? copy;
}

/** Blames the file for a decoder's errors, but not for the disk's or the network's. */
function asDamage(error: unknown, file: string): unknown {
  const { code } = error as NodeJS.ErrnoException;
  if (isInputError(error) || (code && !code.startsWith('Z_'))) return error;
  return new InputError(
    `${file} cannot be unpacked (${messageOf(error)}). It is probably damaged or cut short: pack it again, ` +
      'or use the plain file.',
    { cause: error },
  );
}

/** Takes off gzip, zip and Parquet, writing what is inside to `tmp`. */
export async function unpack(upload: Source, entry: string | undefined, tmp: string, findings: Findings) {
  const { name } = upload;
  let current: Unpacked = { source: upload };
  for (let layer = 0; layer <= MAX_LAYERS; layer++) {
    const container = containerOf(await readAll(current.source, { start: 0, end: Math.min(512, current.source.size) }));
    if (container.kind === 'plain') return current;
    if (container.kind === 'foreign') {
      throw new InputError(`${name} is ${container.what}, not a CSV file. ${container.fix}`);
    }
    checkSize(current.source.size, upload);
    const path = join(tmp, `layer-${layer}`);
    if (container.kind === 'parquet') {
      const { parquetToCsv } = await import('../../sql/parquet.ts');
      const declared = await parquetToCsv(await localPath(current, `${path}.parquet`), path, name, limitFor(upload));
      decide(findings, 'Container', 'Parquet', 'its first bytes say so; line 2 means its first row', '');
      return { source: await fileSource(path, name), path, declared };
    }
    const packed = await localPath(current, `${path}.packed`);
    try {
      if (container.kind === 'gzip') {
        const chunks = Readable.from((await fileSource(packed)).read());
        const unzipped = pipeline(chunks, createGunzip({ chunkSize: 1 << 20 }), () => {});
        await writeFile(path, limited(unzipped, upload));
        decide(findings, 'Container', 'gzip', 'its first bytes say so', '');
      } else {
        const { withZipEntry } = await import('./zip.ts');
        await withZipEntry(packed, name, entry, async (found) => {
          checkSize(found.size, upload);
          await writeFile(path, found.chunks);
          decide(findings, 'Container', 'zip', `the table in it is ${quote(found.name)}`, 'read.entry');
        });
      }
    } catch (error) {
      throw asDamage(error, name);
    }
    current = { source: await fileSource(path, name), path };
  }
  throw new InputError(`${name} is packed more than ${MAX_LAYERS} times over. Unpack it and use the table inside.`);
}
