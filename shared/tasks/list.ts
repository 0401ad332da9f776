import { InputError } from '../base/errors.ts';
import { quote } from '../base/text.ts';

/** `Spec` only carries the type of the task's recipe keys. */
const task = <Spec extends { task: string }>(folder: string, ...names: Spec['task'][]) => ({
  folder,
  names: names as string[],
  spec: undefined as Spec | undefined,
});

/**
 * Each task's folder, and its names in recipes. The folder has recipe.ts, training.ts, scoring.ts and report.ts, which
 * are found by name so that each loads without the others. A run's default model is of the earliest task that suits.
 */
export const TASKS = [
  task<import('./supervised/recipe.ts').SupervisedSpec>('supervised', 'classify', 'regress', 'predict'),
  task<import('./cluster/recipe.ts').ClusterSpec>('cluster', 'cluster'),
  task<import('./recommend/recipe.ts').RecommendSpec>('recommend', 'recommend'),
  task<import('./forecast/recipe.ts').ForecastSpec>('forecast', 'forecast'),
  task<import('./anomaly/recipe.ts').AnomalySpec>('anomaly', 'anomaly'),
];

export type AnalysisSpec = NonNullable<(typeof TASKS)[number]['spec']> & { silence?: string[] | undefined };

/** A name that is not listed can only come from a stored file. */
export function folderOf(name: string): string {
  const found = TASKS.find(({ names }) => names.includes(name));
  if (!found)
    throw new InputError(
      `This Stockpot does not know the task ${quote(String(name))}. Upgrade Stockpot, or if the file is damaged, copy or fetch it again.`,
    );
  return found.folder;
}
