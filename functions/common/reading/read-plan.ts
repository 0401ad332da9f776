import { isDeepStrictEqual } from 'node:util';
import { isInputError } from '../../../shared/base/errors.ts';
import { THRESHOLDS } from '../../../shared/base/limits.ts';
import { recipeError } from '../../../shared/base/recipe-error.ts';
import type { Source } from '../../../shared/base/store/store.ts';
import { unknownColumn } from '../../../shared/base/text.ts';
import { planCleaning } from '../../../shared/reading/cleaning/cleaning-plan.ts';
import { markComputed } from '../../../shared/reading/cleaning/computed.ts';
import { countShards, findCuts } from '../../../shared/reading/reader/cuts.ts';
import { noFindings } from '../../../shared/reading/reader/findings.ts';
import { inferFormats, type SampledColumn } from '../../../shared/reading/reader/infer/infer-formats.ts';
import type { SeenKeys } from '../../../shared/reading/reader/json/keys.ts';
import { allKeys, objectsShape } from '../../../shared/reading/reader/json/layout.ts';
import { detectLayout, jsonLayout, type Layout } from '../../../shared/reading/reader/layout.ts';
import type { Text } from '../../../shared/reading/reader/open-text.ts';
import { openText } from '../../../shared/reading/reader/open-text.ts';
import { sampleColumns } from '../../../shared/reading/reader/sample.ts';
import { readWindows } from '../../../shared/reading/reader/windows.ts';
import { listAnalyses } from '../../../shared/recipe/analyses.ts';
import { checkCharts } from '../../../shared/recipe/check-charts.ts';
import type { Recipe } from '../../../shared/recipe/recipe.ts';
import { type Plan, save } from '../scratch.ts';
import { newItems, spoolOf, textOf } from '../shards.ts';
import type { RunContext, Step } from '../stage.ts';

/** The part of a plan that follows from the columns' cells. */
export async function planColumns(
  { info }: RunContext,
  recipe: Recipe,
  { shape, dialect }: Layout,
  sample: SampledColumn[],
) {
  const columns = inferFormats(markComputed(sample, recipe), dialect.delimiter);
  const all = columns
    .map(({ format }, position) => ({ position, format }))
    .filter(({ position }) => !shape.dropFirst || position !== (shape.firstColumn ?? 0));
  const isEmpty = (position: number) => [...sample[position]!.tally.keys()].every((cell) => cell.trim() === '');
  const padding = new Set(shape.unnamed.filter(isEmpty));
  const visible = all.filter(({ position }) => !padding.has(position));
  const cleaning = await planCleaning(
    recipe,
    visible,
    all.filter(({ position }) => padding.has(position)),
  );
  const names = cleaning.output.map(({ name }) => name);
  const analyses = await listAnalyses(recipe, info, names, info.file);
  await checkCharts(recipe, cleaning.output, analyses);
  return { columns, cleaning, analyses };
}

type Base = Pick<Plan, 'round' | 'recipe'>;

/** The part of a plan that follows from the layout. It has at least `fewest` shards, as each has left a file. */
async function planLayout(context: RunContext, text: Text, layout: Layout, { round, recipe }: Base, fewest = 1) {
  const { read = {} } = recipe;
  const unknown = Object.keys(read.columns ?? {}).find((name) => !layout.shape.names.includes(name));
  if (unknown !== undefined)
    throw recipeError(recipe, ['read', 'columns', unknown], unknownColumn(unknown, layout.shape.names));

  const shards = Math.max(fewest, context.shards ?? countShards(text, layout));
  const sample = sampleColumns(text, layout, read);
  const provisional = !text.windows[0]!.last;
  const marked = sample.map((column) => ({ ...column, partial: provisional }));
  const planned = await planColumns(context, recipe, layout, marked);
  const cuts = await findCuts(text.source, layout, shards);
  if (provisional) await save(context.scratch, 'sample', round, sample);
  return { round, recipe, ...planned, text: text.key, kept: undefined, layout, cuts, provisional };
}

const layoutOfKeys = (keys: SeenKeys, file: string, { read = {} }: Recipe) =>
  jsonLayout(objectsShape(keys, file), read);

/** Works out how to read the upload. `foreignBytes` are lines that an earlier round found not to be UTF-8. */
export async function planFile(
  context: RunContext,
  upload: Source,
  base: Base,
  earlier?: { shards: number; foreignBytes: Uint8Array },
) {
  const { read = {} } = base.recipe;
  const findings = noFindings();
  const text = await openText(upload, read, spoolOf(context, base.round), findings, earlier?.foreignBytes);
  const layout = detectLayout(text, read, findings);
  const planned = await planLayout(context, text, layout, base, earlier?.shards).catch(async (error) => {
    // The recipe may name a key that is too rare for the sample.
    const sampled = layout.json?.paths && !text.windows[0]!.last && text.source.size <= THRESHOLDS.keyPassBytes;
    if (!sampled || !isInputError(error)) throw error;
    const fuller = layoutOfKeys(await allKeys(text.source), upload.name, base.recipe);
    return planLayout(context, text, fuller, base, earlier?.shards);
  });
  return { ...planned, findings };
}

/** The next round's plan, if the keys of all JSON objects give other columns than the plan has. */
export async function planForKeys(context: RunContext, plan: Plan, keys: SeenKeys): Promise<Plan | undefined> {
  const layout = layoutOfKeys(keys, context.info.file, plan.recipe);
  if (isDeepStrictEqual(layout.json, plan.layout.json)) return undefined;
  const source = await textOf(context, plan);
  const text = { source, key: plan.text, windows: await readWindows(source) };
  const base = { round: plan.round + 1, recipe: plan.recipe };
  return { ...plan, ...(await planLayout(context, text, layout, base, plan.cuts.length - 1)) };
}

export async function startRound({ scratch }: RunContext, plan: Plan): Promise<Step> {
  await save(scratch, 'plan', plan.round, plan);
  return { next: 'clean', items: newItems(plan) };
}
