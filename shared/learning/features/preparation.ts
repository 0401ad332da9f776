import type { Feature } from '../../base/statistics.ts';
import { findColumn, type Table } from '../../base/table/table.ts';
import type { Matrix } from '../learners/learner.ts';
import type { TextModel } from '../text/model.ts';
import { readSource, type Source } from './source.ts';
import { cap } from './steps/cap.ts';
import { impute } from './steps/impute.ts';
import { scale } from './steps/scale.ts';
import type { Step } from './steps/step.ts';

/** In the order in which they run. */
const STEPS = { cap, impute, scale };

type FittedSteps = { [Name in keyof typeof STEPS]?: Parameters<(typeof STEPS)[Name]['apply']>[1] };
export const STEP_LIST = Object.entries(STEPS) as [keyof FittedSteps, Step<object>][];

export interface PreparedFeature extends FittedSteps {
  name: string;
  /** The table's column that it comes from. */
  column: string;
  source: Source;
  /** As in `Matrix.levels`. */
  levels: number;
}

/** Everything that was learned from the training rows, as plain data. */
export interface Preparation {
  features: PreparedFeature[];
}

/** `table` needs the features' columns, in any order. The matrix may share arrays with it. */
export function applyPreparation({ features }: Preparation, table: Table): Matrix {
  const byName = new Map(table.columns.map((column) => [column.name, column]));
  const columns = features.map((feature) => {
    const column = byName.get(feature.column) ?? findColumn(table.columns, feature.column);
    return STEP_LIST.reduce(
      (values, [key, step]) => (feature[key] ? step.apply(values, feature[key]) : values),
      readSource(feature.source, column),
    );
  });
  return matrixOf(table, features, columns);
}

/** The columns that `applyPreparation` reads. */
export function preparedColumns({ features }: Preparation): string[] {
  return [...new Set(features.map((feature) => feature.column))];
}

export function matrixOf({ rows }: Table, features: PreparedFeature[], columns: Feature[]): Matrix {
  return { rows, columns, levels: features.map((feature) => feature.levels) };
}

/** By column, the model of its words in the first of these preparations that has one. */
export function textModels(preparations: Preparation[]): Map<string, TextModel> {
  const models = new Map<string, TextModel>();
  for (const { column, source } of preparations.flatMap(({ features }) => features))
    if (source.kind === 'text' && !models.has(column)) models.set(column, source.model);
  return models;
}
