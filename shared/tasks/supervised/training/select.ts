import { THRESHOLDS } from '../../../base/limits.ts';
import type { ColumnProfile } from '../../../base/profile/column-profile.ts';
import type { ColumnSchema } from '../../../base/table/table.ts';
import { findColumn, holdsStrings } from '../../../base/table/table.ts';
import { chooseColumns } from '../../../learning/features/choose-columns.ts';
import { TOPICS } from '../../../learning/features/encoders/text.ts';
import { textKeysOf } from '../../../learning/features/spec.ts';
import type { Selection } from '../../../learning/training.ts';
import type { SupervisedSpec } from '../recipe.ts';
import { supervisedReferences } from '../recipe.ts';

/** A trial holds the table, a copy of its fold and the prepared matrices: about 1 GB at this many cells. */
const MAX_CELLS = 3e7;

/** A text has a score for each class. A target with more is refused later, in its own words. */
const MOST_SCORES = 200;

const MOST_ASIDE = 12;
/** In a larger table, text that seldom repeats would take more memory than the features. */
const ROWS_WITH_TEXT = 100_000;

/** The columns that are needed but are not features. One that divides the rows is a feature if listed, or a date. */
export function reservedColumns(
  { target, split, columns, exclude, weight }: SupervisedSpec,
  schema: readonly ColumnSchema[],
): string[] {
  const listed = (name: string) => columns?.includes(name) && !exclude?.includes(name);
  const divider = split?.group ?? split?.time;
  const dated =
    !columns &&
    divider === split?.time &&
    divider !== undefined &&
    findColumn(schema, divider).type === 'date' &&
    !exclude?.includes(divider);
  return [
    target,
    ...[dated ? undefined : divider, weight].filter((name) => name !== undefined).filter((name) => !listed(name)),
  ];
}

export function select(spec: SupervisedSpec, profiles: readonly ColumnProfile[], rows: number): Selection {
  for (const { name } of supervisedReferences(spec)) findColumn(profiles, name);
  const reserved = reservedColumns(spec, profiles);
  const { columns, leftOut } = chooseColumns(spec, profiles, rows, reserved);
  for (const column of reserved.filter((name) => name !== spec.target))
    leftOut.push({ column, reason: column === spec.weight ? 'it weighs the rows' : DIVIDES_ROWS });
  const used = new Set([...columns, ...reserved]);
  const aside = worthChecking(
    profiles.filter(({ name }) => !used.has(name)),
    rows,
  );
  const { distinct } = findColumn(profiles, spec.target);
  const scores = spec.task === 'classify' ? Math.min(distinct, MOST_SCORES) : 1;
  const texts = columns.filter((name) => findColumn(profiles, name).type === 'text').length;
  const width = columns.length + 1 + texts * (scores + (textKeysOf(spec).topics ?? TOPICS));
  const maxRows = Math.min(THRESHOLDS.plainRows, Math.floor(MAX_CELLS / width));
  return { columns: [...used, ...aside], aside, maxRows, leftOut, lines: true, goesOn: true };
}

export const DIVIDES_ROWS = 'it divides the rows for testing';

/** Unused columns that could still tie rows together, or give the target away: dates first, then identifiers. */
function worthChecking(unused: ColumnProfile[], rows: number): string[] {
  const fits = ({ type, distinct, integer }: ColumnProfile) =>
    distinct >= 4 && (holdsStrings(type) ? distinct <= ROWS_WITH_TEXT : type === 'date' || integer);
  const promise = ({ type, distinct }: ColumnProfile) =>
    (type === 'date' ? 2 : 0) + +(distinct >= 8 && distinct < 0.85 * rows);
  return unused
    .filter(fits)
    .sort((a, b) => promise(b) - promise(a))
    .slice(0, MOST_ASIDE)
    .map(({ name }) => name);
}
