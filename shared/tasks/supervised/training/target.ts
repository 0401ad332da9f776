import { InputError } from '../../../base/errors.ts';
import { pickValues } from '../../../base/statistics.ts';
import { type Column, isStringColumn, type NumericColumn } from '../../../base/table/table.ts';
import { count, quote, quoteList } from '../../../base/text.ts';
import { ordinalOrder } from '../../../learning/features/encoders/category.ts';
import { wordsOf } from '../../../learning/features/identifiers.ts';
import { encodeRuleFor } from '../../../learning/features/rules.ts';
import { asLevels, positionIn, readSource } from '../../../learning/features/source.ts';
import { classCounts } from '../../../learning/learners/classes.ts';
import type { Target } from '../../../learning/learners/learner.ts';
import type { ClassChoice } from '../../../learning/metrics/judging.ts';
import type { SupervisedSpec } from '../recipe.ts';

export const MIN_ROWS = 6;
const MAX_CLASSES = 200;

export interface TargetColumn {
  name: string;
  /** The classes as the file spells them; none for regression. */
  labels: string[];
  /** Whether the column holds numbers, as its predictions then do. */
  numeric: boolean;
  /** For a category that is predicted as a number: its values, from position 0. */
  order?: string[];
  /** By row of the table: a class index or a quantity, and NaN where the row has no target. */
  values: Float64Array;
  /** The rows that have a target. */
  rows: Uint32Array;
  /** With two classes. */
  choice?: ClassChoice | undefined;
  /** By row of the table: how much it counts in the scores, and with its class's weight in fitting and choosing. */
  weights?: Float64Array | undefined;
  fitWeights?: Float64Array | undefined;
  /** With `fitWeights`: what turns a row's own weight into that. One for each class if they are weighted. */
  weighing?: number[] | undefined;
}

export const valuesAt: (values: Float64Array, rows: Uint32Array) => Float64Array = pickValues;

export function targetOf({ labels, values, fitWeights }: TargetColumn, rows: Uint32Array): Target {
  return {
    classes: labels.length,
    values: valuesAt(values, rows),
    ...(fitWeights && { weights: valuesAt(fitWeights, rows) }),
  };
}

export function readTarget(column: Column, spec: SupervisedSpec): { target: TargetColumn; notes: string[] } {
  const name = quote(column.name);
  if (column.type === 'date') {
    throw new InputError(
      `the target ${name} holds dates. Derive a number from it, such as the days since another date, and predict that.`,
    );
  }
  const rule = encodeRuleFor(spec, column);
  const order = rule?.columns && rule.as === 'ordinal' ? ordinalOrder(column, rule) : undefined;
  const classify = spec.task === 'predict' ? !order && holdsClasses(column) : spec.task === 'classify';
  const { labels, values } = classify ? readClasses(column) : { labels: [], values: readQuantities(column, order) };
  const rows = new Uint32Array(values.length).map((_, row) => row).filter((row) => !Number.isNaN(values[row]));
  if (rows.length < MIN_ROWS) {
    throw new InputError(
      `the target ${name} has a value in ${count(rows.length, 'row')}. Training and testing a model needs at least ${MIN_ROWS}.`,
    );
  }
  if (rows.every((row) => values[row] === values[rows[0]!])) {
    throw new InputError(
      `the target ${name} has the same value in every row, so there is nothing to predict. Choose another column.`,
    );
  }
  if (labels.length > Math.min(MAX_CLASSES, 0.8 * rows.length)) {
    const fix =
      column.type === 'number'
        ? 'To predict it as a number, use "task: regress"'
        : 'Choose another target, or derive one with fewer values';
    throw new InputError(
      `the target ${name} has ${count(labels.length, 'different value')} in ${count(rows.length, 'row')}. Classes must repeat, and there can be at most ${MAX_CLASSES}. ${fix}.`,
    );
  }

  const target = {
    name: column.name,
    labels,
    numeric: column.type === 'number',
    values,
    rows,
    ...(!classify && { order }),
  };
  const notes = rareClassNotes(target);
  if (rows.length < values.length) {
    notes.push(
      `${count(values.length - rows.length, 'row')} without a value for ${name} took no part in training or testing.`,
    );
  }
  if (order && !classify) notes.push(`${name} is predicted as a position, counted from 0, among ${quoteList(order)}.`);
  if (spec.task === 'predict' && target.numeric && labels.length !== 2 && fewWholeNumbers(column as NumericColumn)) {
    const [taken, other] = classify ? ['classes', 'regress'] : ['a quantity', 'classify'];
    notes.push(
      `${name} holds a few whole numbers, and was treated as ${taken}. "task: ${other}" in a recipe changes that.`,
    );
  }
  return { target, notes };
}

const CLASS_WORD = /^(class|label|target|type|category|group|cluster|segment|species|digit|kind|status|code|id)$/;

function holdsClasses(column: Column): boolean {
  if (isStringColumn(column) || column.type === 'boolean') return true;
  const distinct = distinctUpTo(column, 2).size;
  const few = fewWholeNumbers(column);
  return distinct <= 2 || (few > 0 && (few <= 4 || CLASS_WORD.test(wordsOf(column.name).at(-1) ?? '')));
}

/** How many different whole numbers the column repeats, or 0 if there are many or some are fractions. */
function fewWholeNumbers(column: NumericColumn): number {
  const limit = Math.min(20, column.values.length / 3);
  const seen = distinctUpTo(column, limit);
  return seen.size <= limit && [...seen].every(Number.isInteger) ? seen.size : 0;
}

function distinctUpTo({ values }: NumericColumn, limit: number): Set<number> {
  const seen = new Set<number>();
  for (let row = 0; row < values.length && seen.size <= limit; row++)
    if (!Number.isNaN(values[row])) seen.add(values[row]!);
  return seen;
}

function readClasses(column: Column): Pick<TargetColumn, 'labels' | 'values'> {
  if (column.type === 'boolean') return { labels: column.labels ?? ['false', 'true'], values: column.values };
  const { codes, levels } = asLevels(column);
  const labels = [...new Set(codes)].flatMap((code) => levels[code] ?? []);
  labels.sort(column.type === 'number' ? (a, b) => Number(a) - Number(b) : undefined);
  return { labels, values: Float64Array.from(readSource(positionIn(labels), column)) };
}

function readQuantities(column: Column, order: string[] | undefined): Float64Array {
  if (order) return Float64Array.from(readSource(positionIn(order), column));
  if (!isStringColumn(column)) return column.values;
  throw new InputError(
    `the target ${quote(column.name)} holds text such as ${quoteList(column.levels.slice(0, 3))}, so it cannot be predicted as a number. ` +
      `Use "task: classify", or number its values with "encode: [{ columns: [${quote(column.name)}], as: ordinal }]".`,
  );
}

function rareClassNotes(target: TargetColumn): string[] {
  const counts = classCounts(targetOf(target, target.rows));
  const single = target.labels.filter((_, label) => counts[label] === 1);
  const few = target.labels.filter((_, label) => counts[label]! > 1 && counts[label]! < 5);
  return [
    single.length > 0 &&
      `Only one row each has the class ${quoteList(single)}. Such a row cannot be both learned from and tested on, so it counts as a mistake when it is tested.`,
    few.length > 0 && `Fewer than 5 rows each have the class ${quoteList(few)}, so the figures for them are rough.`,
  ].filter((note) => note !== false);
}
