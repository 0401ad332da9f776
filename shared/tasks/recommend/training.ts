import { InputError, isInputError } from '../../base/errors.ts';
import { type Column, cellText, findColumn, takeRows } from '../../base/table/table.ts';
import { count, quote, quoteList } from '../../base/text.ts';
import { chooseColumns } from '../../learning/features/choose-columns.ts';
import { fitVectors, requireComparable, requireRows, rowsThatFit } from '../../learning/features/fit-vectors.ts';
import { preparedColumns } from '../../learning/features/preparation.ts';
import { textAsked } from '../../learning/features/text-columns.ts';
import { vectorsOf } from '../../learning/features/vectors.ts';
import type { TaskTraining } from '../../learning/training.ts';
import type { RecommendSpec } from './recipe.ts';
import type { RecommendResult } from './result.ts';
import { findItem, nearestItems, type RecommendModel } from './scoring.ts';

const EXAMPLES = 5;
const TOP = 5;
/** Telling neighbours apart takes more topics than finding groups does. */
const TOPICS = 64;

const withTopics = (spec: RecommendSpec): RecommendSpec => ({
  ...spec,
  text: spec.text !== false && { topics: TOPICS, ...spec.text },
});

/** Nothing is searched for, so there are no trials: the model is the prepared rows. */
export const training: TaskTraining<RecommendSpec, null, never, never, RecommendResult, RecommendModel> = {
  select(spec, profiles, rows) {
    requireRows(rows);
    const { name } = findColumn(profiles, spec.item);
    const { columns, leftOut } = chooseColumns(
      spec,
      profiles,
      rows,
      textAsked(spec, name) ? [] : [name],
      'nothing else',
    );
    return {
      columns: [...new Set([name, ...columns])],
      leftOut,
      maxRows: rowsThatFit(withTopics(spec), profiles, columns),
    };
  },

  setUp: () => null,
  next: () => [],
  work: () => 0,
  run: (_analysis, _setup, trial) => trial,

  conclude({ spec, table, totalRows }) {
    const { names, rows, notes } = listItems(findColumn(table.columns, spec.item), table.rows);
    const compared = table.columns.filter(({ name }) => name !== spec.item || textAsked(spec, name));
    const items = takeRows({ ...table, columns: compared }, rows);
    const preparation = fitVectors(items, withTopics(spec));
    const model = { distance: spec.distance ?? 'euclidean', names, vectors: vectorsOf(preparation, items) };
    requireComparable(preparation, model.vectors);
    if (table.rows < totalRows) {
      notes.push(
        `Only the items in a sample of ${count(table.rows, 'row')} can be found. Use fewer columns to fit more.`,
      );
    }
    const result: RecommendResult = {
      task: 'recommend',
      model: 'neighbours',
      metrics: { items: names.length },
      notes,
      item: spec.item,
      distance: model.distance,
      columns: preparedColumns(preparation),
      examples: exampleNames(spec, names, notes).map((item) => ({
        item,
        nearest: nearestItems(model, item, spec.top ?? TOP),
      })),
    };
    return { result, model, warnings: [] };
  },
};

/** Each name with the first row that has it. */
function listItems(column: Column, tableRows: number): { names: string[]; rows: number[]; notes: string[] } {
  const firstRows = new Map<string, number>();
  const repeated = new Set<string>();
  let unnamed = 0;
  for (let row = 0; row < tableRows; row++) {
    const name = cellText(column, row).trim();
    if (name === '') unnamed++;
    else if (firstRows.has(name)) repeated.add(name);
    else firstRows.set(name, row);
  }
  if (firstRows.size < 2) {
    throw new InputError(
      `${quote(column.name)} holds ${count(firstRows.size, 'name')}, and it takes two to recommend one. Set "item" to the column that names each row.`,
    );
  }
  const notes: string[] = [];
  if (unnamed > 0) notes.push(`Left out ${count(unnamed, 'row')} with no name in ${quote(column.name)}.`);
  if (repeated.size > 0) {
    const repeats = count(tableRows - unnamed - firstRows.size, 'row');
    notes.push(`Left out ${repeats} with the name of an earlier row: ${quoteList([...repeated], 3)}.`);
  }
  return { names: [...firstRows.keys()], rows: [...firstRows.values()], notes };
}

/** An example that is not in this file is no reason to lose the model, so it only adds a note. */
function exampleNames({ examples }: RecommendSpec, names: readonly string[], notes: string[]): string[] {
  const shown = Math.min(EXAMPLES, names.length);
  if (!examples) return Array.from({ length: shown }, (_, n) => names[Math.floor((n * names.length) / shown)]!);
  return examples.flatMap((example) => {
    try {
      return [names[findItem(names, String(example))]!];
    } catch (error) {
      if (!isInputError(error)) throw error;
      notes.push(`An example was skipped: ${error.message}`);
      return [];
    }
  });
}
