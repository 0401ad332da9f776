import { LIMITS, sizeText } from '../../../base/limits.ts';
import { moreMemoryHint, toFit } from '../../../base/memory.ts';
import { count } from '../../../base/text.ts';
import type { Parts } from './parts.ts';
import { tooLarge, USE_CSV } from './refusals.ts';

/** OOXML writes a character that XML cannot hold as `_x000D_`, and the underscore of such a text as `_x005F_`. */
export function decodeEscapes(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
}

/** Gathers one value from its `<v>`, or from the `<t>` of each run. Phonetic guides (`<rPh>`) are not part of it. */
export class CellText {
  readonly #tooLong: (what: string) => Error;
  #text = '';
  #inside = false;
  #phonetic = false;

  constructor(tooLong: (what: string) => Error) {
    this.#tooLong = tooLong;
  }

  open(name: string): void {
    if (name === 'v' || name === 't') this.#inside = !this.#phonetic;
    else if (name === 'rPh') this.#phonetic = true;
    // Some writers give an inline string a <v> as well.
    else if (name === 'is') this.#text = '';
  }

  close(name: string): void {
    this.#inside = false;
    if (name === 'rPh') this.#phonetic = false;
  }

  add(text: string): void {
    if (!this.#inside) return;
    this.#text += text;
    if (this.#text.length > LIMITS.fieldBytes) throw this.#tooLong(`a cell of over ${sizeText(LIMITS.fieldBytes)}`);
  }

  take(): string {
    const text = this.#text;
    this.#text = '';
    return text;
  }
}

const LONG_BYTES = 8 << 10;

/** The text at a position in the workbook's list. */
export type SharedStrings = (index: number) => string | undefined;

/** Holds the texts end to end as UTF-8. As strings, each would keep alive the piece of XML that it was cut from. */
export async function readSharedStrings(parts: Parts, path: string): Promise<SharedStrings> {
  parts.checkFits(path);
  const [mostBytes, most] = [toFit(LIMITS.sharedStringBytes), toFit(LIMITS.sharedStrings)];
  const refusal = (what: string) => tooLarge(parts.file, what, USE_CSV + moreMemoryHint());
  // Sized for the worst case: a byte of a code page becomes three, and `<si/>` has five. Unused pages cost nothing.
  const bytes = Buffer.allocUnsafeSlow(Math.min(mostBytes, parts.sizeOf(path) * 3));
  const ends = new Uint32Array(Math.min(most, Math.ceil(parts.sizeOf(path) / 5)) + 1);
  const cell = new CellText((what) => tooLarge(parts.file, what, 'Shorten that cell.'));
  let length = 0;
  await parts.parseWhole(path, {
    open: (name) => cell.open(name),
    text: (text) => cell.add(text),
    close(name) {
      cell.close(name);
      if (name !== 'si') return;
      const [text, start] = [decodeEscapes(cell.take()), ends[length]!];
      if (length === most) throw refusal(`over ${count(most, 'shared string')}`);
      if (start + Buffer.byteLength(text) > mostBytes) throw refusal(`over ${sizeText(mostBytes)} of shared strings`);
      ends[++length] = start + bytes.write(text, start);
    },
  });
  // Long texts are made once, so that many cells which repeat one do not each hold a copy.
  const long = new Map<number, string>();
  return (index) => {
    if (!Number.isInteger(index) || index < 0 || index >= length) return undefined;
    const [start, end] = [ends[index]!, ends[index + 1]!];
    if (end - start < LONG_BYTES) return bytes.toString('utf8', start, end);
    if (!long.has(index)) long.set(index, bytes.toString('utf8', start, end));
    return long.get(index);
  };
}
