import { describeColumns, summarise } from '../../shared/base/profile/summary.ts';
import { Random } from '../../shared/base/random.ts';
import { findColumn, takeRows } from '../../shared/base/table/table.ts';
import { training as task } from '../../shared/tasks/supervised/training.ts';

/** The rows from one to another, with their categories numbered in another order, as a shard's are. */
function shardOf(table, from, to) {
  const { rows, columns } = takeRows(
    table,
    Uint32Array.from({ length: to - from }, (_, at) => from + at),
  );
  const reversed = ({ codes, levels }) => ({
    levels: levels.toReversed(),
    codes: codes.map((code) => (code < 0 ? -1 : levels.length - 1 - code)),
  });
  return { rows, columns: columns.map((column) => (column.codes ? { ...column, ...reversed(column) } : column)) };
}

/**
 * Drives a prediction as the stages do when a function holds a `sample` of the table as it is, and `bytes` of it in
 * bins. `around(trial, run)` can watch a trial, repeat it or make it fail.
 */
export async function runSampled(spec, whole, options) {
  const { sample, bytes = 1e9, shards = 5, rows = whole.rows, effort, around = (_, run) => run() } = options;
  const selection = task.select(spec, describeColumns(summarise(whole, [])), whole.rows);
  const all = { rows: whole.rows, columns: selection.columns.map((name) => findColumn(whole.columns, name)) };
  const sampled = new Random(7).sample(all.rows, sample);
  const edge = (shard) => Math.floor((shard * all.rows) / shards);
  const sizes = Array.from({ length: shards }, (_, shard) => edge(shard + 1) - edge(shard));
  const rest = sample < rows ? { shards: sizes, sampled, rows, bytes } : undefined;
  const table = takeRows(all, sampled);
  const analysis = { name: 'test', spec, seed: 1, effort, table, aside: selection.aside, totalRows: all.rows, rest };
  const records = new Map();
  const shelf = {
    put: async (name, record) => void records.set(name, structuredClone(record)),
    get: async (name) => structuredClone(records.get(name)),
    shard: async (shard) => shardOf(all, edge(shard), edge(shard + 1)),
    line: async (shard, row) => edge(shard) + row + 2,
  };
  const setup = structuredClone(task.setUp(analysis));
  const finished = [];
  for (let trials = task.next(analysis, setup, []); trials.length > 0; trials = task.next(analysis, setup, finished)) {
    for (const trial of trials) {
      const run = () =>
        task.shelving.needsShelf(trial)
          ? task.shelving.run(analysis, setup, trial, shelf)
          : task.run(analysis, setup, trial);
      try {
        finished.push(structuredClone({ trial, result: await around(trial, run) }));
      } catch (error) {
        finished.push({ trial, error: error.message, ...(error.name === 'InputError' && { badInput: true }) });
      }
    }
  }
  return { ...structuredClone(task.conclude(analysis, setup, finished)), analysis, setup, finished, records };
}
