import { createHash } from 'node:crypto';
import { THRESHOLDS } from '../../../shared/base/limits.ts';
import { type ByteRange, readAll, type Source } from '../../../shared/base/store/store.ts';
import { rangeOf } from '../../../shared/reading/reader/cuts.ts';
import type { Plan } from '../scratch.ts';
import type { RunContext } from '../stage.ts';

// The upload is hashed by the shards as they are cleaned, so that nothing waits for a pass of its own.

const isHashed = ({ input }: Plan) => input.sha256 !== undefined || input.sha256_of_blocks !== undefined;

/** SHA-256 cannot start in the middle, so on AWS a large file is hashed in blocks. A packed one is never that large. */
const inBlocks = ({ lambda }: RunContext, { text, input }: Plan) =>
  lambda !== undefined && text === undefined && input.bytes > THRESHOLDS.wholeHashBytes;

/** The blocks that start in a shard. The first shard also has the lines above the table. */
function blocksOf({ cuts, input }: Plan, shard: number): ByteRange[] {
  const { start, end } = rangeOf(cuts, shard);
  const size = THRESHOLDS.hashBlockBytes;
  const blocks: ByteRange[] = [];
  for (let at = shard === 0 ? 0 : Math.ceil(start / size) * size; at < end; at += size)
    blocks.push({ start: at, end: Math.min(at + size, input.bytes) });
  return blocks;
}

/** The bytes of the text that a shard reads, for its rows and for its part of the checksum. */
export function bytesOfShard(context: RunContext, plan: Plan, shard: number): ByteRange {
  const { start, end } = rangeOf(plan.cuts, shard);
  const last = inBlocks(context, plan) ? blocksOf(plan, shard).at(-1) : undefined;
  return { start: shard === 0 ? 0 : start, end: last?.end ?? end };
}

async function digest(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest('hex');
}

/** Small enough to be hashed from the processor's cache. */
const PIECE_BYTES = 1 << 20;

/** All of a source. Each piece is good only until the next. */
async function* piecesOf(source: Source): AsyncIterable<Uint8Array> {
  if (!source.readInto) return yield* source.read();
  const room = new ArrayBuffer(Math.min(PIECE_BYTES, source.size));
  for (let start = 0; start < source.size; start += PIECE_BYTES)
    yield await readAll(source, { start, end: start + PIECE_BYTES }, () => room);
}

/** A shard's part of the checksum: the digests of its blocks, or for the first shard that of the whole upload. */
export async function hashShard(context: RunContext, plan: Plan, shard: number, text: Source): Promise<string[]> {
  if (isHashed(plan)) return [];
  if (inBlocks(context, plan)) return Promise.all(blocksOf(plan, shard).map((block) => digest(text.read(block))));
  if (shard > 0) return [];
  // A lone shard has all of the upload in hand.
  const held = plan.text === undefined && plan.cuts.length === 2;
  return [await digest(held ? text.read() : piecesOf(await context.input()))];
}

/** The plan with its checksum, from the digests of all shards in order. */
export async function withChecksum(context: RunContext, plan: Plan, digests: readonly string[]): Promise<Plan> {
  if (isHashed(plan)) return plan;
  if (!inBlocks(context, plan)) return { ...plan, input: { ...plan.input, sha256: digests[0]! } };
  const sha256 = await digest(digests.map((hex) => Buffer.from(hex, 'hex')));
  return { ...plan, input: { ...plan.input, sha256_of_blocks: { block_bytes: THRESHOLDS.hashBlockBytes, sha256 } } };
}
