import { InputError } from '../../../base/errors.ts';
import type { Column } from '../../../base/table/table.ts';
import { cellText, findColumn } from '../../../base/table/table.ts';
import { count, quote } from '../../../base/text.ts';
import { mean } from '../../../learning/metrics/regression.ts';
import type { Analysis } from '../../../learning/training.ts';
import type { SupervisedSpec } from '../recipe.ts';
import { findClass } from './positive-class.ts';
import type { TargetColumn } from './target.ts';
import { MIN_ROWS, valuesAt } from './target.ts';

/** The target with its rows' weights, which have a mean of 1. A row that weighs nothing takes no part. */
export function weighRows(
  given: TargetColumn,
  { spec, table, lines }: Analysis<SupervisedSpec>,
): { target: TargetColumn; notes: string[] } {
  const column = spec.weight === undefined ? undefined : findColumn(table.columns, spec.weight);
  const own = column && readWeights(column, given, lines);
  const rows = own ? given.rows.filter((row) => own[row]! > 0) : given.rows;
  if (rows.length < MIN_ROWS)
    throw new InputError(
      `weight: ${quote(spec.weight!)} is above 0 in ${count(rows.length, 'row')}. Training and testing a model needs at least ${MIN_ROWS}.`,
    );
  const weights = own && toMeanOne(own, rows);
  const byClass = classWeights({ ...given, rows, weights }, spec);
  const fitWeights = byClass
    ? toMeanOne(
        given.values.map((label, row) => byClass[label]! * (weights?.[row] ?? 1)),
        rows,
      )
    : weights;
  const first = rows[0]!;
  const unit = fitWeights && fitWeights[first]! / ((byClass?.[given.values[first]!] ?? 1) * (own?.[first] ?? 1));
  const weighing = unit === undefined ? undefined : (byClass ?? [1]).map((weight) => weight * unit);
  const notes = [
    column &&
      `Rows count by ${quote(column.name)} in fitting and in the scores. Most charts and tables count every row once.`,
    rows.length < given.rows.length &&
      `${count(given.rows.length - rows.length, 'row')} with a weight of 0 took no part in training or testing.`,
    byClass &&
      'Classes were weighted in fitting, so the probabilities lean towards the heavier ones. The scores are not weighted by class.',
  ].filter((note) => typeof note === 'string');
  return { target: { ...given, rows, weights, fitWeights, weighing }, notes };
}

function readWeights(column: Column, { rows }: TargetColumn, lines: Float64Array | undefined): Float64Array {
  const name = quote(column.name);
  if (column.type !== 'number' && column.type !== 'boolean')
    throw new InputError(`weight: ${name} is of type ${column.type}. Name a column of numbers, or derive one.`);
  const bad = rows.find((row) => !(column.values[row]! >= 0));
  if (bad === undefined) return column.values;
  throw badWeight(column, bad, lines ? `on line ${lines[bad]}` : `in row ${bad + 1}`);
}

export function badWeight(column: Column, row: number, where: string): InputError {
  return new InputError(
    `weight: ${quote(column.name)} is ${cellText(column, row) || 'missing'} ${where}. A weight must be 0 or more: mend the cell, or drop such rows under "clean".`,
  );
}

function classWeights(target: TargetColumn, { class_weights: given }: SupervisedSpec): number[] | undefined {
  const { name, labels, values, rows, weights } = target;
  if (!given) return undefined;
  if (labels.length === 0)
    throw new InputError(
      `class_weights: ${quote(name)} is predicted as a quantity. Use "weight" with a column, or "task: classify".`,
    );
  if (given === 'balanced') {
    const totals = labels.map(() => 0);
    for (const row of rows) totals[values[row]!]! += weights?.[row] ?? 1;
    return totals.map((sum) => 1 / sum);
  }
  const byClass = labels.map(() => 1);
  for (const [label, weight] of Object.entries(given)) byClass[findClass(target, label, 'class_weights')] = weight;
  return byClass;
}

function toMeanOne(weights: Float64Array, rows: Uint32Array): Float64Array {
  const usual = mean(valuesAt(weights, rows));
  return weights.map((weight) => weight / usual);
}
