import { quote } from '../../../base/text.ts';
import { columnKey } from '../findings.ts';
import { type Candidate, caution } from './cells.ts';

/** Cells that parse as numbers, but seem to be something else. */
export interface Lookalike {
  example: string;
  /** Such as "a list of choices". */
  what: string;
  /** `sure` and `likely` ones stay as typed. All but `sure` ones raise a warning. */
  odds: 'sure' | 'likely' | 'possible';
}

/** Why the column stays as typed, if it does. One that the recipe computes with stays numbers. */
export function settleLookalike(column: Candidate, { example, what, odds }: Lookalike): string | undefined {
  const kept = odds !== 'possible' && !column.computed;
  if (odds !== 'sure' || !kept) {
    const key = columnKey(column.name, 'type');
    const outcome = kept
      ? `The column is kept as typed. If it holds numbers, set ${key} to number, and if not, to category.`
      : `The column was read as numbers. To keep it as typed, set ${key} to category, and to confirm it, to number.`;
    caution(
      column,
      'ambiguous-number',
      `In column ${quote(column.name)}, ${quote(example)} could be a number or ${what}. ${outcome}`,
    );
  }
  return kept ? `${quote(example)} seems to be ${what}` : undefined;
}
