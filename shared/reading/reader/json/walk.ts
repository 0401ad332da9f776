import { LIMITS } from '../../../base/limits.ts';
import { BACKSLASH, closerOf, closes, LF, opens, QUOTE, SPACE } from './bytes.ts';
import { brokenJson, pastLimit } from './refusals.ts';

/** Follows a document's strings and brackets, a byte at a time. What lies between them is checked later, by record. */
export class Walk {
  /** The brackets that are open, outermost first. */
  readonly open: number[] = [];
  line = 1;
  inString = false;
  #escaped = false;
  readonly #file: string;

  constructor(file: string) {
    this.#file = file;
  }

  get place(): string {
    return `${this.#file}, line ${this.line}`;
  }

  /** Whether the byte is part of a string, quotes included. */
  step(byte: number): boolean {
    if (this.inString) {
      if (byte === LF) throw brokenJson(this.place, 'a quote is opened and not closed on its line');
      this.inString = this.#escaped || byte !== QUOTE;
      this.#escaped = !this.#escaped && byte === BACKSLASH;
      return true;
    }
    if (byte === LF) this.line++;
    if (byte <= SPACE) return false;
    if (opens(byte)) {
      if (this.open.push(byte) > LIMITS.jsonDepth) throw pastLimit('depth', this.place);
    } else if (closes(byte) && byte !== closerOf(this.open.pop() ?? 0))
      throw brokenJson(this.place, `a "${String.fromCharCode(byte)}" matches no opening bracket`);
    this.inString = byte === QUOTE;
    return this.inString;
  }

  /** Inside a string: the first position from `from` on whose byte needs a step. */
  plainUntil(bytes: Uint8Array, from: number): number {
    let at = from;
    if (!this.inString || this.#escaped) return at;
    while (at < bytes.length && bytes[at] !== QUOTE && bytes[at] !== BACKSLASH && bytes[at] !== LF) at++;
    return at;
  }

  finish(): void {
    if (this.open.length > 0 || this.inString) throw brokenJson(this.place, 'the file ends before its brackets close');
  }
}
