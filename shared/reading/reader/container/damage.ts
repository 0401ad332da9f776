import { InputError, isInputError, messageOf } from '../../../base/errors.ts';
import type { ByteRange, Source } from '../../../base/store/store.ts';

/**
 * A source for a decoder to read, and what to throw when the decoder fails. The file is blamed for the decoder's own
 * errors, but not for those of the disk or the network under it.
 */
export function watched(packed: Source, fix: string): { source: Source; blame(error: unknown): unknown } {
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
  const blame = (error: unknown) => {
    if (faults.length > 0 || isInputError(error)) return faults[0] ?? error;
    return new InputError(
      `${packed.name} cannot be unpacked (${messageOf(error)}). It is probably damaged or cut short: ${fix}.`,
      { cause: error },
    );
  };
  return { source: { ...packed, read }, blame };
}
