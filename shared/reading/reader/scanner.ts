import { LIMITS } from '../../base/limits.ts';

/** An empty string means that the file has no such character. */
export interface Dialect {
  delimiter: string;
  quote: string;
  backslash: boolean;
  /** For a sheet, whose rows are numbered as lines are: a break inside a cell starts no new line. */
  rowsAreLines?: boolean;
}

const [LF, CR, SPACE, BACKSLASH] = [10, 13, 32, 92];

/** A quoted cell runs past the bytes in hand. */
export class NeedMoreBytes extends Error {}

/**
 * Finds records and cells in UTF-8 bytes without making strings of them. After `next()`, cell `i` is the bytes from
 * `starts[i]` to `ends[i]`, inside its quotes; `escaped[i]` marks one whose text differs from those bytes.
 *
 * A quoted cell may span lines only if it is well formed. Otherwise it ends on its own line, so that one stray
 * quote never swallows the rows after it.
 */
export class Scanner {
  readonly bytes: Buffer;
  readonly starts = new Int32Array(LIMITS.columns + 2);
  readonly ends = new Int32Array(LIMITS.columns + 2);
  readonly escaped = new Uint8Array(LIMITS.columns + 2);
  /** Cells in the record. Those past the column limit share the last slot. */
  cells = 0;
  /** The record's bytes, without its line break. */
  start = 0;
  end = 0;
  /** Line breaks before the record. */
  line = 0;
  /** Whether a quote was opened and never closed. */
  unclosed = false;
  /** Where the next record starts, and the line breaks before it. */
  position: number;
  lines = 0;

  readonly #dialect: Dialect;
  readonly #delimiter: number;
  readonly #quote: number;
  readonly #complete: boolean;

  /** `complete`: no more bytes follow these. */
  constructor(bytes: Buffer, dialect: Dialect, complete: boolean, position = 0) {
    this.bytes = bytes;
    this.position = position;
    this.#dialect = dialect;
    this.#delimiter = dialect.delimiter ? dialect.delimiter.charCodeAt(0) : -1;
    this.#quote = dialect.quote ? dialect.quote.charCodeAt(0) : -1;
    this.#complete = complete;
  }

  next(): boolean {
    const { bytes, starts, ends, escaped } = this;
    const length = bytes.length;
    const delimiter = this.#delimiter;
    const quote = this.#quote;
    let at = this.position;
    if (at >= length) return false;
    this.start = at;
    this.line = this.lines;
    this.unclosed = false;
    let cells = 0;
    for (;;) {
      const slot = cells <= LIMITS.columns ? cells : LIMITS.columns + 1;
      cells++;
      let first = at;
      while (first < length && bytes[first] === SPACE) first++;
      const after = first < length && bytes[first] === quote ? this.#quoted(first, slot) : -1;
      if (after >= 0) at = after;
      else {
        starts[slot] = delimiter === SPACE ? first : at;
        escaped[slot] = 0;
        for (at = first; at < length; at++) {
          const byte = bytes[at]!;
          if (byte === delimiter || (byte <= CR && (byte === LF || byte === CR))) break;
        }
        ends[slot] = at;
      }
      if (at >= length || bytes[at] !== delimiter) break;
      at++;
    }
    this.cells = cells;
    this.end = at;
    if (at < length) {
      at += bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1;
      this.lines++;
    }
    this.position = at;
    return true;
  }

  text(cell: number): string {
    const raw = this.bytes.toString('utf8', this.starts[cell], this.ends[cell]);
    if (!this.escaped[cell]) return raw;
    const { quote, backslash } = this.#dialect;
    if (!backslash) return raw.replaceAll(quote + quote, quote);
    return raw.replace(/\\(.)/gs, (whole, char) => (char === quote || char === '\\' ? char : whole));
  }

  texts(): string[] {
    return Array.from({ length: Math.min(this.cells, LIMITS.columns + 1) }, (_, cell) => this.text(cell));
  }

  /** Reads the cell whose quote opens at `open`. Returns where it stops, or -1 to take it as unquoted text. */
  #quoted(open: number, slot: number): number {
    const { bytes } = this;
    const quote = this.#quote;
    const limit = Math.min(bytes.length, open + LIMITS.rowBytes);
    let breaks = 0;
    let stray = false;
    let escaped = 0;
    let at = open + 1;
    for (; at < limit; at++) {
      const byte = bytes[at]!;
      if (byte === quote) {
        if (bytes[at + 1] === quote && !this.#dialect.backslash && !(stray && this.#cellEnd(at + 2) >= 0)) {
          escaped = 1;
          at++;
          continue;
        }
        const end = this.#cellEnd(at + 1);
        if (end >= 0) {
          this.starts[slot] = open + 1;
          this.ends[slot] = at;
          this.escaped[slot] = escaped;
          if (!this.#dialect.rowsAreLines) this.lines += breaks;
          return end;
        }
        if (breaks > 0) break;
        stray = true;
      } else if (byte === BACKSLASH && this.#dialect.backslash) {
        escaped = 1;
        if (bytes[at + 1] === quote || bytes[at + 1] === BACKSLASH) at++;
      } else if (byte === LF || byte === CR) {
        if (stray) break;
        if (byte === LF || bytes[at + 1] !== LF) breaks++;
      } else if (stray && byte === this.#delimiter && this.#opensCell(at + 1)) break;
    }
    if (at >= bytes.length && !this.#complete && !stray) throw new NeedMoreBytes();
    // A cell such as `"Big" Joe` closes its quote; it just is not a quoted cell.
    if (!stray) this.unclosed = true;
    return -1;
  }

  #opensCell(at: number): boolean {
    return this.bytes[at] === this.#quote && this.#cellEnd(at + 1) < 0;
  }

  /** Where the cell ends, if only spaces lie between `from` and there; otherwise -1. */
  #cellEnd(from: number): number {
    const { bytes } = this;
    let at = from;
    if (this.#delimiter !== SPACE) while (bytes[at] === SPACE) at++;
    const byte = bytes[at];
    return byte === undefined || byte === this.#delimiter || byte === LF || byte === CR ? at : -1;
  }
}
