import { InputError } from '../base/errors.ts';
import { quote } from '../base/text.ts';
import type { ModelFile } from '../scoring/model-file.ts';
import type { Evaluate } from '../scoring/scorer.ts';
import { Scorer } from '../scoring/scorer.ts';
import type { TaskScoring } from '../scoring/task-scoring.ts';
import { folderOf } from './list.ts';

// Nothing that this file reaches may need the training code, DuckDB or Node's modules. A test bundles it to be sure.

export const loadScoring = async (task: string): Promise<TaskScoring<unknown>> =>
  (await import(`./${folderOf(task)}/scoring.ts`)).scoring;

export const FORECAST_HINT =
  'is a forecast, and scores no rows. Its values are in the run\u2019s "forecasts" folder. For later ones, run it again with the newer rows';

/** `evaluate` computes derived columns. */
export async function openScorer(file: ModelFile, evaluate: Evaluate): Promise<Scorer> {
  const { rows, nearest } = await loadScoring(file.task);
  if (rows) return new Scorer(file, rows, evaluate);
  const why = nearest
    ? 'finds similar items and scores no rows. Use "stockpot recommend"'
    : file.task === 'forecast'
      ? FORECAST_HINT
      : 'scores no rows. Choose another';
  throw new InputError(`The analysis ${quote(file.analysis)} ${why}.`);
}
