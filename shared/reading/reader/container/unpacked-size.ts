import { InputError } from '../../../base/errors.ts';
import { LIMITS, sizeText } from '../../../base/limits.ts';
import type { Source } from '../../../base/store/store.ts';

export const limitFor = ({ size }: Source) =>
  Math.min(LIMITS.unpackedBytes, Math.max(LIMITS.unpackedFreely, size * LIMITS.unpackRatio));

export function checkSize(bytes: number, upload: Source, fix = 'Unpack it yourself and use the plain file.'): void {
  const limit = limitFor(upload);
  if (bytes <= limit) return;
  throw new InputError(
    `${upload.name} unpacks to more than ${sizeText(limit)}, the limit for a packed file of its size. ${fix}`,
  );
}

export async function* limited(chunks: AsyncIterable<Uint8Array>, upload: Source, fix?: string) {
  let bytes = 0;
  for await (const chunk of chunks) {
    bytes += chunk.length;
    checkSize(bytes, upload, fix);
    yield chunk;
  }
}
