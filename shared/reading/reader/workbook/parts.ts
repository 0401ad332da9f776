import { posix } from 'node:path';
import { LIMITS, sizeText } from '../../../base/limits.ts';
import { moreMemoryHint, toFit } from '../../../base/memory.ts';
import { readAll, type Source } from '../../../base/store/store.ts';
import { quote } from '../../../base/text.ts';
import { openArchive, type ZipEntry } from '../container/archive.ts';
import { checkSize } from '../container/unpacked-size.ts';
import { damaged, SAVE_AGAIN, tooLarge, USE_CSV } from './refusals.ts';
import { decodeEntities, parseXml, type XmlListener } from './xml.ts';

const BLOCK_BYTES = 4 << 20;
const HELD_BLOCKS = 3;

/** Fetches whole blocks and keeps the latest, as a workbook has many small parts and each read may be a request. */
function inBlocks(source: Source): Source {
  const held = new Map<number, Promise<Buffer>>();
  function blockAt(start: number): Promise<Buffer> {
    const block = held.get(start) ?? readAll(source, { start, end: Math.min(source.size, start + BLOCK_BYTES) });
    held.delete(start);
    held.set(start, block);
    if (held.size > HELD_BLOCKS) held.delete(held.keys().next().value!);
    return block;
  }
  return {
    name: source.name,
    size: source.size,
    async *read({ start, end } = { start: 0, end: source.size }) {
      for (let at = start - (start % BLOCK_BYTES); at < Math.min(end, source.size); at += BLOCK_BYTES) {
        yield (await blockAt(at)).subarray(Math.max(0, start - at), end - at);
      }
    },
  };
}

/** Part names ignore case, and may or may not be percent-encoded. */
function keyOf(path: string): string {
  const unescaped = path.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
  return unescaped.toLowerCase();
}

export interface Relationship {
  id: string;
  /** The last word of its type, such as `worksheet`. */
  type: string;
  path: string;
}

/** The files inside a workbook. All that is read from them counts towards one limit on unpacked size. */
export class Parts {
  readonly file: string;
  readonly #upload: Source;
  readonly #entries: Map<string, ZipEntry>;
  #unpacked = 0;

  static async open(source: Source, upload: Source): Promise<Parts> {
    return new Parts(upload, (await openArchive(inBlocks(source), SAVE_AGAIN)).entries);
  }

  private constructor(upload: Source, entries: ZipEntry[]) {
    this.file = upload.name;
    this.#upload = upload;
    this.#entries = new Map(entries.map((entry) => [keyOf(entry.name), entry]));
  }

  has(path: string): boolean {
    return this.#entries.has(keyOf(path));
  }

  sizeOf(path: string): number {
    return this.#entry(path).size;
  }

  /** Refuses a part that is too large before any of it is read. */
  checkFits(path: string): void {
    checkSize(this.#unpacked + this.sizeOf(path), this.#upload, USE_CSV);
  }

  /** Yields the characters read so far, after each piece. */
  parse(path: string, place: string, listener: XmlListener): AsyncIterable<number> {
    return parseXml(this.#chunks(path), place, listener);
  }

  async parseWhole(path: string, listener: XmlListener): Promise<void> {
    this.checkFits(path);
    for await (const _ of this.parse(path, `${this.file}, part ${quote(path)},`, listener));
  }

  /** For a part whose every element may be kept in memory. */
  parseList(path: string, listener: XmlListener): Promise<void> {
    const limit = toFit(LIMITS.workbookListBytes);
    if (this.sizeOf(path) <= limit) return this.parseWhole(path, listener);
    throw tooLarge(this.file, `a part ${quote(path)} of over ${sizeText(limit)}`, USE_CSV + moreMemoryHint());
  }

  /** What a part refers to; for '', what the file as a whole does. */
  async relationships(path: string): Promise<Relationship[]> {
    const folder = posix.dirname(path);
    const list = posix.join(folder, '_rels', `${posix.basename(path)}.rels`);
    const found: Relationship[] = [];
    if (!this.has(list)) return found;
    await this.parseList(list, {
      open(name, attributes) {
        const { Id: id, Type: type, Target, TargetMode } = attributes();
        if (name !== 'Relationship' || !id || !type || !Target || TargetMode === 'External') return;
        const target = decodeEntities(Target).replaceAll('\\', '/');
        const resolved = posix.join('/', target.startsWith('/') ? '' : folder, target).slice(1);
        found.push({ id, type: posix.basename(type), path: resolved });
      },
    });
    return found;
  }

  #entry(path: string): ZipEntry {
    const entry = this.#entries.get(keyOf(path));
    if (!entry) throw damaged(this.file, `its part ${quote(path)} is missing`);
    return entry;
  }

  async *#chunks(path: string): AsyncIterable<Uint8Array> {
    for await (const chunk of this.#entry(path).read()) {
      this.#unpacked += chunk.length;
      checkSize(this.#unpacked, this.#upload, USE_CSV);
      yield chunk;
    }
  }
}
