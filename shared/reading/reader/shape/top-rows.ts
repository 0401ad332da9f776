import { quote, quoteList } from '../../../base/text.ts';
import { decide, type Findings, FROM_RECIPE, warn } from '../findings.ts';
import type { ReadOptions } from '../options.ts';
import { givenHeader, guessHeader, mayBeData, rowsFrom } from './guess-header.ts';
import { joinHeaderRows } from './header.ts';
import type { Frame } from './margins.ts';
import { nameColumns } from './names.ts';
import { type Row, sameCells } from './rows.ts';
import { isImportRow, spellsOutNames } from './survey.ts';
import { type Body, isComment } from './table-start.ts';
import { indexNames, isNotesRow, labelsColumns } from './under-header.ts';

const lineRange = (rows: readonly Row[]) => {
  const [from, to] = [rows[0]!.line + 1, rows.at(-1)!.line + 1];
  return from === to ? `line ${from}` : `lines ${from} to ${to}`;
};

const MOST_NOTES = 3;

/** The rows from `next` on that describe the columns, and the first of them that could be data. */
function findNoteRows(rows: Row[], next: number, body: Body, guessed: boolean): { noteRows: Row[]; unsure?: Row } {
  const candidates = rows.slice(next, next + MOST_NOTES);
  const imports = candidates.slice(0, 2).findIndex(isImportRow);
  if (imports >= 0) return { noteRows: candidates.slice(0, imports + 1) };
  const isNote = (row: Row, index: number) => {
    if (sameCells(row, rows[0])) return false;
    const below = rowsFrom(rows, next + index + 1);
    if (isNotesRow(row, body, below)) return true;
    return guessed && (labelsColumns(row, body, below) || (next === 1 && spellsOutNames(row, rows[0]!, body, below)));
  };
  const firstData = candidates.findIndex((row, index) => !isNote(row, index));
  const noteRows = firstData < 0 ? candidates : candidates.slice(0, firstData);
  return { noteRows, unsure: noteRows.find((row) => row.cells[0] !== '' && !isNotesRow(row, body, body.rows)) };
}

/** Splits the top of the table into header rows and rows of notes. `rows` has no blank ones, and `above` precede it. */
export function findHeader(rows: Row[], above: Row[], body: Body, options: ReadOptions, findings: Findings) {
  const guessed = options.header === undefined;
  const { header, reason, doubts } = guessed
    ? guessHeader(rows, above, body, options)
    : givenHeader(Number(options.header), rows, above, body);
  decide(findings, 'Header', header.length > 0 ? lineRange(header) : 'none', reason, 'read.header');

  const next = rows.findIndex(({ offset }) => offset === header.at(-1)?.offset) + 1;
  const given = options.skip_after_header;
  const open = given === undefined && header.length > 0;
  const firstNames =
    open && header.length > 1 && rows[next] ? indexNames(rows[next], header, body, rowsFrom(rows, next + 1)) : [];
  const { noteRows, unsure } =
    open && firstNames.length === 0
      ? findNoteRows(rows, next, body, guessed)
      : { noteRows: rows.slice(next, next + (given ?? Math.sign(firstNames.length))), unsure: undefined };
  if (noteRows.length > 0) {
    const held =
      firstNames.length > 0
        ? `it only names the first ${firstNames.length > 1 ? 'columns' : 'column'}`
        : `it describes the columns: ${quoteList(noteRows[0]!.cells.filter(Boolean), 4)}`;
    const why = given ? FROM_RECIPE : held;
    decide(findings, 'Under the header', `${lineRange(noteRows)} skipped`, why, 'read.skip_after_header');
  }
  // One doubt is enough, as each is settled by saying where the header is.
  const doubt = doubts[0] ?? (unsure && mayBeData(unsure));
  if (doubt) warn(findings, 'unsure-header', doubt);
  return { header, noteRows, firstNames };
}

export function reportSkipped(skipped: Row[], options: ReadOptions, findings: Findings): void {
  if (skipped.length === 0) return;
  const reason = options.skip
    ? FROM_RECIPE
    : `they are titles or comments, starting ${quote(skipped[0]!.cells.filter(Boolean).join(' '))}`;
  decide(findings, 'Above the header', `${lineRange(skipped)} skipped`, reason, 'read.skip');
  const tabular = skipped.filter((row) => row.filled > 1 && !isComment(row));
  if (options.skip !== undefined || tabular.length < 5) return;
  warn(
    findings,
    'several-tables',
    `Above the header, ${lineRange(skipped)} were skipped, although they look like a table of their own. If the ` +
      'table that you want starts there, put it in a file of its own, or set read.skip to the lines above its header.',
  );
}

export function nameTable(
  { header, firstNames }: ReturnType<typeof findHeader>,
  data: Row[],
  body: Body,
  frame: Frame,
  findings: Findings,
) {
  const headerWidth = Math.max(0, ...header.map(({ cells }) => cells.length));
  const filledLast = data.filter(({ cells }) => cells[headerWidth]).length;
  const firsts = data.map(({ cells }) => cells[0]);
  // R writes row names without a name above them.
  const shifted =
    header.length === 1 &&
    headerWidth === body.width - 1 &&
    filledLast > data.length / 2 &&
    new Set(firsts).size === data.length;
  const width = Math.max(headerWidth, body.width);
  const inner = shifted ? ['', ...joinHeaderRows(header, width - 1)] : joinHeaderRows(header, width);
  if (shifted) {
    const seen = 'The header has one name fewer than the rows have cells, so the first cell was taken as a row label.';
    warn(findings, 'short-header', `${seen} If it is another name that is missing, add it to the header.`);
  }
  inner.splice(0, firstNames.length, ...firstNames);
  if (/^Unnamed: 0$/.test(inner[0]!)) inner[0] = '';
  const spelled = frame.widen(inner, header);
  const names = nameColumns(spelled);
  const repeats = names.filter((name, column) => spelled[column] !== '' && name !== spelled[column]);
  if (repeats.length > 0)
    decide(findings, 'Repeated names', `renamed ${quoteList(repeats)}`, 'names must differ', 'clean.rename');
  return { names, unnamed: spelled.flatMap((name, column) => (name === '' ? [column] : [])) };
}
