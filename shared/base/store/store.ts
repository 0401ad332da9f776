import type { Allocate } from '../recycler.ts';

/** Bytes from `start` up to, but not including, `end`. */
export interface ByteRange {
  start: number;
  end: number;
}

/** One file that does not change while it is read. */
export interface Source {
  /** The name to use in messages. */
  name: string;
  size: number;
  read(range?: ByteRange): AsyncIterable<Uint8Array>;
  /** Fills `target` with the bytes from `start` on, and returns how many there were. */
  readInto?(target: Uint8Array, start: number): Promise<number>;
}

/** Objects under `/`-separated keys, in S3 or in a folder. A write replaces the object whole or not at all. */
export interface Store {
  /** Undefined when there is no such key. */
  get(key: string): Promise<Uint8Array | undefined>;
  put(key: string, body: Uint8Array | string | AsyncIterable<Uint8Array | string>): Promise<void>;
  /** For objects too large to hold in memory. */
  open(key: string): Promise<Source>;
  /** Stores a local file, which may be gone afterwards. */
  putFile(key: string, path: string): Promise<void>;
  /** Stores `parts` end to end. S3 copies those that it holds already, so that they need not pass through here. */
  putJoined(key: string, parts: readonly Source[]): Promise<void>;
  /** A local path from which the object can be read: the object itself, or a copy inside `folder`. */
  getFile(key: string, folder: string): Promise<string>;
}

/** A lone chunk is not copied. */
export async function joined(stream: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of stream) chunks.push(chunk);
  const [first] = chunks;
  return first && chunks.length === 1
    ? Buffer.from(first.buffer, first.byteOffset, first.length)
    : Buffer.concat(chunks);
}

/** With `allocate`, a source that can will read into that memory. */
export async function readAll(source: Source, range?: ByteRange, allocate?: Allocate): Promise<Buffer> {
  const length = range ? Math.max(0, Math.min(range.end, source.size) - range.start) : source.size;
  const room = source.readInto && allocate && Buffer.from(allocate(length), 0, length);
  const bytes = room
    ? room.subarray(0, await source.readInto!(room, range?.start ?? 0))
    : await joined(source.read(range));
  if (bytes.length < length)
    throw new Error(`${source.name} ended early. It may have changed while it was being read.`);
  return bytes;
}

export async function* readEach(sources: readonly Source[]): AsyncIterable<Uint8Array> {
  for (const source of sources) yield* source.read();
}

export function memorySource(name: string, bytes: Uint8Array): Source {
  return {
    name,
    size: bytes.length,
    async *read(range) {
      yield bytes.subarray(range?.start, range?.end);
    },
  };
}

/** The same source, with one range fetched once for whatever is then read within it. */
export async function holding(source: Source, held: ByteRange, allocate?: Allocate): Promise<Source> {
  const bytes = await readAll(source, held, allocate);
  return {
    name: source.name,
    size: source.size,
    async *read(range) {
      const { start, end } = range ?? { start: 0, end: source.size };
      if (start < held.start || Math.min(end, source.size) > held.end) yield* source.read(range);
      else yield bytes.subarray(start - held.start, end - held.start);
    },
  };
}

export async function getJson<T>(store: Store, key: string): Promise<T | undefined> {
  const bytes = await store.get(key);
  return bytes && JSON.parse(new TextDecoder().decode(bytes));
}

export function putJson(store: Store, key: string, value: unknown): Promise<void> {
  return store.put(key, `${JSON.stringify(value, null, 2)}\n`);
}
