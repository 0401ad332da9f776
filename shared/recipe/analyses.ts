import { InputError } from '../base/errors.ts';
import { recipeError } from '../base/recipe-error.ts';
import type { Questions } from '../base/run/status.ts';
import { quote, unknownColumn } from '../base/text.ts';
import { parseBoolean } from '../reading/reader/values/boolean.ts';
import { readHorizon } from '../tasks/forecast/limits.ts';
import type { AnalysisSpec } from '../tasks/list.ts';
import { loadTaskRecipe } from '../tasks/load-recipe.ts';
import type { Recipe } from './recipe.ts';

export interface NamedAnalysis {
  name: string;
  spec: AnalysisSpec;
  /** Nobody asked for it, so a table that does not suit it still gets its profile. */
  optional?: boolean;
}

/** The analyses that flags or metadata ask for, less those that the recipe has already. */
function askedAnalyses(
  questions: Questions,
  listed: readonly AnalysisSpec[],
  columns: string[],
  file: string,
): NamedAnalysis[] {
  const columnOf = (given: string | undefined, role: string) => {
    const column = given?.normalize('NFC');
    if (column === undefined || columns.includes(column)) return column;
    throw new InputError(`${role} is not in ${file}: ${unknownColumn(column, columns)}`);
  };
  const [target, forecast] = [
    columnOf(questions.target, 'The target'),
    columnOf(questions.forecast, 'The column to forecast'),
  ];
  const lacks = (column: string | undefined, inTime: boolean): column is string =>
    column !== undefined &&
    !listed.some((spec) => 'target' in spec && spec.target === column && (spec.task === 'forecast') === inTime);
  const asked: NamedAnalysis[] = [];
  if (lacks(target, false)) asked.push({ name: 'prediction', spec: { task: 'predict', target } });
  if (lacks(forecast, true)) asked.push({ name: 'forecast', spec: { task: 'forecast', target: forecast } });
  if (wantsAnomalies(questions) && !listed.some(({ task }) => task === 'anomaly'))
    asked.push({ name: 'anomalies', spec: { task: 'anomaly' } });
  return asked;
}

function wantsAnomalies({ anomalies = 'false' }: Questions): boolean {
  const wanted = parseBoolean(anomalies.trim());
  if (wanted === undefined)
    throw new InputError(`The metadata "anomalies" is ${quote(anomalies)}, but must be true or false.`);
  return wanted === 1;
}

function withHorizon(analyses: NamedAnalysis[], given: string | undefined): NamedAnalysis[] {
  const horizon = readHorizon(given, 'The metadata "horizon"');
  if (horizon === undefined) return analyses;
  if (!analyses.some(({ spec }) => spec.task === 'forecast'))
    throw new InputError('A horizon was given, but nothing is to be forecast. Name the column with --forecast.');
  return analyses.map(({ name, spec }) => ({ name, spec: spec.task === 'forecast' ? { ...spec, horizon } : spec }));
}

/** The run's analyses, checked against the cleaned table's columns. */
export async function listAnalyses(
  recipe: Recipe,
  questions: Questions,
  columns: string[],
  file: string,
): Promise<NamedAnalysis[]> {
  const listed = Object.entries(recipe.analyses ?? {}).map(([name, spec]) => ({ name, spec }));
  for (const { name, spec } of listed) {
    const { references } = await loadTaskRecipe(spec.task);
    const unknown = references(spec).find((reference) => !columns.includes(reference.name));
    if (unknown) throw recipeError(recipe, ['analyses', name, ...unknown.path], unknownColumn(unknown.name, columns));
  }
  const asked = askedAnalyses(questions, Object.values(recipe.analyses ?? {}), columns, file);
  const taken = listed.find(({ name }) => asked.some((other) => other.name === name.toLowerCase()));
  if (taken) {
    const what = taken.name.toLowerCase() === 'prediction' ? 'target' : 'question';
    throw recipeError(
      recipe,
      ['analyses', taken.name],
      `a separate ${what} needs this name. Rename the analysis, or give no ${what}.`,
    );
  }
  const all = withHorizon([...asked, ...listed], questions.horizon);
  return all.length > 0 || recipe.analyses ? all : [{ name: 'clusters', spec: { task: 'cluster' }, optional: true }];
}
