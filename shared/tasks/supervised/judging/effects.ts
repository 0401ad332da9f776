import type { Random } from '../../../base/random.ts';
import { presentValues } from '../../../base/statistics.ts';
import { viewRows } from '../../../base/table/sparse.ts';
import type { Column, Table } from '../../../base/table/table.ts';
import { findColumn, isStringColumn, takeRows } from '../../../base/table/table.ts';
import { levelsByFrequency } from '../../../learning/features/encoders/category.ts';
import { mean } from '../../../learning/metrics/regression.ts';
import type { Effect } from '../result.ts';
import type { SupervisedModel } from '../scoring.ts';
import { predictRows } from '../scoring.ts';

export const EFFECT_COLUMNS = 6;
const POINTS = 15;
const LEVELS = 10;
const ROWS = 150;
/** Rows times features, for one column's predictions. */
const MOST_CELLS = 1e6;

/** Partial dependence: the saved model's mean prediction for a sample of rows, as one column takes each of its values. */
export function columnEffects(model: SupervisedModel, table: Table, names: string[], random: Random): Effect[] {
  const { labels, choice } = model;
  const width = Math.max(1, labels.length);
  const sample = random.sample(
    table.rows,
    Math.max(20, Math.min(ROWS, Math.floor(MOST_CELLS / POINTS / table.columns.length))),
  );
  const sampled = viewRows(table, sample);
  return names.flatMap((name) => {
    const column = findColumn(table.columns, name);
    const values = valuesToTry(column);
    if (values.length < 2) return [];
    const copies = takeRows(
      sampled,
      values.flatMap(() => [...sample.keys()]),
    );
    const cells = values.flatMap((value) => Array.from(sample, () => value));
    const changed = isStringColumn(column)
      ? { ...column, codes: Int32Array.from(cells) }
      : { ...column, values: Float64Array.from(cells) };
    const predictions = predictRows(model, {
      ...copies,
      columns: copies.columns.map((each) => (each.name === name ? changed : each)),
    });
    const curves = Array.from({ length: width }, (_, k) =>
      Float64Array.from(values, (_, point) =>
        mean(Float64Array.from(sample, (_, i) => predictions[(point * sample.length + i) * width + k]!)),
      ),
    );
    // Of many classes, the one that the column moves most.
    const swings = curves.map((curve) => Math.max(...curve) - Math.min(...curve));
    const shown = choice?.positive ?? swings.indexOf(Math.max(...swings));
    const words = isStringColumn(column)
      ? column.levels
      : column.type === 'boolean'
        ? (column.labels ?? ['false', 'true'])
        : undefined;
    const points = values.map((value, point) => ({
      value: words?.[value]?.slice(0, 200) ?? value,
      prediction: curves[shown]![point]!,
    }));
    return [{ column: name, type: column.type, unit: column.unit, class: labels[shown], rows: sample.length, points }];
  });
}

/** The codes of the commonest categories, or values that occur from the 2nd to the 98th percentile. */
function valuesToTry(column: Column): number[] {
  if (isStringColumn(column))
    return levelsByFrequency(column)
      .slice(0, LEVELS)
      .map((level) => column.levels.indexOf(level));
  const sorted = presentValues(column.values).sort();
  const distinct = [...new Set(sorted)];
  if (distinct.length <= POINTS) return distinct;
  return [
    ...new Set(
      Array.from(
        { length: POINTS },
        (_, i) => sorted[Math.round((0.02 + (0.96 * i) / (POINTS - 1)) * (sorted.length - 1))]!,
      ),
    ),
  ];
}
