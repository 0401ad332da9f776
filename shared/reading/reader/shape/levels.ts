import { isGroupRow, joinHeaderRows } from './header.ts';
import { isYear } from './number-names.ts';
import { compare, isValue, kindOf, type Row, sameCells, withoutStockWords } from './rows.ts';
import { type Body, isComment, isSetting } from './table-start.ts';
import { isNotesRow, splitsGroup } from './under-header.ts';
import { isTicked, weighWords } from './words.ts';

/** As many as `read.header` takes. */
const MOST_LEVELS = 5;

/** Below this chance, a row's words are too new to their columns for it to be data. */
const UNLIKE_DATA = 0.05;

/** How many of the columns in use, from `from` on, these rows leave without a name of their own. */
export function untold(rows: readonly Row[], body: Body, from = 0): number {
  const names = joinHeaderRows(rows, body.width).filter(
    (_, column) => column >= from && body.kinds[column] !== 'empty',
  );
  return names.length - new Set(names.filter(Boolean)).size;
}

/** Whether a row's only values label its columns: years, or 1, 2, 3 over and over beside a blank first cell. */
export function numbersAreLabels(row: Row, body: Body): boolean {
  const columns = [...body.kinds.keys()].filter(
    (column) => isValue(body.kinds[column]) && kindOf(row.cells[column]) === body.kinds[column],
  );
  const cells = columns.map((column) => row.cells[column]!);
  if (cells.length < 2) return false;
  const steps = cells.slice(1).map((cell, index) => (cell === cells[0] ? 1 : Number(cell) - Number(cells[index])));
  if (!cells.every(isYear))
    return (
      row.cells[0] === '' && /^[01]$/.test(cells[0]!) && steps.every((step) => step === 1) && cells[1] !== cells[0]
    );
  const alike = body.rows.filter((other) => columns.every((column) => isYear(other.cells[column] ?? '')));
  return alike.length < body.rows.length / 2 && steps.every((step) => Math.abs(step) <= 10);
}

/** Whether `row` is another level of the header under `top`. It is `unsure` if only its blanks say so. */
function judgeLevel(row: Row, top: Row, body: Body, below: readonly Row[]): 'sure' | 'unsure' | undefined {
  if (below.length === 0 || sameCells(row, top) || row.cells.slice(body.width).some(Boolean)) return undefined;
  const cells = row.cells.map((cell, column) => (isTicked(cell, column, below) ? '' : cell));
  const { values, labels } = compare(withoutStockWords({ ...row, cells }, below, body.kinds), body.kinds);
  if (values > 0 && !numbersAreLabels(row, body)) return undefined;
  if (isNotesRow(row, body, below) && !splitsGroup(top, row)) return undefined;
  const { familiar, foreign, chance } = weighWords(row, below, body.kinds);
  if (familiar.length >= Math.max(1, foreign)) return undefined;
  const typed = body.kinds.filter(isValue).length;
  if (typed === 0 ? foreign > 1 && chance < UNLIKE_DATA : labels + values >= Math.max(2, typed)) return 'sure';

  // Cells that are merged downwards leave a blank, or their name again, where every row of data has a value.
  const blank = (column: number) => !row.cells[column] || row.cells[column] === top.cells[column];
  const key = body.kinds.findIndex((_, column) => body.rows.every((other) => other.cells[column]));
  if (key < 0 || !(blank(key) || (!top.cells[key] && labels > 1))) return undefined;
  const ungrouped = [...top.cells.keys()].filter((column) => top.cells[column] && top.cells[column + 1] !== '');
  const ticked = cells.some((cell, column) => cell !== row.cells[column]);
  return labels + values > 0 || ticked || chance < UNLIKE_DATA || ungrouped.every(blank) ? 'sure' : 'unsure';
}

/**
 * Adds the rows under `header` that tell its columns apart. `rows` starts with the header. A level that helps only
 * together with the next one counts too.
 */
export function levelsBelow(header: Row[], rows: readonly Row[], body: Body): { header: Row[]; unsure?: Row } {
  const top = header[0]!;
  // An unnamed first column is usual, and any row of data would name it.
  const from = top.cells.findIndex(Boolean);
  let [best, fewest] = [header.length, untold(header, body, from)];
  let unsure: Row | undefined;
  for (let depth = header.length + 1; fewest > 0 && depth <= Math.min(MOST_LEVELS, rows.length); depth++) {
    const verdict = judgeLevel(rows[depth - 1]!, top, body, rows.slice(depth, depth + 500));
    if (!verdict) break;
    const left = untold(rows.slice(0, depth), body, from);
    if (left < fewest) [best, fewest, unsure] = [depth, left, verdict === 'unsure' ? rows[depth - 1] : undefined];
  }
  return { header: rows.slice(0, best), unsure };
}

/** Adds the rows of group labels among `above`, which run down to the header. */
export function levelsAbove(header: Row[], above: readonly Row[], body: Body): Row[] {
  let [best, tried] = [header, header];
  for (const row of above.slice(-MOST_LEVELS).reverse()) {
    const grouped = isGroupRow(row, header[0]!);
    // "Name,Scores,," over ",Maths,Art,Music" looks like a title, but has the name that the header lacks.
    const merged = row.filled > 1 && row.cells.length >= body.width && !isSetting(row) && !isComment(row);
    const dated = row.cells.some((cell) => kindOf(cell) === 'date');
    if (tried.length === MOST_LEVELS || !(grouped || (merged && !dated && tried[0]!.cells[0] === ''))) break;
    tried = [row, ...tried];
    if ((grouped && tried.length === 2) || untold(tried, body) < untold(best, body)) best = tried;
  }
  return best;
}

/** Leaves out the top rows that are titles: those that no name needs, and that do not span groups of columns. */
export function withoutTitles(header: Row[], body: Body): Row[] {
  const [top, ...rest] = header as [Row, ...Row[]];
  if (rest.length === 0 || untold(rest, body) > 0) return header;
  const title = rest.length > 1 && top.filled === 1;
  const short = top.filled < body.used && !isGroupRow(top, rest[0]!) && untold(rest.slice(-1), body) === 0;
  return title || short ? withoutTitles(rest, body) : header;
}

/** Over words alone, whether the row under the header could be the real one, and the header a title. */
export function mayBeTitle(top: Row, next: Row, body: Body, below: readonly Row[]): boolean {
  if (body.kinds.some(isValue) || below.length < 2 || sameCells(top, next) || untold([next], body) > 0) return false;
  const { familiar, foreign, chance } = weighWords(next, below, body.kinds);
  if (familiar.length >= Math.max(1, foreign) || top.cells.length < body.width) return false;
  if (below.some((row) => sameCells(row, next))) return false;
  const gaps = body.kinds.some((kind, column) => column > 0 && kind !== 'empty' && !top.cells[column]);
  return gaps || (foreign > 1 && chance < UNLIKE_DATA / 10);
}
