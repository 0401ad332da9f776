import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { FolderStore, fileSource } from '../../shared/base/store/folder-store.ts';
import { tempFile, tempFolder } from './run.ts';

const ALONE = { clean: 'merge', train: 'evaluate', score: 'publish', apply: 'collect' };
const stageOf = async (name) =>
  (name === 'merge' ? await import('../../functions/merge/merge.ts') : await import(`../../functions/${name}.ts`))[
    name
  ];

/**
 * Runs the stages from `first` on, over folders, as the state machine would. `more` adds to each one's context, and
 * may be a function of the stage's name. Gives every step, and a reader of the run folder.
 */
export async function runStages(first, content, { recipe, more = {} } = {}) {
  const [input, folder] = [tempFile(content), tempFolder()];
  const shared = {
    info: { run: 'r', dataset: 'd', file: 'new.csv', startedAt: '2024-01-01T00:00:00Z' },
    input: () => fileSource(input, 'new.csv'),
    recipe: async () => recipe && fileSource(tempFile(recipe, 'recipe.yaml')),
    results: new FolderStore(folder),
    scratch: new FolderStore(tempFolder()),
    tmp: tempFolder(),
  };
  const call = async (name, argument) =>
    (await stageOf(name))({ ...shared, ...(typeof more === 'function' ? more(name) : more) }, argument);
  const steps = [await call(first)];
  for (let step = steps[0]; step.next !== 'done' && step.next !== 'failed'; steps.push(step)) {
    for (const item of step.items ?? []) await call(step.next, item);
    step = await call(ALONE[step.next] ?? step.next, step);
  }
  const text = (key) => readFileSync(join(folder, key), 'utf8');
  return {
    steps,
    error: steps.at(-1).error?.message,
    /** How many items each round of this stage ran. */
    rounds: (name) => steps.filter(({ next }) => next === name).map(({ items }) => items.length),
    text,
    json: (key) => JSON.parse(text(key)),
  };
}

/** Changes `LIMITS` or `THRESHOLDS` for one test, so that a small file can pass them. */
export function lower(limits, values) {
  const before = Object.fromEntries(Object.keys(values).map((key) => [key, limits[key]]));
  Object.assign(limits, values);
  onTestFinished(() => void Object.assign(limits, before));
}
