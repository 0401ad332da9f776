import { join } from 'node:path';
import { loadTask } from '../shared/analyses/tasks.ts';
import { uniqueNames } from '../shared/reader/shape/names.ts';
import { FILES } from '../shared/run/files.ts';
import { decodeModel } from '../shared/run/model-file.ts';
import { extendParquet, readParquet } from '../shared/sql/parquet.ts';
import { csvRows } from '../shared/table/csv.ts';
import type { Column, Table } from '../shared/table/table.ts';
import { withCleaned } from './cleaned.ts';
import { type Dataset, load, save } from './scratch.ts';
import type { ItemStage, RunContext } from './stage.ts';
import { stopwatch } from './timings.ts';

/** A table up to this size is also written as CSV, for a spreadsheet. */
const CSV_CELLS = 3_000_000;

export const suitsSpreadsheet = ({ metrics }: Dataset) =>
  metrics.rows.kept * metrics.columns.length <= CSV_CELLS && metrics.rows.kept < 1_000_000;
export const scoredCsvKey = (shard: number) => `scored-csv/${shard}`;

async function scoreColumns(
  { results }: RunContext,
  analyses: string[],
  read: (inputs: string[]) => Promise<Table>,
): Promise<Column[]> {
  const columns: Column[] = [];
  for (const name of analyses) {
    const { task: kind, model } = decodeModel((await results.get(FILES.model(name)))!, FILES.model(name));
    const task = await loadTask(kind);
    const scores = task.score(model, await read(task.inputs(model)));
    columns.push(
      ...scores.map((column) => (analyses.length > 1 ? { ...column, name: `${name}_${column.name}` } : column)),
    );
  }
  return columns;
}

/** Adds every saved model's predictions to one cleaned shard. */
export const score: ItemStage = async (context, shard) => {
  const elapsed = stopwatch();
  const { scratch } = context;
  const [dataset, { conclusions }] = await Promise.all([
    load(scratch, 'dataset', 'all'),
    load(scratch, 'training', 'all'),
  ]);
  const schema = dataset.metrics.columns;
  const scoring = dataset.plan.analyses.filter(
    (_, index) => 'scores' in conclusions[index]! && conclusions[index].scores,
  );
  let names: string[] = [];
  if (scoring.length > 0) {
    await withCleaned(context, shard, async (path) => {
      const whole = suitsSpreadsheet(dataset) ? await readParquet(path, schema) : undefined;
      const scores = await scoreColumns(
        context,
        scoring.map(({ name }) => name),
        async (inputs) => whole ?? readParquet(path, schema, inputs),
      );
      names = uniqueNames([...schema, ...scores].map(({ name }) => name));
      const extra = scores.map((column, index) => ({ ...column, name: names[schema.length + index]! }));
      const { rows } = dataset.shards[shard]!;
      const out = join(context.tmp, 'scored.parquet');
      await extendParquet(path, schema, { rows, columns: extra }, out);
      await context.results.putFile(FILES.scored(shard), out);
      if (whole)
        await scratch.put(scoredCsvKey(shard), [...csvRows({ rows, columns: [...whole.columns, ...extra] })].join(''));
    });
  }
  await save(scratch, 'scored', shard, { seconds: elapsed(), names });
};
