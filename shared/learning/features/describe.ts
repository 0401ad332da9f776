import { knownFlags } from '../../base/table/sparse.ts';
import { findColumn, isStringColumn, type Table } from '../../base/table/table.ts';
import { count, quote, quoteList } from '../../base/text.ts';
import { READ_LENGTH } from '../text/tokens.ts';
import { type Preparation, textModels } from './preparation.ts';
import { asLevels } from './source.ts';
import type { PreparationSpec } from './spec.ts';
import { isFreeText } from './text-columns.ts';

/** What a preparation did to the table that it was fitted on. `offered` are the columns that it was given. */
export function preparationNotes(
  preparation: Preparation,
  spec: PreparationSpec,
  table: Table,
  offered: readonly string[],
): string[] {
  const { features } = preparation;
  const columns = new Map(table.columns.map((column) => [column.name, column]));
  const changed = { capped: new Map<string, number>(), filled: new Map<string, number>() };
  for (const { column: name, source, cap, impute } of features) {
    const column = columns.get(name)!;
    if (source.kind !== 'value' || isStringColumn(column)) continue;
    const { low = -Infinity, high = Infinity } = cap ?? {};
    let [capped, filled] = [0, 0];
    if (!cap && knownFlags(column)) continue;
    const { values } = column;
    for (let row = 0; row < values.length; row++) {
      const value = values[row]!;
      if (value >= low && value <= high) continue;
      if (Number.isNaN(value)) filled++;
      else capped++;
    }
    if (capped > 0) changed.capped.set(name, capped);
    if (filled > 0 && impute) changed.filled.set(name, filled);
  }
  const cellsIn = (counts: Map<string, number>, what: string) => {
    const cells = [...counts.values()].reduce((a, b) => a + b, 0);
    return `${count(cells, what)} in ${quoteList([...counts.keys()], 6)}`;
  };
  const used = new Set(features.map(({ column }) => column));
  const unused = offered.filter((name) => !used.has(name));
  const silent = unused.filter((name) => isFreeText(columns.get(name)!, spec));
  const dropped = unused.filter((name) => !silent.includes(name));
  const why = spec.min_ones ? `with fewer than ${spec.min_ones} ones or only one value` : 'with only one value';
  return [
    dropped.length > 0 && `Dropped ${count(dropped.length, 'column')} ${why}: ${quoteList(dropped, 6)}.`,
    silent.length > 0 && `Dropped the text in ${quoteList(silent, 6)}, as its words showed no pattern.`,
    ...textNotes(preparation, table),
    changed.capped.size > 0 && `Capped ${cellsIn(changed.capped, 'extreme value')}.`,
    changed.filled.size > 0 && `Filled ${cellsIn(changed.filled, 'missing value')}.`,
  ].filter((note) => note !== false);
}

function textNotes(preparation: Preparation, table: Table): string[] {
  return [...textModels([preparation])].map(([name, { vocabulary }]) => {
    const { codes, levels } = asLevels(findColumn(table.columns, name));
    const long = codes.filter((code) => (levels[code]?.length ?? 0) > READ_LENGTH).length;
    const terms = count(
      vocabulary.terms.length,
      'word, pair or run of characters',
      'words, pairs and runs of characters',
    );
    const cut =
      long > 0 ? ` Of ${count(long, 'long text')}, only the first ${count(READ_LENGTH, 'character')} were read.` : '';
    return `Read ${quote(name)} as text, by ${terms} learned from ${count(vocabulary.rows, 'row')}.${cut}`;
  });
}
