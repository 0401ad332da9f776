import type { ByteRange } from '../../../base/store/store.ts';
import { COLON, COMMA, closes, OPEN_LIST, opens, SPACE, unescaped } from './bytes.ts';
import { brokenJson } from './refusals.ts';
import { Walk } from './walk.ts';

/** A list of objects or of lists, under these keys. */
export interface RecordList extends ByteRange {
  path: string[];
}

export interface Outline {
  /** Whether more values follow the first. */
  several: boolean;
  /** The first keys of the outer object. */
  keys: string[];
  /** Its values, and how many of them are objects or lists. */
  values: number;
  nested: number;
  lists: RecordList[];
}

export const DEEPEST = 4;
const KEPT = 1000;
const KEY_BYTES = 1000;

/** Finds where a document that is an object keeps lists of records, in one pass. `offset` is that of the first chunk. */
export async function outlineOf(chunks: AsyncIterable<Uint8Array>, offset: number, file: string): Promise<Outline> {
  const walk = new Walk(file);
  const outline: Outline = { several: false, keys: [], values: 0, nested: 0, lists: [] };
  const path: string[] = [];
  let spelled: number[] = [];
  /** The outermost list that is open, if any. */
  let list: { start: number; depth: number; records?: boolean } | undefined;
  let position = offset;

  const inList = (open: NonNullable<typeof list>, byte: number, quoted: boolean) => {
    open.records ??= !quoted && opens(byte);
    if (walk.open.length > open.depth) return;
    if (open.records && open.depth <= DEEPEST && outline.lists.length < KEPT)
      outline.lists.push({ path: path.slice(0, open.depth), start: open.start, end: position + 1 });
    list = undefined;
  };
  const inObjects = (byte: number, before: number) => {
    if (before === 0) {
      if (opens(byte) || byte === COMMA) outline.several ||= outline.values > 0;
      else throw brokenJson(walk.place, 'there is text outside the brackets');
    }
    if (byte === COLON) {
      path[before - 1] = unescaped(Buffer.from(spelled).toString().slice(1, -1));
      if (before === 1 && ++outline.values <= KEPT) outline.keys.push(path[0]!);
    }
    if (before === 1 && opens(byte)) outline.nested++;
    if (byte === OPEN_LIST) list = { start: position, depth: before };
    if (spelled.length > 0 && !closes(byte)) spelled = [];
  };
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at++, position++) {
      const byte = chunk[at]!;
      const before = walk.open.length;
      const quoted = walk.step(byte);
      if (!quoted && byte <= SPACE) continue;
      if (list) inList(list, byte, quoted);
      else if (!quoted || before === 0) inObjects(byte, before);
      else if (spelled.length < KEY_BYTES) spelled.push(byte);
      if (outline.several) return outline;
    }
  }
  walk.finish();
  return outline;
}
