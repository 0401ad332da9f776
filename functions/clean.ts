import { join } from 'node:path';
import { accountFor } from '../shared/cleaning/account.ts';
import { cleanShard } from '../shared/cleaning/clean-shard.ts';
import { isInputError } from '../shared/errors.ts';
import { writeParquet } from '../shared/parquet/write.ts';
import { columnsToCorrelate, summarise } from '../shared/profile/summary.ts';
import { rangeOf } from '../shared/reader/cuts.ts';
import { readShard } from '../shared/reader/read-shard.ts';
import { FILES } from '../shared/run/files.ts';
import { textOf } from './planning.ts';
import { load, type ShardReport, save, splitItem } from './scratch.ts';
import type { ItemStage, RunContext } from './stage.ts';
import { stopwatch } from './timings.ts';

async function cleanItem(context: RunContext, item: number): Promise<ShardReport> {
  const elapsed = stopwatch();
  const { scratch, results } = context;
  const { round, shard: index } = splitItem(item);
  const plan = await load(scratch, 'plan', round);
  const shard = await readShard(
    await textOf(context, plan),
    rangeOf(plan.cuts, index),
    plan.layout,
    plan.cleaning.wanted,
  );
  const cleaned = await cleanShard(
    shard,
    plan.cleaning,
    plan.deduplicated ? await load(scratch, 'repeats', item) : undefined,
  );
  const { table, rejected, blanked, hashes } = cleaned;

  const path = join(context.tmp, 'cleaned.parquet');
  await writeParquet(table, path);
  await results.putFile(FILES.cleaned(index), path);
  if (rejected.length + blanked.length > 0) await save(scratch, 'set-aside', item, { rejected, blanked });
  return {
    account: accountFor(shard, cleaned),
    summary: summarise(table, columnsToCorrelate(plan.cleaning.output)),
    evidence: plan.provisional ? shard.evidence : [],
    end: shard.end,
    foreignBytes: shard.foreignBytes,
    hashes,
    seconds: elapsed(),
  };
}

/** Turns one shard into typed Parquet, with an account of its rows and statistics that merge. */
export const clean: ItemStage = async (context, item) => {
  const report = await cleanItem(context, item).catch((error) => {
    if (isInputError(error)) return { error: error.message };
    throw error;
  });
  await save(context.scratch, 'shard', item, report);
};
