import { InputError } from '../base/errors.ts';
import { FILES } from '../base/run/files.ts';
import { METRICS_FORMAT, type Metrics } from '../base/run/metrics.ts';
import { getJson, type Store } from '../base/store/store.ts';
import { nearest, quote, quoteList } from '../base/text.ts';
import { decodeModel, type ModelFile } from '../scoring/model-file.ts';
import type { TaskScoring } from '../scoring/task-scoring.ts';
import { folderOf, TASKS } from './list.ts';
import { FORECAST_HINT, loadScoring, openScorer } from './load-scoring.ts';

/** What a task must be able to do for each use. */
const USES = {
  predict: ({ rows }) => rows !== undefined,
  recommend: ({ nearest }) => nearest !== undefined,
  any: ({ rows, nearest }) => (rows ?? nearest) !== undefined,
} satisfies Record<string, (scoring: TaskScoring<unknown>) => boolean>;

const LACKING = {
  predict:
    'no model that scores rows. Train one with --target, or with a classify, regress, cluster or anomaly analysis',
  recommend: 'no model of similar items. Train one with an analysis such as { task: recommend, item: COLUMN }',
  any: 'no model. Train one first',
};

export async function readMetrics(folder: Store, where: string): Promise<Metrics> {
  const metrics = await getJson<Metrics>(folder, FILES.metrics).catch((error) => {
    if (!(error instanceof SyntaxError)) throw error;
    throw new InputError(`${FILES.metrics} in ${where} is damaged or cut short. Copy or fetch the run again.`);
  });
  if (!metrics?.analyses)
    throw new InputError(`${where} holds no finished run, so there is no model yet. Train one first.`);
  if (metrics.format > METRICS_FORMAT)
    throw new InputError(`A newer Stockpot made the run in ${where}. Upgrade Stockpot.`);
  return metrics;
}

/** A run's model: the one named, or else the first that suits `use`. `others` would have suited too. */
export async function findModel(
  folder: Store,
  where: string,
  use: keyof typeof USES,
  name?: string,
): Promise<{ file: ModelFile; others: string[] }> {
  const analyses = new Map(Object.entries((await readMetrics(folder, where)).analyses));
  const finished = [...analyses].filter(([, analysis]) => !('error' in analysis));
  const suitable: string[] = [];
  for (const { names } of TASKS) {
    const own = finished.filter(([, { task }]) => names.includes(task)).map(([key]) => key);
    if (own.length > 0 && USES[use](await loadScoring(names[0]!))) suitable.push(...own);
  }
  // An analysis of a later Stockpot's task is a reason to upgrade, if it may be the one that is meant.
  for (const [key, { task }] of finished) if (name === undefined ? suitable.length === 0 : key === name) folderOf(task);
  const chosen = name ?? suitable[0];
  const forecast = finished.find(([key, { task }]) => task === 'forecast' && key === (chosen ?? key));
  if (forecast && use !== 'recommend')
    throw new InputError(`In ${where}, the analysis ${quote(forecast[0])} ${FORECAST_HINT}.`);
  if (chosen === undefined) throw new InputError(`The run in ${where} has ${LACKING[use]}.`);
  if (!suitable.includes(chosen)) {
    const found = analyses.get(chosen);
    const guess = nearest(chosen, suitable);
    const fault = !found
      ? 'does not exist'
      : 'error' in found
        ? 'failed, so it has no model'
        : `is for ${found.task}, not for this`;
    const fix = guess
      ? `Did you mean ${quote(guess)}?`
      : suitable.length > 0
        ? `Choose from ${quoteList(suitable)}.`
        : `The run has ${LACKING[use]}.`;
    throw new InputError(`In ${where}, the analysis ${quote(chosen)} ${fault}. ${fix}`);
  }
  const bytes = await folder.get(FILES.model(chosen));
  if (!bytes) throw new InputError(`${FILES.model(chosen)} is missing from ${where}. Copy or fetch the run again.`);
  return { file: decodeModel(bytes, `${FILES.model(chosen)} in ${where}`), others: name ? [] : suitable.slice(1) };
}

/** Ready to score rows in Node, where DuckDB derives columns. It loads only for a model that has some. */
export const scorerOf = (file: ModelFile) =>
  openScorer(file, async (...given) => (await import('../reading/sql/expression.ts')).evaluateExpression(...given));
