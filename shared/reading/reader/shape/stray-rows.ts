import { count, quote } from '../../../base/text.ts';
import { decide, type Findings, FROM_RECIPE, warn } from '../findings.ts';
import type { ReadOptions } from '../options.ts';
import { columnKinds, compare, isValue, type Kind, kindOf, type Row, sameCells } from './rows.ts';
import { type Label, statisticIn, totalLabel } from './summary-labels.ts';
import { findTotals } from './totals.ts';

/** Rows that are not data. */
export interface Strays {
  /** By their place in the file. */
  rows: [offset: number, reason: string][];
  /** In a file too large to see whole: cells that mark a totals row wherever they occur. */
  totalLabels: [column: number, label: string][];
  /** Where a second, different table starts. */
  tableEnd?: number;
}

/** The rows under the header. `tail` is there only when `head` stops short of the end. */
export interface Sighting {
  head: readonly Row[];
  tail?: readonly Row[];
  header: Row | undefined;
  kinds: Kind[];
  /** Rows that hold nothing but a note beside the table. */
  asides: readonly Row[];
  /** Columns to the left of the table, which these rows leave out. */
  left: number;
}

export const TOTALS_ROW = 'a totals row';

const FOOTNOTE = /^(sources?|notes?|quelle|copyright|generated|exported|printed|end of)\b|^[*†©]|^\(?\d+ rows?\b/i;

const isLone = (row: Row, kinds: Kind[]) => row.filled === 1 && kinds.length > 1 && kindOf(row.cells[0]) === 'text';

/** If a new table starts after the blank row at `gap`: the index of its header. */
function nextHeader(rows: readonly Row[], gap: number, { kinds, header }: Sighting): number | undefined {
  let index = gap;
  while (rows[index] && (rows[index]!.filled === 0 || isLone(rows[index]!, kinds)) && index < gap + 10) index++;
  const row = rows[index];
  if (!row || row.filled < 2 || !rows[index + 1]?.filled) return undefined;
  if (sameCells(row, header)) return index;
  if (row.cells.some((cell) => isValue(kindOf(cell)))) return undefined;
  const below = columnKinds(rows.slice(index + 1, index + 20), row.cells.length);
  const sameShape = row.cells.length === kinds.length && below.every((kind, column) => kind === kinds[column]);
  const titled = rows.slice(gap, index).some(({ filled }) => filled > 0);
  return compare(row, below).labels > 0 && (!sameShape || titled || compare(row, kinds).labels > 1) ? index : undefined;
}

/** Titles of further tables with the same header, and the index at which a different table starts. */
function findFurtherTables(rows: readonly Row[], sighting: Sighting, findings: Findings) {
  const titles: Row[] = [];
  for (let gap = 1; gap < rows.length; gap++) {
    const next = rows[gap]!.filled === 0 && rows[gap - 1]!.filled > 0 && nextHeader(rows, gap, sighting);
    if (!next) continue;
    const same = sameCells(rows[next]!, sighting.header);
    const between = rows.slice(gap, next).filter(({ filled }) => filled > 0);
    if (!same || (between.length > 0 && titles.length === 0)) {
      const where = rows === sighting.head ? `at line ${rows[next]!.line + 1}` : 'near the end of the file';
      const outcome = same ? 'It has the same header, so its rows were added to the first' : 'Its rows were rejected';
      const fix = 'Put each table in a file of its own, or set read.notes to keep if these are rows of the first.';
      warn(findings, 'several-tables', `A second table starts ${where}. ${outcome}. ${fix}`);
    }
    if (!same) return { titles, end: gap };
    titles.push(...between);
    gap = next;
  }
  return { titles, end: rows.length };
}

/** Closing rows of one cell, set off by a blank row, a totals row or their own first word. */
function findFootnotes(rows: readonly Row[], kinds: Kind[]): Row[] {
  const last = rows.findLastIndex((row, index) => index === 0 || (row.filled > 0 && !isLone(row, kinds)));
  let setOff =
    last >= 0 && (totalLabel(rows[last]!) !== undefined || statisticIn(rows[last]!.cells[0]!)?.says === 'mean');
  // Where rows of data often end after one cell, only a total above it, "Source:" and the like mark a note.
  const sparse = !setOff && rows.slice(0, last).filter((row) => isLone(row, kinds)).length > last / 10;
  return rows.slice(last + 1).filter((row) => {
    if (sparse && row.cells.length === kinds.length && !/: |^[*†©]/.test(row.cells[0]!)) return false;
    setOff ||= row.filled === 0 || FOOTNOTE.test(row.cells[0]!);
    return setOff && row.filled > 0 && /\s/.test(row.cells[0]!);
  });
}

function findNotes(sighting: Sighting, findings: Findings) {
  const { head, tail, kinds } = sighting;
  const above = findFurtherTables(head, sighting, findings);
  const endsInHead = !tail || above.end < head.length;
  const below = endsInHead ? above : findFurtherTables(tail, sighting, findings);
  const ending = endsInHead ? head : tail;
  const notes = new Map<Row, string>(
    [...above.titles, ...below.titles].map((row) => [row, 'a title between two tables']),
  );
  for (const row of findFootnotes(ending.slice(0, below.end), kinds)) notes.set(row, 'a note under the table');
  for (const row of sighting.asides) notes.set(row, 'a note beside the table');
  if (notes.size > 0)
    decide(findings, 'Titles and notes', 'rejected', 'they stand apart and fill one cell', 'read.notes');
  return { notes, tableEnd: ending[below.end]?.offset };
}

function warnOfTotals(doubtful: Map<Row, Label>, inHead: (row: Row) => boolean, findings: Findings): void {
  const [row, label] = [...doubtful][0]!;
  const where = inHead(row) ? `Line ${row.line + 1}` : 'A row at the end of the file';
  const more = doubtful.size > 1 ? `, with ${count(doubtful.size - 1, 'more row')} like it` : '';
  const seen = {
    blank: 'has no label, and numbers like a total of the other rows, but they do not prove it',
    total: `is labelled ${quote(label.text)}, but it is not the sum of the rows above`,
  }[label.says as string];
  const otherwise = `is labelled ${quote(label.text)}, but its numbers do not prove that it sums up the other rows`;
  warn(
    findings,
    'possible-total',
    `${where} ${seen ?? otherwise}, so it was kept${more}. Set read.totals to reject or keep to settle it.`,
  );
}

function chooseTotals(
  head: Row[],
  tail: Row[] | undefined,
  kinds: Kind[],
  options: ReadOptions,
  findings: Findings,
): Map<Row, Label> {
  if (options.totals === 'keep') return new Map();
  const found = [
    findTotals(head, kinds, { top: true, bottom: !tail }),
    findTotals(tail ?? [], kinds, { top: false, bottom: true }),
  ];
  const totals = new Map(found.flatMap(({ sure }) => [...sure]));
  const doubtful = new Map(found.flatMap((part) => [...part.doubtful]));
  const ending = tail ?? head;
  const last = ending.findLast((row) => !doubtful.has(row) && (totals.get(row)?.says ?? 'total') === 'total');
  for (const row of options.totals === 'reject' ? [...head, ...(tail ?? [])] : last ? [last] : []) {
    const text = totalLabel(row);
    if (text && !totals.has(row)) doubtful.set(row, { says: 'total', text, bare: true });
  }
  if (options.totals === 'reject') for (const [row, label] of doubtful) totals.set(row, label);
  else if (doubtful.size > 0) warnOfTotals(doubtful, (row) => head.includes(row), findings);
  const reason = options.totals ? FROM_RECIPE : 'their labels and numbers mark them as summaries of other rows';
  if (totals.size > 0) decide(findings, 'Totals rows', 'rejected', reason, 'read.totals');
  return totals;
}

/** Finds totals, footnotes and further tables. */
export function findStrays(sighting: Sighting, options: ReadOptions, findings: Findings): Strays {
  const { head, tail, kinds } = sighting;
  const { notes, tableEnd } =
    options.notes === 'keep' ? { notes: new Map<Row, string>(), tableEnd: undefined } : findNotes(sighting, findings);
  const isData = (row: Row) =>
    row.filled > 0 &&
    !notes.has(row) &&
    !row.cells.slice(kinds.length).some(Boolean) &&
    (tableEnd === undefined || row.offset < tableEnd);
  const totals = chooseTotals(head.filter(isData), tail?.filter(isData), kinds, options, findings);
  // A total near the top of a large file is a subtotal, and more will follow.
  const labels = new Map<string, number>();
  const repeats = (text: string) => [...totals.values()].filter((label) => label.text === text).length > 2;
  for (const [row, { text, says }] of tail ? totals : []) {
    const label = says === 'total' ? totalLabel(row) : repeats(text) && text;
    if (label && ((options.totals === 'reject' && says === 'total') || row.offset <= head.at(-1)!.offset))
      labels.set(label, sighting.left + row.cells.indexOf(label));
  }
  const reasonFor = ({ says }: Label) => (says === 'total' || says === 'blank' ? TOTALS_ROW : 'a summary row');
  const summaries = [...totals].map(([row, label]) => [row, reasonFor(label)] as const);
  return {
    rows: [...notes, ...summaries].map(([row, reason]) => [row.offset, reason]),
    totalLabels: [...labels].map(([label, column]) => [column, label]),
    tableEnd,
  };
}
