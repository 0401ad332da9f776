import type { Column, Table } from '../../base/table/table.ts';
import {
  applyPreparation,
  type Preparation,
  preparedColumns,
  textModels,
} from '../../learning/features/preparation.ts';
import type { Matrix } from '../../learning/learners/learner.ts';
import { predictBy } from '../../learning/learners/predictors.ts';
import { predictedClass } from '../../learning/metrics/classification.ts';
import type { ClassChoice } from '../../learning/metrics/judging.ts';
import type { TaskScoring } from '../../scoring/task-scoring.ts';
import { PROBABILITY } from '../../scoring/task-scoring.ts';
import type { Adjustment } from './adjust.ts';
import { adjust } from './adjust.ts';
import type { Spread } from './range.ts';
import { range } from './range.ts';
import type { Candidate } from './training/candidates.ts';

/** One of the models whose predictions are averaged. Weights add up to 1. */
export interface Member extends Candidate {
  weight: number;
}

export interface FittedMember extends Member {
  preparation: Preparation;
  model: unknown;
  /** How many rows it was fitted on. */
  rows: number;
}

/** A member's model, whatever its place in a search or a blend. */
export type Fitted = Omit<FittedMember, 'index' | 'weight'>;

/** The saved model: plain data. */
export interface SupervisedModel extends Adjustment {
  format: 1;
  target: string;
  /** The classes as the file spells them; none for regression. */
  labels: string[];
  /** Whether the classes are numbers. */
  numeric: boolean;
  members: FittedMember[];
  choice?: ClassChoice | undefined;
  /** The column in which it was tested on later rows. */
  clock?: string | undefined;
  /** For a quantity. */
  spread?: Spread | undefined;
}

/** Probabilities get one row's worth of doubt, so that a class that no tree voted for is unlikely, not impossible. */
export function predictWith(
  { learner, model, rows }: Pick<FittedMember, 'learner' | 'model' | 'rows'>,
  x: Matrix,
  classes: number,
): Float64Array {
  const raw = predictBy(learner, model, x);
  return classes > 0 ? raw.map((share) => (share * rows + 1 / classes) / (rows + 1)) : raw;
}

export function predictionsOf(fitted: Fitted, table: Table, classes: number): Float64Array {
  return predictWith(fitted, applyPreparation(fitted.preparation, table), classes);
}

export function weightedSum(parts: Float64Array[], weights: number[]): Float64Array {
  const sum = new Float64Array(parts[0]!.length);
  for (const [m, part] of parts.entries()) {
    const weight = weights[m]!;
    if (weight > 0) for (let i = 0; i < sum.length; i++) sum[i]! += weight * part[i]!;
  }
  return sum;
}

/** `matrices` holds the same rows as prepared for each member. */
export function predictBlend(members: FittedMember[], matrices: Matrix[], classes: number): Float64Array {
  return weightedSum(
    members.map((member, m) => predictWith(member, matrices[m]!, classes)),
    members.map(({ weight }) => weight),
  );
}

function inputs({ members, format }: SupervisedModel): string[] {
  if (format !== 1) throw new Error(`format ${format}`);
  return [...new Set(members.flatMap(({ preparation }) => preparedColumns(preparation)))];
}

export function predictRows(model: SupervisedModel, table: Table): Float64Array {
  const { labels, members } = model;
  const matrices = members.map(({ preparation }) => applyPreparation(preparation, table));
  return adjust(predictBlend(members, matrices, labels.length), labels.length, model);
}

function score(model: SupervisedModel, table: Table): Column[] {
  return scoreColumns(model, predictRows(model, table));
}

/** `prediction`, and the probability of each class. */
export function scoreColumns(
  { labels, numeric, choice }: Pick<SupervisedModel, 'labels' | 'numeric' | 'choice'>,
  predictions: Float64Array,
): Column[] {
  const classes = labels.length;
  const name = 'prediction';
  if (classes === 0) return [{ name, type: 'number', values: predictions }];
  const codes = new Int32Array(predictions.length / classes).map((_, row) =>
    predictedClass(predictions, classes, row, choice),
  );
  return [
    numeric
      ? { name, type: 'number', values: Float64Array.from(codes, (code) => Number(labels[code])) }
      : { name, type: 'category', codes, levels: labels },
    ...labels.map(
      (label, k): Column => ({
        name: PROBABILITY + label,
        type: 'number',
        values: new Float64Array(codes.length).map((_, row) => predictions[row * classes + k]!),
      }),
    ),
  ];
}

export const scoring: TaskScoring<SupervisedModel> = {
  rows: {
    inputs,
    score,
    range,
    classes: ({ labels }) => labels,
    choice: ({ choice }) => choice,
    texts: ({ members }) => textModels(members.map(({ preparation }) => preparation)),
    clock: ({ clock }) => clock,
  },
};
