import type { ReadOptions } from '../../recipe/read-options.ts';
import { quote, quoteList } from '../../text.ts';
import { decide, type Findings, FROM_RECIPE, warn } from '../findings.ts';
import { isGroupRow, isNotesRow, isSecondHeaderRow, joinHeaderRows, judgeFirstRow } from './header.ts';
import { nameColumns } from './names.ts';
import type { Row } from './rows.ts';
import { type Body, isComment } from './table-start.ts';

const lineRange = (rows: readonly Row[]) => {
  const [from, to] = [rows[0]!.line + 1, rows.at(-1)!.line + 1];
  return from === to ? `line ${from}` : `lines ${from} to ${to}`;
};

/** Splits the top of the table into header rows and rows of notes. `rows` has no blank ones. */
export function findHeader(rows: Row[], above: Row | undefined, body: Body, options: ReadOptions, findings: Findings) {
  const [first, second] = rows as [Row, Row | undefined];
  const below = (index: number) => rows.slice(index, index + 500);
  let header = rows.slice(0, Number(options.header));
  let reason = FROM_RECIPE;
  if (options.header === undefined) {
    const [named, why] = judgeFirstRow(first, below(1), body);
    [header, reason] = [named ? [first] : [], why];
    const continues = named && second && !options.skip_after_header && !isNotesRow(second, body, below(2));
    if (continues && isSecondHeaderRow(first, second, body, below(2))) header = [first, second];
    else if (named && above && isGroupRow(above, first)) header = [above, first];
    if (header.length > 1) reason = 'both rows hold labels';
  }
  decide(findings, 'Header', header.length > 0 ? lineRange(header) : 'none', reason, 'read.header');

  const next = header.length > 0 ? rows.indexOf(header.at(-1)!) + 1 : 0;
  let notes = options.skip_after_header ?? 0;
  if (options.skip_after_header === undefined && header.length > 0) {
    while (notes < 2 && rows[next + notes] && isNotesRow(rows[next + notes]!, body, below(next + notes + 1))) notes++;
  }
  const noteRows = rows.slice(next, next + notes);
  if (noteRows.length > 0) {
    const held = `it holds type names or units: ${quoteList(noteRows[0]!.cells.filter(Boolean), 4)}`;
    const why = options.skip_after_header ? FROM_RECIPE : held;
    decide(findings, 'Under the header', `${lineRange(noteRows)} skipped`, why, 'read.skip_after_header');
  }
  return { header, noteRows };
}

export function reportSkipped(skipped: Row[], options: ReadOptions, findings: Findings): void {
  if (skipped.length === 0) return;
  const reason = options.skip
    ? FROM_RECIPE
    : `titles or comments, starting ${quote(skipped[0]!.cells.filter(Boolean).join(' '))}`;
  decide(findings, 'Above the header', `${lineRange(skipped)} skipped`, reason, 'read.skip');
  const tabular = skipped.filter((row) => row.filled > 1 && !isComment(row));
  if (options.skip !== undefined || tabular.length < 5) return;
  warn(
    findings,
    'several-tables',
    `The ${lineRange(skipped)} were skipped as a preamble, although they look like a table of their own. If the ` +
      'table that you want starts there, put it in a file of its own, or set read.skip to the lines above its header.',
  );
}

export function nameTable(header: Row[], data: Row[], body: Body, findings: Findings) {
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
  const spelled = shifted ? ['', ...joinHeaderRows(header, width - 1)] : joinHeaderRows(header, width);
  if (shifted) {
    const seen = 'The header has one name fewer than the rows have cells, so the first cell was taken as a row label.';
    warn(findings, 'short-header', `${seen} If it is another name that is missing, add it to the header.`);
  }
  if (/^Unnamed: 0$/.test(spelled[0]!)) spelled[0] = '';
  const names = nameColumns(spelled);
  const repeats = names.filter((name, column) => spelled[column] !== '' && name !== spelled[column]);
  if (repeats.length > 0)
    decide(findings, 'Repeated names', `renamed ${quoteList(repeats)}`, 'names must differ', 'clean.rename');
  return { names, unnamed: spelled.flatMap((name, column) => (name === '' ? [column] : [])) };
}
