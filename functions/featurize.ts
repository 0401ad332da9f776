import type { Selection } from '../shared/analyses/task.ts';
import { loadTask } from '../shared/analyses/tasks.ts';
import { deriveSeed, Random } from '../shared/random.ts';
import { readParquet } from '../shared/sql/parquet.ts';
import { findColumn, type Table, takeRows } from '../shared/table/table.ts';
import { TableBuilder } from '../shared/table/table-builder.ts';
import { withCleaned } from './cleaned.ts';
import { advance, attempt, finishRound } from './rounds.ts';
import { type Dataset, load, save, type Training } from './scratch.ts';
import type { RunContext } from './stage.ts';
import { defineStage } from './status.ts';
import { addTime, stopwatch } from './timings.ts';

/** The selected columns of every row, or of a seeded sample drawn from all shards. */
async function gatherTable(
  context: RunContext,
  { metrics, shards }: Dataset,
  selection: Selection,
  seed: number,
): Promise<Table> {
  const { kept } = metrics.rows;
  const picked =
    kept > selection.maxRows ? new Random(deriveSeed(seed, 'sample')).sample(kept, selection.maxRows) : undefined;
  const builder = new TableBuilder(
    selection.columns.map((name) => findColumn(metrics.columns, name)),
    picked?.length ?? kept,
  );
  let [first, next] = [0, 0];
  for (const [shard, { rows }] of shards.entries()) {
    const part = await withCleaned(context, shard, (path) => readParquet(path, metrics.columns, selection.columns));
    const from = next;
    while (picked && next < picked.length && picked[next]! < first + rows) next++;
    builder.append(
      picked
        ? takeRows(
            part,
            picked.slice(from, next).map((row) => row - first),
          )
        : part,
    );
    first += rows;
  }
  return builder.finish();
}

/** Gathers each analysis's table, splits its rows, and lists the first trials. */
export const featurize = defineStage('featurize', async (context) => {
  const elapsed = stopwatch();
  const dataset = await load(context.scratch, 'dataset', 'all');
  const { columns, rows } = dataset.metrics;
  const seed = dataset.plan.recipe.seed ?? 1;
  const training: Training = { batches: [], conclusions: [], timings: dataset.timings };
  for (const [index, { name, spec }] of dataset.plan.analyses.entries()) {
    const task = await loadTask(spec.task);
    const selection = attempt(training, index, spec, () => task.select(spec, columns, rows.kept));
    if (!selection) continue;
    const analysis = {
      name,
      spec,
      seed,
      table: await gatherTable(context, dataset, selection, seed),
      totalRows: rows.kept,
    };
    const frame = attempt(training, index, spec, () => ({
      analysis,
      setup: task.setUp(analysis),
      leftOut: selection.leftOut,
    }));
    if (!frame) continue;
    await save(context.scratch, 'frame', index, frame);
    await advance(context, dataset, training, index, frame, []);
  }
  return finishRound(
    context,
    'featurize',
    dataset,
    { ...training, timings: addTime(training.timings, 'featurize', elapsed()) },
    0,
  );
});
