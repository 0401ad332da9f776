import type { Column } from '../../../base/table/table.ts';
import { isMissing } from '../../../base/table/table.ts';
import { nothingToLearnFrom } from '../../../learning/features/choose-columns.ts';
import { NAMES_ROWS } from '../../../learning/features/identifiers.ts';
import { isFreeText, namesRows } from '../../../learning/features/text-columns.ts';
import type { Analysis, Selection } from '../../../learning/training.ts';
import type { Leak } from '../checks/target-leak/evidence.ts';
import { findLeaks } from '../checks/target-leak.ts';
import type { SupervisedSpec } from '../recipe.ts';
import { divide } from '../splitting/divide.ts';
import { reservedColumns } from './select.ts';
import type { TargetColumn } from './target.ts';

/** Columns that were selected as they might be text, and turn out to hold names or codes. */
export function namingColumns({ spec, table, aside = [] }: Analysis<SupervisedSpec>): Selection['leftOut'] {
  const others = [...reservedColumns(spec, table.columns), ...aside];
  return table.columns
    .filter((column) => !others.includes(column.name) && namesRows(column, spec))
    .map(({ name }) => ({ column: name, reason: NAMES_ROWS }));
}

/** Finds what ties the rows together and what gives the target away, and from those the columns to learn from. */
export function screenColumns(analysis: Analysis<SupervisedSpec>, target: TargetColumn) {
  const { spec, table, seed } = analysis;
  const naming = namingColumns(analysis);
  const aside = [...(analysis.aside ?? []), ...naming.map(({ column }) => column)];
  const reserved = reservedColumns(spec, table.columns);
  const all = table.columns.filter(({ name }) => !reserved.includes(name) && !aside.includes(name));
  if (all.length === 0) throw nothingToLearnFrom(naming);
  const first = divide(analysis, target, all);
  const { by, column } = first.division;
  // What the recipe itself leaves out needs no warning.
  const unasked = table.columns.filter(
    ({ name }) => aside.includes(name) && name !== column && !spec.columns && !spec.exclude?.includes(name),
  );
  const found = findLeaks(
    first.features,
    target,
    first.originals,
    seed,
    unasked,
    by === 'group' ? first.units : undefined,
    first.features.filter((each) => isFreeText(each, spec)),
  );

  // That the target changes with time is what the split is for. A date that only some rows have may still be a leak.
  const clock = first.features.find(({ name }) => by !== 'group' && name === column);
  const isTrend = ({ columns, recoding }: Leak) =>
    !recoding && columns.join() === clock?.name && !target.rows.some((row) => isMissing(clock, row));
  const used = found.filter((leak) => !leak.unused && !isTrend(leak));
  const recodings = used.filter(({ recoding, columns }) => recoding && !spec.columns?.includes(columns[0]!));
  const dropped = recodings.length < first.features.length ? recodings : [];
  const leaks = {
    dropped,
    kept: used.filter((leak) => !dropped.includes(leak)),
    unused: found.filter(({ unused }) => unused),
  };
  // A recoding makes every split look perfect, so ties are sought again without it.
  return { ...(dropped.length > 0 ? divide(analysis, target, without(all, dropped)) : first), all, leaks };
}

export function without(columns: Column[], leaks: Leak[]): Column[] {
  return columns.filter(({ name }) => !leaks.some((leak) => leak.columns.includes(name)));
}
