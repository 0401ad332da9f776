import { LIMITS } from '../../base/limits.ts';
import { readAll, type Source } from '../../base/store/store.ts';

/** Files up to this size are examined whole. */
const WHOLE_BYTES = 2 << 20;
const HEAD_BYTES = 256 << 10;
const HEAD_LINES = 50;
const WINDOW_BYTES = 48 << 10;
const WINDOWS = 16;

/** Whole lines from `offset` in the file. */
export interface Window {
  offset: number;
  bytes: Buffer;
  /** Whether it reaches the end of the file. */
  last: boolean;
}

/** The position after the first line break at or past `from`, or -1. */
export function nextLineStart(bytes: Buffer, from: number): number {
  for (let i = from; i < bytes.length; i++) {
    if (bytes[i] === 10 || (bytes[i] === 13 && i + 1 < bytes.length && bytes[i + 1] !== 10)) return i + 1;
  }
  return -1;
}

export function countLines(bytes: Buffer): number {
  let lines = 1;
  for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) lines++;
  for (let at = bytes.indexOf(13); at >= 0; at = bytes.indexOf(13, at + 1)) if (bytes[at + 1] !== 10) lines++;
  return lines;
}

/** The length without a last character that may be cut in two, which would pass for another encoding. */
function wholeCharacters(bytes: Buffer, last: boolean): number {
  if (last) return bytes.length;
  let end = bytes.length - 1;
  while (end > bytes.length - 4 && bytes[end]! >> 6 === 2) end--;
  return end;
}

async function readWindow(source: Source, start: number, length: number): Promise<Window> {
  const end = Math.min(source.size, start + length);
  const bytes = await readAll(source, { start, end });
  const last = end === source.size;
  const from = start === 0 ? 0 : nextLineStart(bytes, 0);
  const to = last ? bytes.length : Math.max(bytes.lastIndexOf(10), bytes.lastIndexOf(13)) + 1;
  if (from < 0 || to <= from)
    return { offset: start, bytes: bytes.subarray(0, start === 0 ? wholeCharacters(bytes, last) : 0), last };
  return { offset: start + from, bytes: bytes.subarray(from, to), last };
}

/** The head of the file, then stretches spread evenly to its end. They depend on the file alone. */
export async function readWindows(source: Source): Promise<Window[]> {
  if (source.size <= WHOLE_BYTES) return [await readWindow(source, 0, source.size)];
  let length = HEAD_BYTES;
  let head = await readWindow(source, 0, length);
  while (!head.last && length <= LIMITS.rowBytes && countLines(head.bytes) < HEAD_LINES) {
    length *= 3;
    head = await readWindow(source, 0, length);
  }
  const step = (source.size - length - WINDOW_BYTES) / WINDOWS;
  if (step < WINDOW_BYTES) return [await readWindow(source, 0, source.size)];
  const starts = Array.from({ length: WINDOWS }, (_, i) => length + Math.round((i + 1) * step));
  return [head, ...(await Promise.all(starts.map((start) => readWindow(source, start, WINDOW_BYTES))))];
}
