import { InputError } from '../errors.ts';
import { LIMITS, sizeText } from '../limits.ts';
import { type ByteRange, readAll, type Source } from '../store/store.ts';
import type { Layout } from './layout.ts';
import { readShard } from './read-shard.ts';
import { scanWindow } from './shape/rows.ts';
import { nextLineStart } from './windows.ts';

export const SHARD_BYTES = 32 << 20;

const LOOK_BYTES = 256 << 10;
const TRIED_LINES = 200;
const CHECKED_RECORDS = 5;

/** Whether the records from here on have the table's width, which they seldom do from inside a quoted cell. */
function startsRecord(bytes: Buffer, at: number, { dialect, shape }: Layout): boolean {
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

/** Where each shard starts, then the file's size. */
export async function findCuts(source: Source, layout: Layout, shards: number): Promise<number[]> {
  const { start } = layout.shape;
  const targets = Array.from(
    { length: shards - 1 },
    (_, i) => start + Math.floor(((i + 1) * (source.size - start)) / shards),
  );
  const cuts = [start];
  for (let i = 0; i < targets.length; i += 16) {
    cuts.push(...(await Promise.all(targets.slice(i, i + 16).map((target) => cutNear(source, target, layout)))));
  }
  return rising([...cuts, source.size]);
}

/**
 * Moves each cut to where the shard before it really ended. A shard that started at a wrong cut proves nothing, so
 * the cut after it stays.
 */
export function mendCuts(cuts: readonly number[], ends: readonly number[]): number[] {
  return rising([
    cuts[0]!,
    ...ends.map((end, shard) => (shard === 0 || ends[shard - 1] === cuts[shard] ? end : cuts[shard + 1]!)),
  ]);
}

/** Cuts that are certain, at the price of scanning the file from its start. */
export async function exactCuts(source: Source, layout: Layout, cuts: readonly number[]): Promise<number[]> {
  const exact = [cuts[0]!];
  for (const cut of cuts.slice(1)) {
    const start = exact.at(-1)!;
    exact.push((await readShard(source, { start, end: Math.max(start, cut) }, layout, [])).end);
  }
  return exact;
}

export const rangeOf = (cuts: readonly number[], shard: number): ByteRange => ({
  start: cuts[shard]!,
  end: cuts[shard + 1]!,
});
