import { VERSION } from '../../../shared/base/package.ts';
import type { AnalysisResult } from '../../../shared/base/run/metrics.ts';
import { findColumn, isStringColumn, type StringColumn } from '../../../shared/base/table/table.ts';
import { countLevels } from '../../../shared/learning/features/encoders/category.ts';
import type { PreparationSpec } from '../../../shared/learning/features/spec.ts';
import { isFreeText } from '../../../shared/learning/features/text-columns.ts';
import type { Analysis, Outcome } from '../../../shared/learning/training.ts';
import { neededFor } from '../../../shared/reading/cleaning/needed.ts';
import { lacksNames } from '../../../shared/reading/reader/layout.ts';
import { MODEL_FORMAT, type ModelFile } from '../../../shared/scoring/model-file.ts';
import { markTraining } from '../../../shared/scoring/seen-rows.ts';
import type { AnalysisSpec } from '../../../shared/tasks/list.ts';
import type { Dataset } from '../scratch.ts';

const MAX_LEVELS = 20_000;

function countSingles({ codes, levels }: StringColumn): number {
  return countLevels(codes, levels.length).filter((rows) => rows === 1).length;
}

/** Wraps a task's model with the reading and deriving that its `inputs` need, and nothing else of the plan. */
export function modelFile(
  { plan, metrics }: Dataset,
  analysis: Analysis<AnalysisSpec>,
  { model, target: predicted }: Outcome<AnalysisResult, unknown>,
  inputs: string[],
): ModelFile {
  const { name, spec, table } = analysis;
  const target = predicted?.name;
  const used = new Set(target === undefined ? inputs : [...inputs, target]);
  const { sources, derive } = neededFor(used, plan.cleaning.derive);
  const { names, minCells } = plan.layout.shape;
  const free = new Set(
    table.columns
      .filter((each) => each.name !== target && isFreeText(each, spec as PreparationSpec))
      .map((each) => each.name),
  );
  const levelsOf = (column: string) => {
    const trained = table.columns.find((each) => each.name === column);
    const whole = trained && isStringColumn(trained) && !derive.some((derivation) => derivation.name === column);
    if (whole && trained.levels.length <= MAX_LEVELS) return { levels: trained.levels, singles: countSingles(trained) };
    return { levels: metrics.columns.find((profile) => profile.name === column)?.top?.map(({ value }) => value) };
  };
  return {
    format: MODEL_FORMAT,
    stockpot: VERSION,
    analysis: name,
    task: spec.task,
    target,
    target_order: predicted?.order,
    read: plan.recipe.read ?? {},
    positions: lacksNames(plan.layout) ? names.slice(0, minCells) : undefined,
    sources: plan.cleaning.wanted
      .filter(({ format }) => sources.has(format.name))
      .map(({ position, format }) => ({
        name: names[position]!,
        format,
        ...(format.type === 'category' && !free.has(format.name) && levelsOf(format.name)),
      })),
    derive,
    statistics: {
      rows: metrics.rows.kept,
      columns: metrics.columns
        .filter((column) => used.has(column.name))
        .map((column) => (free.has(column.name) ? { ...column, top: undefined } : column)),
    },
    marks:
      target === undefined
        ? undefined
        : markTraining({
            rows: table.rows,
            columns: [...inputs, target].map((column) => findColumn(table.columns, column)),
          }),
    model,
  };
}
