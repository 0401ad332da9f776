import { LIMITS } from '../../../base/limits.ts';
import { quote } from '../../../base/text.ts';
import { type Dialect, Scanner } from '../scanner.ts';
import {
  BACKSLASH,
  CLOSE_LIST,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  CR,
  LF,
  OPEN_LIST,
  OPEN_OBJECT,
  QUOTE,
  respelled,
  SPACE,
  TAB,
  unescaped,
} from './bytes.ts';
import { FILLED, Key, NUMBER, type Path, type SeenKeys } from './keys.ts';

/** With no quote, the kernel for plain CSV rows stays out of it. */
export const JSON_DIALECT: Dialect = { delimiter: ',', quote: '', backslash: false };

const [ESCAPED, LIST] = [1, 2];
const BROKEN = -1;
/** Python writes the last three. */
const WORDS = ['null', 'true', 'false', 'NaN', 'Infinity', '-Infinity'].map((word) => Buffer.from(word));
const IN_NUMBER = new Uint8Array(256).map((_, byte) => +/[-+.\deE]/.test(String.fromCharCode(byte)));
const isDigit = (byte: number | undefined) => byte! >= 48 && byte! <= 57;

/**
 * Finds the cells of JSON Lines as spans of their bytes, so that numbers keep their digits and nothing is copied. With
 * `paths`, records are objects and cell `i` is the value at `paths[i]`. Without, they are lists. A line that is blank
 * or broken is one cell. Each parsing method takes a position and returns the one after what it read, or BROKEN.
 */
export class LineScanner extends Scanner {
  /** Why the line is no record. */
  fault: string | undefined;
  /** Set with `fault` when the cause is a limit, which refuses the file. */
  exceeded: 'depth' | 'keys' | undefined;

  readonly #width: number | undefined;
  readonly #root = new Key([]);
  readonly #seen: Key[] = [];
  /** What this record adds to what is known of its keys, unless it turns out to be broken. */
  readonly #news: [Key, number][] = [];
  #keys = 0;
  #escapes = 0;

  constructor(bytes: Buffer, paths: readonly Path[] | undefined, position = 0) {
    super(bytes, JSON_DIALECT, true, position);
    this.#width = paths?.length;
    for (const [column, path] of paths?.entries() ?? [])
      path.reduce((key, name) => key.child(name), this.#root).column = column;
  }

  /** The keys of the sound records so far. Those of lists are their positions. */
  seenKeys(): SeenKeys {
    return new Map(this.#seen.map(({ path, held }) => [JSON.stringify(path), held]));
  }

  override next(): boolean {
    const { bytes } = this;
    if (this.position >= bytes.length) return false;
    this.start = this.position;
    this.line = this.lines;
    this.fault = this.exceeded = undefined;
    // Files that were joined keep their byte-order marks.
    const marked = bytes[this.start] === 0xef && bytes[this.start + 1] === 0xbb && bytes[this.start + 2] === 0xbf;
    const first = this.#skip(this.start + (marked ? 3 : 0));
    const blank = this.#endsLine(first);
    let end = blank ? first : this.#record(first);
    if (end === BROKEN) for (end = first; !this.#endsLine(end); ) end++;
    else for (const [key, held] of this.#news) this.#learn(key, held);
    if (this.#news.length > 0) this.#news.length = 0;
    if (blank || this.fault) {
      this.cells = 1;
      this.#put(0, this.start, blank ? this.start : end, 0);
    }
    this.end = end;
    this.position = end === bytes.length ? end : end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1);
    if (end < bytes.length) this.lines++;
    return true;
  }

  override text(cell: number): string {
    const raw = this.bytes.toString('utf8', this.starts[cell], this.ends[cell]);
    return this.escaped[cell] === ESCAPED ? unescaped(raw) : this.escaped[cell] === LIST ? respelled(raw) : raw;
  }

  #learn(key: Key, held: number): void {
    if (key.held < 0) this.#seen.push(key);
    key.held = Math.max(0, key.held) | held;
  }

  #record(at: number): number {
    const width = this.#width;
    if (this.bytes[at] !== (width === undefined ? OPEN_LIST : OPEN_OBJECT))
      return this.#fail(at, width === undefined ? '"["' : '"{"');
    this.cells = width ?? 0;
    for (let cell = 0; cell < this.cells; cell++) this.#put(cell, at + 1, at + 1, 0);
    const after = width === undefined ? this.#list(at, 1, true) : this.#object(at, 1, this.#root);
    if (after === BROKEN) return BROKEN;
    // Lines that were cut out of a list keep their commas.
    let end = this.#skip(after);
    if (this.bytes[end] === COMMA) end = this.#skip(end + 1);
    return this.#endsLine(end) ? end : this.#fail(end, 'the end of the line');
  }

  /** `key` is where the value belongs. Inside a list there is none, and the value is only checked. */
  #value(at: number, depth: number, key: Key | undefined): number {
    const { bytes } = this;
    const byte = bytes[at];
    if (byte === QUOTE) {
      const end = this.#string(at);
      if (key && end !== BROKEN) this.#cell(key, at + 1, end - 1, this.#escapes, FILLED);
      return end;
    }
    if (isDigit(byte) || (byte === 45 && isDigit(bytes[at + 1]))) {
      let end = at + 1;
      while (end < bytes.length && IN_NUMBER[bytes[end]!]) end++;
      if (key) this.#cell(key, at, end, 0, FILLED | NUMBER);
      return end;
    }
    if (byte === OPEN_OBJECT || byte === OPEN_LIST) {
      if (depth >= LIMITS.jsonDepth) return this.#exceed('depth');
      if (byte === OPEN_OBJECT && this.#width !== undefined) return this.#object(at, depth + 1, key);
      const end = byte === OPEN_LIST ? this.#list(at, depth + 1, false) : this.#object(at, depth + 1, undefined);
      if (key && end !== BROKEN) this.#cell(key, at, end, LIST, FILLED);
      return end;
    }
    for (let word = 0; word < WORDS.length; word++) {
      if (!this.#spells(at, WORDS[word]!)) continue;
      const end = at + WORDS[word]!.length;
      if (key) this.#cell(key, at, word === 0 ? at : end, 0, word === 0 ? 0 : FILLED);
      return end;
    }
    return this.#fail(at, 'a value');
  }

  #object(open: number, depth: number, parent: Key | undefined): number {
    const { bytes } = this;
    let at = this.#skip(open + 1);
    if (bytes[at] === CLOSE_OBJECT) return at + 1;
    for (let last: Key | undefined; ; at = this.#skip(at + 1)) {
      if (bytes[at] !== QUOTE) return this.#fail(at, 'a key in double quotes');
      let key = last ? last.next : parent?.first;
      if (key && this.#spells(at, key.spelling)) at += key.spelling.length;
      else {
        const end = this.#string(at);
        if (end === BROKEN) return BROKEN;
        if (parent) {
          key = this.#keyOf(parent, at, end);
          if (this.#keys > LIMITS.jsonKeys) return this.#exceed('keys');
          if (last) last.next = key;
          else parent.first = key;
        }
        at = end;
      }
      if (key) {
        if (key.record === this.line) return this.#break(`the key ${quote(key.path.join('.'))} has two values`);
        key.record = this.line;
      }
      last = key;
      at = this.#skip(at);
      if (bytes[at] !== COLON) return this.#fail(at, '":"');
      at = this.#value(this.#skip(at + 1), depth, key);
      if (at === BROKEN) return BROKEN;
      at = this.#skip(at);
      if (bytes[at] === CLOSE_OBJECT) return at + 1;
      if (bytes[at] !== COMMA) return this.#fail(at, '"," or "}"');
    }
  }

  #keyOf(parent: Key, start: number, end: number): Key {
    const key = parent.child(unescaped(this.bytes.toString('utf8', start + 1, end - 1)));
    if (key.spelling.length === 0) this.#keys++;
    key.spelling = this.bytes.subarray(start, end);
    return key;
  }

  #list(open: number, depth: number, isRecord: boolean): number {
    let at = this.#skip(open + 1);
    if (this.bytes[at] === CLOSE_LIST) return at + 1;
    for (let key: Key | undefined; ; at = this.#skip(at + 1)) {
      if (isRecord) {
        if (this.cells === LIMITS.columns) return this.#exceed('keys');
        const last: Key = key ?? this.#root;
        last.next ??= this.#root.child(String(this.cells));
        key = last.next;
        key.column = this.cells++;
      }
      at = this.#value(at, depth, key);
      if (at === BROKEN) return BROKEN;
      at = this.#skip(at);
      if (this.bytes[at] === CLOSE_LIST) return at + 1;
      if (this.bytes[at] !== COMMA) return this.#fail(at, '"," or "]"');
    }
  }

  #string(open: number): number {
    const { bytes } = this;
    this.#escapes = 0;
    let at = open + 1;
    for (; at < bytes.length; at++) {
      const byte = bytes[at]!;
      if (byte === QUOTE) return at + 1;
      if (byte === LF || byte === CR) break;
      if (byte !== BACKSLASH) continue;
      // A lone backslash, as in C:\data, would otherwise vanish.
      const sequence = bytes.toString('latin1', at + 1, at + 6);
      if (!/^(["\\/bfnrt]|u[\da-fA-F]{4})/.test(sequence)) return this.#fail(at + 1, 'an escape such as \\\\ or \\n');
      this.#escapes = ESCAPED;
      at++;
    }
    return this.#fail(at, 'a closing quote');
  }

  #cell(key: Key, start: number, end: number, escaped: number, held: number): void {
    if (key.held < 0 || (held & ~key.held) !== 0) this.#news.push([key, held]);
    if (key.column >= 0) this.#put(key.column, start, end, escaped);
  }

  #put(cell: number, start: number, end: number, escaped: number): void {
    this.starts[cell] = start;
    this.ends[cell] = end;
    this.escaped[cell] = escaped;
  }

  #spells(at: number, word: Uint8Array): boolean {
    for (let i = 0; i < word.length; i++) if (this.bytes[at + i] !== word[i]) return false;
    return true;
  }

  #skip(from: number): number {
    let at = from;
    while (this.bytes[at] === SPACE || this.bytes[at] === TAB) at++;
    return at;
  }

  #endsLine(at: number): boolean {
    return at >= this.bytes.length || this.bytes[at] === LF || this.bytes[at] === CR;
  }

  #fail(at: number, expected: string): number {
    const where = this.#endsLine(at) ? 'where the line ends' : `at byte ${at - this.start + 1}`;
    return this.#break(`not a JSON record: ${expected} was expected ${where}`);
  }

  #exceed(limit: 'depth' | 'keys'): number {
    this.exceeded = limit;
    return this.#break('past a limit');
  }

  #break(fault: string): number {
    this.fault = fault;
    return BROKEN;
  }
}
