import type { ColumnProfile } from '../base/profile/column-profile.ts';
import {
  type Column,
  cellText,
  findColumn,
  isStringColumn,
  type NumericColumn,
  type Table,
} from '../base/table/table.ts';
import { holdsFreeText, type ModelFile } from './model-file.ts';
import { movingWords } from './moving-words.ts';
import type { RowScoring } from './task-scoring.ts';
import { PROBABILITY } from './task-scoring.ts';

/** A column that weighed on one row's score. */
export interface Factor {
  column: string;
  /**
   * What the row's own value adds, against typical values of the column: to the predicted number, or to the log-odds
   * of the predicted class. For a cluster, how much nearer it puts the row to its centre than to the next, squared.
   * For an anomaly score, the part of it that the column accounts for.
   */
  effect: number;
  /** For text: the words that pushed most in that direction, the strongest first. */
  words?: string[];
}

const TYPICAL_LEVELS = 4;

/** Constant columns of typical training values, each with its weight. */
function typicalColumns(column: Column, profile: ColumnProfile, rows: number): [Column, number][] {
  if (isStringColumn(column)) {
    // No text is typical, so one is measured against none.
    if (holdsFreeText(profile)) return [[{ ...column, codes: new Int32Array(rows).fill(-1) }, 1]];
    const common = (profile.top ?? []).slice(0, TYPICAL_LEVELS);
    return common.map(({ value, count }) => [{ ...column, levels: [value], codes: new Int32Array(rows) }, count]);
  }
  const constant = (value: number): Column => ({ ...column, values: new Float64Array(rows).fill(value) });
  const { min = 0, max = 1, mean = 0.5, quantiles, distinct } = profile;
  if (distinct > 2 && quantiles)
    return [quantiles.p25, quantiles.p50, quantiles.p75].map((value) => [constant(value), 1]);
  const high = max > min ? (mean - min) / (max - min) : 0.5;
  return [
    [constant(min), 1 - high],
    [constant(max), high],
  ];
}

/** Each row's predicted class, which a threshold can make the less likely one. None unless there are classes. */
function chosenClasses([main, ...probabilities]: Column[], rows: number): Int32Array {
  const places = new Map(probabilities.map(({ name }, k) => [name, k]));
  return new Int32Array(places.size > 0 ? rows : 0).map((_, row) => places.get(PROBABILITY + cellText(main!, row))!);
}

/** Replaces each column in turn by its typical values, and sees how far the prediction moves. */
function* predictionEffects(
  file: ModelFile,
  task: RowScoring<unknown>,
  table: Table,
  scores: Column[],
): Iterable<[string, Float64Array]> {
  const probabilities = (columns: Column[]) => (columns.slice(1) as NumericColumn[]).map(({ values }) => values);
  const own = probabilities(scores);
  const chosen = chosenClasses(scores, table.rows);
  const strength = (columns: Column[]) => {
    if (own.length === 0) return (columns[0] as NumericColumn).values;
    const shares = probabilities(columns);
    return Float64Array.from(chosen, (k, row) => Math.log((shares[k]![row]! + 1e-12) / (1 - shares[k]![row]! + 1e-12)));
  };
  const actual = strength(scores);
  for (const name of task.inputs(file.model)) {
    const column = findColumn(table.columns, name);
    const typical = typicalColumns(column, findColumn(file.statistics.columns, name), table.rows);
    const total = typical.reduce((sum, [, weight]) => sum + weight, 0);
    const effects = new Float64Array(table.rows);
    for (const [replacement, weight] of typical) {
      const changed = strength(
        task.score(file.model, {
          ...table,
          columns: table.columns.map((each) => (each === column ? replacement : each)),
        }),
      );
      for (let row = 0; row < table.rows; row++) effects[row]! += ((actual[row]! - changed[row]!) * weight) / total;
    }
    yield [name, effects];
  }
}

/** Per row, the `top` columns that weighed most either way, heaviest first. */
export function explain(
  file: ModelFile,
  task: RowScoring<unknown>,
  table: Table,
  scores: Column[],
  top: number,
): Factor[][] {
  const effects = task.effects?.(file.model, table, scores) ?? predictionEffects(file, task, table, scores);
  const factors = Array.from({ length: table.rows }, (): Factor[] => []);
  for (const [column, values] of effects) {
    values.forEach((effect, row) => {
      const list = factors[row]!;
      if (Math.abs(effect) <= Math.abs(list[top - 1]?.effect ?? 0)) return;
      list.splice(list.findLastIndex((other) => Math.abs(other.effect) >= Math.abs(effect)) + 1, 0, { column, effect });
      list.length = Math.min(list.length, top);
    });
  }
  const chosen = chosenClasses(scores, table.rows);
  for (const [name, model] of task.texts?.(file.model) ?? []) {
    const column = findColumn(table.columns, name);
    for (const [row, list] of factors.entries()) {
      const factor = list.find((each) => each.column === name);
      if (factor) factor.words = movingWords(model, cellText(column, row), Math.sign(factor.effect), chosen[row]);
    }
  }
  return factors;
}
