import { count, quote, quoteList } from '../../../base/text.ts';
import { decide, type Findings, warn } from '../findings.ts';
import type { Book } from './book.ts';
import { columnLetters } from './references.ts';
import type { Formulas, Survey } from './survey.ts';

export const CALCULATE =
  'Open the workbook in Excel or LibreOffice, recalculate it (Ctrl+Alt+F9; in LibreOffice, Ctrl+Shift+F9) and save ' +
  'it, or have the program that wrote it store values.';

const SHOWN_COLUMNS = 8;

/** Such as `columns B ("price") and D`. */
function columnsText({ head }: Survey, columns: number[]): string {
  const shown = columns.slice(0, SHOWN_COLUMNS).map((column) => {
    const name = head.nameOf(column);
    return columnLetters(column) + (name ? ` (${quote(name)})` : '');
  });
  if (columns.length > SHOWN_COLUMNS) shown.push(`${columns.length - SHOWN_COLUMNS} more`);
  return shown.length === 1 ? `column ${shown[0]}` : `columns ${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

function warnOfFormulas(survey: Survey, formulas: Formulas, outcome: string, findings: Findings): void {
  if (formulas.count === 0) return;
  const columns = [...formulas.columns].sort((a, b) => a - b);
  const seen = `${count(formulas.count, 'formula')} in ${columnsText(survey, columns)}, from ${formulas.first}`;
  const names = columns.flatMap((column) => survey.head.nameOf(column) ?? []);
  warn(findings, 'uncalculated-formulas', `The sheet has ${seen}, ${outcome}. ${CALCULATE}`, names);
}

/** Tells what the sheet held that its text cannot show. */
export function reportSheet(book: Book, survey: Survey, findings: Findings): void {
  const { hiddenRows, merges } = survey;
  if (hiddenRows.count > 0) {
    const reason = `${count(hiddenRows.count, 'row is', 'rows are')} hidden or filtered out, from row ${hiddenRows.first}`;
    decide(
      findings,
      'Hidden rows',
      'kept',
      `${reason}; to leave them out, delete them or use a filter`,
      'clean.filter',
    );
  }
  const hidden = survey.hidden();
  if (hidden.length > 0)
    decide(findings, 'Hidden columns', 'kept', `the sheet hides ${columnsText(survey, hidden)}`, '');
  if (merges.filled.size > 0) {
    const cells = [...merges.filled.values()].reduce((sum, filled) => sum + filled);
    const columns = [...merges.filled.keys()].sort((a, b) => a - b);
    const reason = `values are merged down over ${count(cells, 'more cell')} in ${columnsText(survey, columns)}`;
    decide(findings, 'Merged cells', 'repeated on each of their rows', reason, '');
  }

  warnOfFormulas(survey, survey.uncalculated, 'with no stored value. Such a cell is read as empty', findings);
  if (book.recalculates && survey.otherFormulas === 0) {
    const outcome = 'storing only 0, as a program does that cannot calculate. Such a cell is read as 0';
    warnOfFormulas(survey, survey.zeros, outcome, findings);
  }
  for (const [column, { unread }] of survey.columns.entries()) {
    if (unread.size < 2) continue;
    const name = survey.head.nameOf(column);
    warn(
      findings,
      'mixed-units',
      `The cell formats in ${columnsText(survey, [column])} show different units (${quoteList([...unread])}), and only ` +
        'the numbers were read. Convert them to one unit, or put the unit in a column of its own.',
      name ? [name] : [],
    );
  }
}
