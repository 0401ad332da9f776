import { join } from 'node:path';
import { columnsToCorrelate, summarise } from '../shared/base/profile/summary.ts';
import { type Allocate, withRecycledMemory } from '../shared/base/recycler.ts';
import { FILES } from '../shared/base/run/files.ts';
import { holding } from '../shared/base/store/store.ts';
import { accountFor } from '../shared/reading/cleaning/account.ts';
import { cleanShard } from '../shared/reading/cleaning/clean-shard.ts';
import { writeParquet } from '../shared/reading/parquet/write.ts';
import { rangeOf } from '../shared/reading/reader/cuts.ts';
import { readShard } from '../shared/reading/reader/read-shard.ts';
import { bytesOfShard, hashShard } from './common/reading/checksum.ts';
import { seeksRepeats } from './common/reading/duplicates.ts';
import { load, type ShardReport, save } from './common/scratch.ts';
import { splitItem, textOf } from './common/shards.ts';
import type { ItemStage, RunContext } from './common/stage.ts';
import { orInputError } from './common/status.ts';
import { stopwatch } from './common/timings.ts';

async function cleanItem(context: RunContext, item: number, allocate: Allocate): Promise<ShardReport> {
  const elapsed = stopwatch();
  const { scratch, results } = context;
  const { round, shard: index } = splitItem(item);
  const plan = await load(scratch, 'plan', round);
  const text = await holding(await textOf(context, plan), bytesOfShard(context, plan, index), allocate);
  const shard = await readShard(text, rangeOf(plan.cuts, index), plan.layout, plan.cleaning.wanted, allocate);
  const cleaned = await cleanShard(
    shard,
    plan.cleaning,
    plan.deduplicated ? await load(scratch, 'repeats', index) : undefined,
  );
  const { table, rejected, blanked, hashes, lines } = cleaned;

  const path = join(context.tmp, 'cleaned.parquet');
  await writeParquet(table, path);
  await results.putFile(FILES.cleaned(index), path);
  if (rejected.length + blanked.length > 0) await save(scratch, 'set-aside', item, { rejected, blanked });
  if (seeksRepeats(plan)) await save(scratch, 'hashes', item, hashes!);
  const skipsLines = table.rows > 0 && lines.at(-1) !== table.rows - 1;
  if (skipsLines) await save(scratch, 'lines', item, lines.slice());
  return {
    skipsLines,
    account: accountFor(shard, cleaned),
    summary: summarise(table, columnsToCorrelate(plan.cleaning.output)),
    evidence: plan.provisional ? shard.evidence : [],
    end: shard.end,
    foreignBytes: shard.foreignBytes,
    keys: shard.keys,
    digests: await hashShard(context, plan, index, text),
    seconds: elapsed(),
  };
}

/** Turns one shard into typed Parquet, with an account of its rows and statistics that merge. */
export const clean: ItemStage = async (context, item) =>
  save(
    context.scratch,
    'shard',
    item,
    await orInputError(withRecycledMemory((allocate) => cleanItem(context, item, allocate))),
  );
