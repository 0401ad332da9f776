import { isUtf8 } from 'node:buffer';

/** UTF-8 in which some bytes were typed or pasted in Windows-1252. */
export const MIXED = 'utf-8 with stray windows-1252';

/** A well-formed multi-byte UTF-8 character, in bytes read as Latin-1. */
export const UTF8_SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}/g;

const MARKS: [hex: string, encoding: string][] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

export function markedEncoding(head: Buffer): string | undefined {
  return MARKS.find(([hex]) => head.toString('hex', 0, 4).startsWith(hex))?.[1];
}

/** Where UTF-8 text starts, after any byte-order mark. */
export const textStart = (head: Buffer) => (markedEncoding(head) === 'utf-8' ? 3 : 0);

/** In UTF-16, digits and separators put a zero in every other byte. */
export function unmarkedUtf16(head: Buffer): string | undefined {
  const zeros = [0, 0];
  const length = Math.min(head.length, 4096);
  for (let i = 0; i < length; i++) if (head[i] === 0) zeros[i % 2]!++;
  const [even, odd] = zeros as [number, number];
  if (Math.max(even, odd) < length / 10 || Math.min(even, odd) > Math.max(even, odd) / 5) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Tabs, line breaks, form feeds, colour codes and the odd stray byte are text. */
export function looksBinary(text: string): boolean {
  let controls = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code < 9 || (code > 13 && code < 26) || (code > 27 && code < 32)) controls++;
  }
  return controls > text.length / 50 && (controls > 2 || controls > text.length / 8);
}

/** The encoding of bytes that hold whole lines and carry no mark. */
export async function guessEncoding(bytes: Buffer): Promise<string> {
  if (isUtf8(bytes)) return 'utf-8';
  // Code pages form valid sequences by chance, but seldom make a whole word of them.
  const words = (bytes.toString('latin1').match(/[\x80-\xff]+/g) ?? []).slice(0, 20_000);
  const valid = words.filter((word) => word.replace(UTF8_SEQUENCE, '') === '').length;
  const longInvalid = words.filter((word) => word.replace(UTF8_SEQUENCE, '').length > 2).length;
  if (valid >= words.length / 5 && valid > longInvalid) return MIXED;
  return (await import('./code-page.ts')).guessCodePage(bytes);
}
