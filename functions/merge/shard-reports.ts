import { InputError } from '../../shared/base/errors.ts';
import { mergeSummaries } from '../../shared/base/profile/summary.ts';
import type { Store } from '../../shared/base/store/store.ts';
import { appendAccount, openAccount } from '../../shared/reading/cleaning/account.ts';
import { cutsHold } from '../../shared/reading/reader/cuts.ts';
import { mergeKeys } from '../../shared/reading/reader/json/keys.ts';
import { checkKeys } from '../../shared/reading/reader/json/layout.ts';
import { mergeEvidence } from '../../shared/reading/reader/revise.ts';
import type { Merging } from '../common/scratch.ts';
import { loadEach, type Plan, type ShardReport } from '../common/scratch.ts';
import { shardItems, splitItem } from '../common/shards.ts';
import { addTime } from '../common/timings.ts';

/** Enough to tell the code page. */
const FOREIGN_SHARDS = 16;

export function startMerging({ layout, timings }: Plan): Merging {
  return {
    ends: [],
    account: openAccount(layout.shape.linesAbove),
    shards: [],
    foreignBytes: [],
    digests: [],
    timings,
  };
}

function addReport(into: Merging, report: ShardReport, provisional: boolean): void {
  const { kept, rejected, blanked } = report.account;
  const firstLine = into.account.lines + 1;
  into.shards.push({
    rows: kept,
    firstLine,
    rejected: rejected.size > 0,
    blanked: blanked.size > 0,
    skipsLines: report.skipsLines,
  });
  appendAccount(into.account, report.account);
  into.summary = into.summary ? mergeSummaries([into.summary, report.summary]) : report.summary;
  if (provisional) {
    for (const [column, evidence] of into.evidence?.entries() ?? []) mergeEvidence(evidence, report.evidence[column]!);
    into.evidence ??= report.evidence;
  }
  if (report.foreignBytes && into.foreignBytes.length < FOREIGN_SHARDS) into.foreignBytes.push(report.foreignBytes);
  if (report.keys) into.keys = mergeKeys(into.keys ?? new Map(), report.keys);
  into.digests.push(...report.digests);
}

/** Adds the reports that `into` lacks, in order and at least one. False if `hasTime` ended it before the last. */
export async function mergeReports(
  scratch: Store,
  plan: Plan,
  into: Merging,
  hasTime: () => boolean,
): Promise<boolean> {
  const items = shardItems(plan);
  const seconds: number[] = [];
  for await (const report of loadEach(scratch, 'shard', items.slice(into.ends.length))) {
    if ('error' in report) {
      // After a wrong cut, the error may be an effect of it. Mend the cuts first.
      if (cutsHold(plan.cuts, into.ends)) throw new InputError(report.error);
      into.ends.push(undefined);
    } else {
      if (splitItem(items[into.ends.length]!).round === plan.round) seconds.push(report.seconds);
      addReport(into, report, plan.provisional);
      if (into.keys) checkKeys(into.keys, plan.input.file);
      into.ends.push(report.end);
    }
    if (!hasTime()) break;
  }
  into.timings = addTime(into.timings, 'clean', ...seconds);
  return into.ends.length === items.length;
}
