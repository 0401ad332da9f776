import { join } from 'node:path';
import { FILES } from '../shared/base/run/files.ts';
import { csvRows } from '../shared/base/table/csv.ts';
import type { Column, ColumnSchema, Table } from '../shared/base/table/table.ts';
import { writeParquet } from '../shared/reading/parquet/write.ts';
import { extendParquet, readParquet } from '../shared/reading/sql/parquet.ts';
import { chartColumns, gatherCharts } from '../shared/reporting/chart-data/gather.ts';
import { namesWithScores } from '../shared/scoring/files/output.ts';
import { decodeModel } from '../shared/scoring/model-file.ts';
import { loadScoring } from '../shared/tasks/load-scoring.ts';
import { writeListingParts } from './common/rows/listings.ts';
import { chartsOf, scoredCsvKey, suitsSpreadsheet } from './common/rows/scored.ts';
import { rowsBefore, withCleaned } from './common/rows/shard-files.ts';
import { load, save } from './common/scratch.ts';
import type { ItemStage, RunContext } from './common/stage.ts';
import { stopwatch } from './common/timings.ts';

async function openModel({ results }: RunContext, name: string) {
  const { task: kind, model } = decodeModel((await results.get(FILES.model(name)))!, FILES.model(name));
  const task = (await loadScoring(kind)).rows!;
  return { name, inputs: task.inputs(model), score: (table: Table) => task.score(model, table) };
}

/** The names in the scored files, where the scores follow `schema`. A column that has a score's name gets a suffix. */
function namedScores(schema: readonly ColumnSchema[], scores: Map<string, Column[]>, onlyParquet: boolean) {
  const columns = [...scores].flatMap(([analysis, own]) =>
    own.map((column) => (scores.size > 1 ? { ...column, name: `${analysis}_${column.name}` } : column)),
  );
  const added = columns.map(({ name }) => name);
  // A reader such as DuckDB takes "Prediction" for "prediction", and would rename the score.
  const alike = new Map(onlyParquet ? added.map((name) => [name.toLowerCase(), name]) : []);
  const names = namesWithScores(
    schema.map(({ name }) => alike.get(name.toLowerCase()) ?? name),
    added,
  );
  return { names, extra: columns.map((column, index) => ({ ...column, name: names[schema.length + index]! })) };
}

/** Adds every saved model's predictions to one cleaned shard, and makes the shard's part of each chart and listing. */
export const score: ItemStage = async (context, shard) => {
  const elapsed = stopwatch();
  const { scratch } = context;
  const [dataset, training] = await Promise.all([load(scratch, 'dataset', 'all'), load(scratch, 'training', 'all')]);
  const schema = dataset.metrics.columns;
  const scoring = dataset.plan.analyses
    .filter((_, index) => 'scores' in training.conclusions[index]! && training.conclusions[index].scores)
    .map(({ name }) => name);
  const charts = chartsOf(dataset, training);
  await writeListingParts(scratch, dataset, shard);
  if (scoring.length + charts.length === 0)
    return save(scratch, 'scored', shard, { seconds: elapsed(), names: [], charts: [] });

  const models = await Promise.all(scoring.map((name) => openModel(context, name)));
  const whole = scoring.length > 0 && suitsSpreadsheet(dataset);
  const needed = new Set([...models.flatMap(({ inputs }) => inputs), ...chartColumns(charts)]);
  const outcome = await withCleaned(context, shard, async (path) => {
    const table = await readParquet(path, schema, whole ? undefined : [...needed]);
    const scores = new Map(models.map((model) => [model.name, model.score(table)]));
    const gathered = gatherCharts(charts, {
      table,
      scores,
      first: rowsBefore(dataset, shard),
      total: dataset.metrics.rows.kept,
      seed: dataset.plan.recipe.seed ?? 1,
    });
    if (scoring.length === 0) return { names: [], charts: gathered };

    const { names, extra } = namedScores(schema, scores, !whole);
    const renamed = <C extends ColumnSchema>(own: readonly C[]) =>
      own.map((column, i) => ({ ...column, name: names[i]! }));
    const { rows } = table;
    const out = join(context.tmp, 'scored.parquet');
    if (whole) {
      const scored = { rows, columns: [...renamed(table.columns), ...extra] };
      await writeParquet(scored, out);
      await scratch.put(scoredCsvKey(shard), [...csvRows(scored)].join(''));
    } else await extendParquet(path, renamed(schema), { rows, columns: extra }, out);
    await context.results.putFile(FILES.scored(shard), out);
    return { names, charts: gathered };
  });
  await save(scratch, 'scored', shard, { seconds: elapsed(), ...outcome });
};
