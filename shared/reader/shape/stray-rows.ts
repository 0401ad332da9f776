import type { ReadOptions } from '../../recipe/read-options.ts';
import { count, quote } from '../../text.ts';
import { decide, type Findings, FROM_RECIPE, warn } from '../findings.ts';
import { readDigits, splitNumber } from '../values/number.ts';
import { columnKinds, compare, isValue, type Kind, kindOf, type Row } from './rows.ts';

/** Rows that are not data, known by their place in the file. */
export interface Strays {
  rows: [offset: number, reason: string][];
  /** Where a second, different table starts. */
  tableEnd?: number;
}

const TOTAL =
  /^((grand|sub|overall)[- ]?)?(totals?|sum|summe|gesamt(summe)?|insgesamt|totaal|totale?|totalt|suma|somme|razem|итого|всего|合计|合計|总计)\s*:?$/i;
const TOTAL_PHRASE = /^((grand |sub-?)?totals?\b.{1,40}|.{1,40}\btotals?:?|all|average|mean)$/i;
const FOOTNOTE = /^(sources?|notes?|quelle|copyright|generated|exported|printed|end of)\b|^[*†©]|^\(?\d+ rows?\b/i;

const firstWords = (row: Row) => row.cells.find((cell) => kindOf(cell) === 'text') ?? '';

/** Compares under both decimal marks, since the column's is not known yet. */
function addsUp(row: Row, above: readonly Row[], column: number): boolean {
  return (['.', ','] as const).some((mark) => {
    const value = (cells: string[]) => {
      const parts = splitNumber(cells[column] ?? '');
      return parts && (readDigits(parts.digits, mark)?.value ?? Number.NaN) * (parts.negative ? -1 : 1);
    };
    const stated = value(row.cells);
    const terms = above.map(({ cells }) => value(cells) ?? 0).filter((term) => term !== 0);
    const sum = terms.reduce((a, b) => a + b, 0);
    return stated !== undefined && terms.length > 0 && Math.abs(sum - stated) <= Math.abs(stated) * 1e-3;
  });
}

/** `section` and `all` are the data rows above, since the last total and since the header; unknown in a large file. */
function isTotal(row: Row, last: boolean, kinds: Kind[], section?: readonly Row[], all?: readonly Row[]): boolean {
  const label = firstWords(row);
  const numbers = kinds.flatMap((kind, column) =>
    kind === 'number' && kindOf(row.cells[column]) === 'number' ? [column] : [],
  );
  const words = row.cells.filter((cell) => kindOf(cell) === 'text').length;
  const bare =
    kinds.filter((kind) => kind === 'text' || kind === 'date').length > words ||
    kinds[row.cells.indexOf(label)] !== 'text';
  const sums = () =>
    Math.max(
      ...[section, all].map((above) => (above ? numbers.filter((column) => addsUp(row, above, column)).length : 0)),
    );
  if (TOTAL.test(label))
    return (
      (words === 1 && bare && numbers.length > 0) ||
      sums() >= Math.max(1, numbers.length / 2) ||
      (last && words === 1 && !all)
    );
  if (TOTAL_PHRASE.test(label))
    return words === 1 && (section?.length ?? 0) > 1 && sums() >= Math.max(1, numbers.length / 2);
  const unlabelled = last && words === 0 && row.cells[0] === '' && (all?.length ?? 0) > 2;
  return unlabelled && numbers.length > 0 && sums() === numbers.length;
}

const isLone = (row: Row, kinds: Kind[]) => row.filled === 1 && kinds.length > 1 && kindOf(row.cells[0]) === 'text';

/** If a new table starts after the blank row at `gap`: the index of its header. */
function nextHeader(rows: readonly Row[], gap: number, kinds: Kind[], header: Row | undefined): number | undefined {
  let index = gap;
  while (rows[index] && (rows[index]!.filled === 0 || isLone(rows[index]!, kinds)) && index < gap + 10) index++;
  const row = rows[index];
  if (!row || row.filled < 2 || !rows[index + 1]?.filled) return undefined;
  if (row.cells.join('\0') === header?.cells.join('\0')) return index;
  const { values, labels } = compare(row, kinds);
  const below = columnKinds(rows.slice(index + 1, index + 20), row.cells.length);
  const headsItsOwn = compare(row, below).labels > 0 && row.cells.every((cell) => !isValue(kindOf(cell)));
  const sameShape = row.cells.length === kinds.length && below.every((kind, column) => kind === kinds[column]);
  const titled = rows.slice(gap, index).some(({ filled }) => filled > 0);
  return values === 0 && headsItsOwn && (!sameShape || titled || labels > 1) ? index : undefined;
}

/**
 * Finds totals, footnotes and further tables. `rows` end the file: all its data rows when `whole`, and otherwise
 * only the last ones, so that sums cannot be checked.
 */
export function findStrays(
  rows: readonly Row[],
  whole: boolean,
  table: { kinds: Kind[]; header: Row | undefined },
  options: ReadOptions,
  findings: Findings,
): Strays {
  const { kinds, header } = table;
  const strays = new Map<Row, string>();
  const at = (row: Row) => (whole ? `line ${row.line + 1}` : 'the end of the file');
  let end = rows.length;
  for (let index = 1; index < end && options.notes !== 'keep'; index++) {
    const next = rows[index]!.filled === 0 && rows[index - 1]!.filled > 0 && nextHeader(rows, index, kinds, header);
    if (!next) continue;
    const same = rows[next]!.cells.join('\0') === header?.cells.join('\0');
    const titles = rows.slice(index, next).filter((row) => row.filled > 0);
    if (same) for (const title of titles) strays.set(title, 'a title between two tables');
    else end = index;
    if (same && titles.length === 0) continue;
    const outcome = same ? 'It has the same header, so its rows were added to the first' : 'Its rows were rejected';
    const fix = 'Put each table in a file of its own, or set read.notes to keep if these are rows of the first.';
    warn(findings, 'several-tables', `A second table starts at ${at(rows[next]!)}. ${outcome}. ${fix}`);
  }

  let last = end - 1;
  while (last > 0 && (rows[last]!.filled === 0 || isLone(rows[last]!, kinds))) last--;
  let setOff = TOTAL.test(firstWords(rows[last] ?? header!));
  for (const row of options.notes === 'keep' ? [] : rows.slice(last + 1, end)) {
    setOff ||= row.filled === 0 || FOOTNOTE.test(row.cells[0]!);
    if (setOff && row.filled > 0 && /\s/.test(row.cells[0]!)) strays.set(row, 'a note under the table');
  }
  const notes = strays.size;
  if (notes > 0)
    decide(findings, 'Notes', `${count(notes, 'row')} rejected`, 'they stand apart and fill one cell', 'read.notes');

  const all: Row[] = [];
  let sectionStart = 0;
  let checks = 0;
  for (const [index, row] of options.totals === 'keep' ? [] : rows.slice(0, end).entries()) {
    if (row.filled === 0 || row.cells.slice(kinds.length).some(Boolean) || strays.has(row)) continue;
    const label = row.cells.find((cell) => cell.length < 50 && (TOTAL.test(cell) || TOTAL_PHRASE.test(cell)));
    // A word that keeps failing to add up is a category, and checking it on every row would be slow.
    const suspect = index === last || (label !== undefined && checks < 50 + 2 * strays.size);
    if (suspect) checks++;
    const told = options.totals === 'reject' && label !== undefined && TOTAL.test(label);
    if (
      told ||
      (suspect &&
        isTotal(row, index === last, kinds, whole ? all.slice(sectionStart) : undefined, whole ? all : undefined))
    ) {
      strays.set(row, 'a totals row');
      sectionStart = all.length;
    } else {
      if (index === last && label && TOTAL.test(label)) {
        const seen = `The last row is labelled ${quote(label)}, but it is not the sum of the rows above, so it was kept.`;
        warn(findings, 'possible-total', `${seen} Set read.totals to reject or keep to settle it.`);
      }
      all.push(row);
    }
  }
  if (strays.size > notes) {
    const reason = options.totals ? FROM_RECIPE : 'their labels and numbers mark them as sums of other rows';
    decide(findings, 'Totals', `${count(strays.size - notes, 'row')} rejected`, reason, 'read.totals');
  }
  return { rows: [...strays].map(([row, reason]) => [row.offset, reason]), tableEnd: rows[end]?.offset };
}
