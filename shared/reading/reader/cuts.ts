import { mapConcurrently } from '../../base/concurrent.ts';
import { InputError } from '../../base/errors.ts';
import { LIMITS, sizeText } from '../../base/limits.ts';
import { toFit } from '../../base/memory.ts';
import { type ByteRange, readAll, type Source } from '../../base/store/store.ts';
import { count } from '../../base/text.ts';
import type { Layout } from './layout.ts';
import type { Text } from './open-text.ts';
import { readShard } from './read-shard.ts';
import { NeedMoreBytes, Scanner } from './scanner.ts';
import { scanWindow } from './shape/rows.ts';
import { countLines, nextLineStart } from './windows.ts';

export const SHARD_BYTES = 32 << 20;
/** A rejected row costs memory however short it is. */
const SHARD_ROWS = 1_250_000;

/** As many as the text of a shard could spell out. */
const SHARD_CELLS = SHARD_BYTES / 2;

const LOOK_BYTES = 256 << 10;
const TRIED_LINES = 200;
const CHECKED_RECORDS = 5;

/** Whether the records from here on have the table's width, which they seldom do from inside a quoted cell. */
function startsRecord(bytes: Buffer, at: number, { dialect, shape, json }: Layout): boolean {
  if (json) return true;
  let good = 0;
  scanWindow({ offset: 0, bytes, last: false }, dialect, at, (scanner) => {
    const oddQuotes =
      dialect.quote && bytes.toString('latin1', scanner.start, scanner.end).split(dialect.quote).length % 2 === 0;
    return !scanner.unclosed && !oddQuotes && scanner.cells === shape.names.length && ++good < CHECKED_RECORDS;
  });
  return good === CHECKED_RECORDS;
}

/** The likeliest start of a record from `offset` on. It is a guess, which the shard before it confirms or corrects. */
async function cutNear(source: Source, offset: number, layout: Layout): Promise<number> {
  for (const length of [LOOK_BYTES, LIMITS.rowBytes + 2]) {
    const end = Math.min(source.size, offset + length);
    const bytes = await readAll(source, { start: offset, end });
    const first = nextLineStart(bytes, 0);
    for (let at = first, tried = 0; at >= 0 && tried < TRIED_LINES; at = nextLineStart(bytes, at), tried++) {
      if (startsRecord(bytes, at, layout)) return offset + at;
    }
    if (first >= 0) return offset + first;
    if (end === source.size) return end;
  }
  throw new InputError(
    `${source.name}, byte ${offset}: the row is longer than the limit of ${sizeText(LIMITS.rowBytes)}. Shorten it, ` +
      'or look for missing line breaks there.',
  );
}

/** Cuts in rising order. One that an earlier cut has overtaken leaves its shard empty. */
function rising(cuts: readonly number[]): number[] {
  let highest = 0;
  return cuts.map((cut) => {
    highest = Math.max(highest, cut);
    return highest;
  });
}

/** How many shards keep each within its bytes and, going by the sample, its rows and cells. */
export function countShards({ source, windows }: Text, { json, shape }: Layout): number {
  let [lines, bytes] = [0, 0];
  for (const window of windows) {
    lines += countLines(window.bytes);
    bytes += window.bytes.length;
  }
  const rows = Math.min(source.size * (lines / bytes), LIMITS.rows);
  const cells = json?.paths ? rows * shape.names.length : 0;
  const mostCells = Math.max(LIMITS.jsonCells, Math.floor(source.size / 2));
  if (cells > mostCells) {
    throw new InputError(
      `${source.name} has about ${count(Math.round(rows), 'record')} and ${count(shape.names.length, 'different key')}, which makes more than the ` +
        `${count(mostCells, 'cell')} that a JSON file of its size may have. Leave out the keys that few records have, or make them values.`,
    );
  }
  return Math.ceil(Math.max(source.size / toFit(SHARD_BYTES), rows / toFit(SHARD_ROWS), cells / toFit(SHARD_CELLS)));
}

/** Where each shard starts, then where the last one ends. */
export async function findCuts(
  source: Source,
  layout: Layout,
  shards: number,
  { start, end }: ByteRange = { start: layout.shape.start, end: source.size },
): Promise<number[]> {
  const targets = Array.from({ length: shards - 1 }, (_, i) => start + Math.floor(((i + 1) * (end - start)) / shards));
  const cuts = await mapConcurrently(targets, 16, (target) => cutNear(source, target, layout));
  return rising([start, ...cuts.map((cut) => Math.min(cut, end)), end]);
}

/** Where each shard's last record ended. Undefined for a shard that could not be read. */
export type Ends = readonly (number | undefined)[];

/** Whether every one of these shards ended at its cut, which proves that each next one started at a record. */
export const cutsHold = (cuts: readonly number[], ends: Ends) => ends.every((end, shard) => end === cuts[shard + 1]);

/** Whether reading from the wrong start of `range` soon falls into step with reading from the right one. */
async function fallsIntoStep(source: Source, { dialect }: Layout, range: ByteRange, right: number): Promise<boolean> {
  const bytes = await readAll(source, { start: range.start, end: Math.min(range.end, right + LOOK_BYTES) });
  const [a, b] = [new Scanner(bytes, dialect, false), new Scanner(bytes, dialect, false, right - range.start)];
  try {
    while (a.position !== b.position) (a.position < b.position ? a : b).next();
  } catch (error) {
    if (error instanceof NeedMoreBytes) return false;
    throw error;
  }
  return a.position < bytes.length;
}

/**
 * Moves every cut to the start of a record, in one pass. A shard that started at a wrong cut still found its true end
 * if it fell into step; only otherwise is it scanned again. Once `hasTime` says no, the remaining cuts are guesses.
 */
export async function mendCuts(
  source: Source,
  layout: Layout,
  cuts: readonly number[],
  ends: Ends,
  hasTime = () => true,
): Promise<number[]> {
  const trueEnd = async (start: number, range: ByteRange, found: number | undefined) => {
    if (start >= range.end) return start;
    if (start === range.start && found !== undefined) return found;
    if (!hasTime()) return range.end;
    if (found !== undefined && (await fallsIntoStep(source, layout, range, start))) return found;
    return (await readShard(source, { start, end: range.end }, layout, [])).end;
  };
  const mended = [cuts[0]!];
  for (const [shard, found] of ends.entries()) mended.push(await trueEnd(mended[shard]!, rangeOf(cuts, shard), found));
  return mended;
}

export const rangeOf = (cuts: readonly number[], shard: number): ByteRange => ({
  start: cuts[shard]!,
  end: cuts[shard + 1]!,
});
