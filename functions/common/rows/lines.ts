import type { Selection } from '../../../shared/learning/training.ts';
import type { Dataset } from '../scratch.ts';
import { load, loadEach } from '../scratch.ts';
import { shardItems } from '../shards.ts';
import type { RunContext } from '../stage.ts';
import { sampleOf } from './sample.ts';

/** The line of the file on which each of an analysis's rows starts. */
export async function linesOf({ scratch }: RunContext, dataset: Dataset, selection: Selection): Promise<Float64Array> {
  const { shards, plan, metrics } = dataset;
  const sample = sampleOf(dataset, selection);
  const lines = new Float64Array(sample?.length ?? metrics.rows.kept);
  const uneven = shardItems(plan).filter((_, shard) => shards[shard]!.skipsLines);
  const listed = loadEach(scratch, 'lines', uneven)[Symbol.asyncIterator]();
  let [first, next] = [0, 0];
  for (const { rows, firstLine, skipsLines } of shards) {
    const own: Int32Array | undefined = skipsLines ? (await listed.next()).value : undefined;
    for (; next < lines.length && (sample?.[next] ?? next) < first + rows; next++) {
      const row = (sample?.[next] ?? next) - first;
      lines[next] = firstLine + (own?.[row] ?? row);
    }
    first += rows;
  }
  return lines;
}

/** The line on which one cleaned row of a shard starts. */
export async function lineInShard({ scratch }: RunContext, { shards, plan }: Dataset, shard: number, row: number) {
  const { firstLine, skipsLines } = shards[shard]!;
  return firstLine + (skipsLines ? (await load(scratch, 'lines', shardItems(plan)[shard]!))[row]! : row);
}
