import { InputError } from '../../base/errors.ts';
import type { ColumnProfile } from '../../base/profile/column-profile.ts';
import { findColumn } from '../../base/table/table.ts';
import { count } from '../../base/text.ts';
import { chooseColumns, nothingToLearnFrom } from '../../learning/features/choose-columns.ts';
import { FREE_TEXT, identifierReason, NUMBERS_ROWS } from '../../learning/features/identifiers.ts';
import type { Selection } from '../../learning/training.ts';
import type { AnomalySpec } from './recipe.ts';

const FEWEST_ROWS = 10;
/** Cells that one trial holds, with a sorted copy of each: 320 MB. */
const MAX_CELLS = 20_000_000;
const MAX_ROWS = 2_000_000;

/** The columns to judge, and `aside`, one that names the rows in the report. */
export function selectColumns(spec: AnomalySpec, profiles: readonly ColumnProfile[], rows: number): Selection {
  if (rows < FEWEST_ROWS)
    throw new InputError(
      `it takes ${FEWEST_ROWS} rows to tell what is usual, and the table has ${count(rows, 'row')}. Add more rows.`,
    );
  const chosen = chooseColumns(spec, profiles, rows, []);
  const naming = (name: string) => identifierReason(findColumn(profiles, name), rows);
  // Words are not judged, so text that other tasks would take is left out too.
  const worded = spec.columns ? [] : chosen.columns.filter((name) => ![undefined, NUMBERS_ROWS].includes(naming(name)));
  const columns = chosen.columns.filter((name) => !worded.includes(name));
  const leftOut = [...chosen.leftOut, ...worded.map((column) => ({ column, reason: naming(column)! }))];
  if (columns.length === 0) throw nothingToLearnFrom(leftOut);
  const id = profiles.find(({ name }) => !columns.includes(name) && ![undefined, FREE_TEXT].includes(naming(name)));
  const aside = id ? [id.name] : [];
  const maxRows = Math.min(MAX_ROWS, Math.floor(MAX_CELLS / (columns.length + 4)));
  return { columns: [...columns, ...aside], aside, leftOut, lines: true, maxRows };
}
