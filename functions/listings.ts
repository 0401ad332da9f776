import type { Store } from '../shared/store/store.ts';
import { csvLine } from '../shared/table/csv.ts';
import { cleanItems, type Dataset, load } from './scratch.ts';

const HEADERS = { rejected: ['line', 'reason', 'text'], blanked: ['line', 'column', 'reason', 'text'] };

/** rejected.csv or blanked.csv, with each shard's lines renumbered from the top of the file. */
export async function* listing(
  scratch: Store,
  { plan, shards }: Dataset,
  kind: 'rejected' | 'blanked',
): AsyncIterable<string> {
  yield csvLine(HEADERS[kind]);
  for (const [index, item] of cleanItems(plan).entries()) {
    const shard = shards[index]!;
    if (!shard[kind]) continue;
    const entries = (await load(scratch, 'set-aside', item))[kind];
    for (let from = 0; from < entries.length; from += 1000) {
      yield entries
        .slice(from, from + 1000)
        .map((entry) =>
          csvLine([
            String(shard.firstLine + entry.line),
            ...('column' in entry ? [entry.column] : []),
            entry.reason,
            entry.text,
          ]),
        )
        .join('');
    }
  }
}
