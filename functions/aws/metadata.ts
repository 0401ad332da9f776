import { isUtf8 } from 'node:buffer';

// Object metadata travels in HTTP headers, which are ASCII. S3's own way to carry other text is RFC 2047.

const ENCODED_WORD = /=\?utf-8\?([bq])\?([^?]*)\?=(?:\s+(?==\?))?/gi;

/** RFC 2047 rather than percent signs, which are common in column names and so cannot be told from escapes. */
export function encodeMetadata(text: string): string {
  const survives = /^[!-~]+( [!-~]+)*$/.test(text) && !text.includes('=?');
  return survives ? text : `=?UTF-8?B?${Buffer.from(text).toString('base64')}?=`;
}

/** Reads RFC 2047, raw UTF-8, and percent-encoding where that stands for something beyond ASCII. */
export function decodeMetadata(value: string): string {
  // Each character of `bytes` stands for one byte, so that a letter may be split between two encoded words.
  const bytes = value.replace(ENCODED_WORD, (_, encoding: string, text: string) =>
    encoding.toLowerCase() === 'b'
      ? Buffer.from(text, 'base64').toString('latin1')
      : unescapeBytes(text.replaceAll('_', ' '), /=([0-9a-f]{2})/gi),
  );
  if (bytes === value && /%[c-f][0-9a-f]%[89ab][0-9a-f]/i.test(value)) {
    return asUtf8(unescapeBytes(value, /%([0-9a-f]{2})/gi)) ?? value;
  }
  const text = asUtf8(bytes) ?? bytes;
  // S3 reads a raw UTF-8 header as Latin-1 before it encodes it, so such text comes back encoded twice.
  return asUtf8(text) ?? text;
}

function unescapeBytes(text: string, pattern: RegExp): string {
  return text.replace(pattern, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

function asUtf8(latin1: string): string | undefined {
  const bytes = Buffer.from(latin1, 'latin1');
  return bytes.toString('latin1') === latin1 && isUtf8(bytes) ? bytes.toString() : undefined;
}
