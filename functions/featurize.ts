import { toFit } from '../shared/base/memory.ts';
import { loadTask } from '../shared/tasks/load-training.ts';
import { gatherRows, shardRanges } from './common/rows/sample.ts';
import { type Dataset, load, type Training } from './common/scratch.ts';
import type { RunContext } from './common/stage.ts';
import { defineStage } from './common/status.ts';
import { addTime, stopwatch } from './common/timings.ts';
import { attempt, BATCHES_PER_ROUND, begin, finishRound, queue } from './common/training/rounds.ts';
import { rowsInTime, trainingTimes } from './common/training/time-limit.ts';

/** With more shards to read than this, for all analyses together, a round of batches gathers the rows. */
const READ_HERE = 32;

function rowsAllowed({ lambda }: RunContext, { plan }: Dataset, maxRows: number): number {
  return Math.min(toFit(maxRows, lambda?.memoryMb), plan.recipe.sample_rows ?? Infinity);
}

/** Gathers each analysis's table, splits its rows, and lists the first trials. */
export const featurize = defineStage('featurize', async (context) => {
  const elapsed = stopwatch();
  const dataset = await load(context.scratch, 'dataset', 'all');
  const { plan, shards, metrics } = dataset;
  const training: Training = {
    batches: [],
    gathering: [],
    conclusions: [],
    timings: dataset.timings,
    times: trainingTimes(plan),
  };
  const here = shards.length === 1 || shards.length * plan.analyses.length <= READ_HERE;
  for (const [index, { spec }] of plan.analyses.entries()) {
    const task = await loadTask(spec.task);
    const wanted = attempt(training, index, spec, () => task.select(spec, metrics.columns, metrics.rows.kept));
    if (!wanted) continue;
    const allowed = rowsAllowed(context, dataset, wanted.maxRows);
    const inTime = rowsInTime(dataset, training, wanted.columns);
    if (inTime < Math.min(allowed, metrics.rows.kept)) training.hurried = [...(training.hurried ?? []), index];
    const selection = { ...wanted, maxRows: Math.min(allowed, inTime) };
    if (here) {
      const table = await gatherRows(context, dataset, selection, { from: 0, to: shards.length });
      await begin(context, dataset, training, index, selection, table);
      continue;
    }
    training.gathering[index] = selection;
    for (const range of shardRanges(dataset, BATCHES_PER_ROUND))
      await queue(context, training, { analysis: index, gather: selection, shards: range });
  }
  const timings = addTime(training.timings, 'featurize', elapsed());
  return finishRound(context, 'featurize', dataset, { ...training, timings }, 0);
});
