import {
  columnKinds,
  commonest,
  compare,
  isValue,
  type Kind,
  kindOf,
  type Row,
  sameCells,
  withoutStockWords,
} from './rows.ts';
import { weighWords } from './words.ts';

/** What the rows under the header look like. */
export interface Body {
  /** Cells per row. */
  width: number;
  /** Columns that hold anything. */
  used: number;
  kinds: Kind[];
  rows: Row[];
}

const TYPICAL_ROWS = 100;
const PREAMBLE_ROWS = 40;

/** #12 is a rank, and #ff0000 a colour. */
export const isComment = (row: Row) => /^(#(?!\d+$|[\da-f]{6}$)|\/\/)/i.test(row.cells[0]!);

/** Rows in the first block of the commonest width, less the top ones, where titles and headers are. */
export function describeBody(rows: readonly Row[]): Body {
  const filled = rows.filter((row) => row.filled > 0);
  const plain = filled.filter((row) => !isComment(row));
  const pool = plain.length > 1 ? plain : filled;
  const wide = pool.filter((row) => row.cells.length > 1);
  const width = commonest((wide.length > 0 ? wide : pool).map((row) => row.cells.length))!;
  const regular = pool.filter((row) => row.cells.length === width);
  const full = regular.filter((row) => row.filled > 1);
  const candidates = (full.length > 1 ? full : regular).slice(0, TYPICAL_ROWS);
  const skipped = candidates.length > 1 ? Math.min(10, Math.max(1, Math.floor(candidates.length / 2.5))) : 0;
  const typical = candidates.slice(skipped);
  const kinds = columnKinds(typical, width);
  const used = kinds.filter((_, column) => typical.some(({ cells }) => cells[column])).length;
  return { width, used, kinds, rows: typical };
}

export function isData(row: Row, body: Body): boolean {
  const { values, labels } = compare(row, body.kinds);
  return values > labels;
}

/** Words over the columns that hold numbers or dates. */
export function isLabels(row: Row, body: Body): boolean {
  const { values, labels } = compare(row, body.kinds);
  return labels > 0 && values === 0;
}

function spansTable(row: Row, body: Body): boolean {
  if (body.used <= 1) return row.filled > 0;
  const typicalFill = Math.min(...body.rows.map(({ filled }) => filled));
  if (row.filled > body.used / 2 && row.filled > 1) return true;
  // A header with blank names, or sparse data.
  const whole = row.cells.length >= body.width;
  const pastTitle =
    row.cells.some((cell, column) => column > 0 && cell !== '') && (row.cells[0] === '' || row.filled > 2);
  return whole && (pastTitle || (isData(row, body) && row.filled >= typicalFill && row.filled > 1));
}

/** Lines such as "Exported:,2024-05-01". */
export const isSetting = (row: Row) => row.filled === 2 && /[:=]$/.test(row.cells[0]!);

/** Whether the rows from `first` up to `header` are a preamble that merely looks like the table. */
function isPreamble(rows: readonly Row[], first: number, header: number, body: Body): boolean {
  const above = rows.slice(first, header).filter((row) => row.filled > 0);
  const top = rows[first]!;
  const candidate = rows[header]!;
  if (sameCells(top, candidate)) return false;
  // An instrument's settings, with their names in a column that goes on to hold numbers.
  const settings = above.length > 1 && above.every((row) => row.filled <= 2 && kindOf(row.cells[0]) === 'text');
  const valued = above.slice(1).some((row) => isValue(kindOf(row.cells[1])));
  const words = candidate.cells.every((cell) => !isValue(kindOf(cell)));
  if (settings && valued && words && isValue(body.kinds[0]) && body.kinds[0] !== 'boolean') return true;
  // A title with commas of its own.
  const sentence = top.spaced && top.cells[0]!.includes(' ') && !candidate.spaced;
  if (above.length === 1 && candidate.filled === body.width && (sentence || top.filled > body.width)) return true;
  if (above.filter((row) => isData(row, body) && row.filled >= candidate.filled).length > 1 && isLabels(top, body)) {
    return false;
  }
  // A gap means nothing where every row has one, or where it is a missing value of the only column.
  const usualGap =
    (rows[first + 1]!.filled === 0 && rows[header + 1]?.filled === 0 && rows[header + 3]?.filled === 0) ||
    (body.width === 1 && above.some((row) => isData(row, body)));
  const afterGap = rows[header - 1]!.filled === 0 && !usualGap;
  const narrower = above.every((row) => row.filled < candidate.filled && row.cells[0] !== '' && row.cells[1] !== '');
  const below = rows.slice(header + 1).filter((row) => row.filled > 0).length;
  if (below === 0) return false;
  if (above.length === 1 && isLabels(top, body) && top.filled >= candidate.filled && !afterGap) return false;
  return narrower || (afterGap && above.length <= 15 && !(isLabels(top, body) && above.length === 1 && top.filled > 2));
}

/** Over one column, a title is as wide as the header, so only the header's word can tell them apart. */
const namesOnlyColumn = (row: Row, below: readonly Row[], body: Body) =>
  body.used === 1 &&
  below.slice(0, 20).every(({ filled }) => filled > 0) &&
  weighWords(row, below, body.kinds).foreign > 0;

/** The index of the table's first row: its header, or its first data row when it has none. */
export function findTableStart(rows: readonly Row[], body: Body): number {
  const typed = body.kinds.some(isValue);
  const commentsAreData = body.rows.some(isComment);
  const first = rows.findIndex((row, index) => {
    if (!spansTable(row, body) || (isSetting(row) && body.used > 2)) return false;
    if (!isComment(row) || commentsAreData)
      return !isSetting(row) || !rows[index + 1] || isData(rows[index + 1]!, body);
    // A header may itself start with #, as in "#,name" or "# x,y".
    const next = rows.slice(index + 1).find(({ filled }) => filled > 0);
    const isLast = !next || (!isComment(next) && (!typed || !isLabels(next, body)));
    return isLast && row.cells.length === body.width && (typed || /^#\S{0,15}$/.test(row.cells[0]!));
  });
  if (first < 0) return rows.findIndex((row) => row.filled > 0);

  for (let index = first + 1; index < Math.min(rows.length, first + PREAMBLE_ROWS); index++) {
    const row = rows[index]!;
    const names = row.cells.filter((cell) => cell !== '');
    const looksLikeHeader = typed
      ? isLabels(row, body) && isLabels(withoutStockWords(row, body.rows, body.kinds), body)
      : rows[index - 1]!.filled === 0 &&
        (rows[first]!.filled < row.filled ||
          (index === first + 2 && namesOnlyColumn(row, rows.slice(index + 1), body))) &&
        names.every((name) => kindOf(name) === 'text');
    const complete = row.filled >= body.used - 1 && new Set(names).size === names.length && !isComment(row);
    if (looksLikeHeader && complete && spansTable(row, body) && isPreamble(rows, first, index, body)) return index;
  }
  // Without a header, the first rows of data may be as sparse as a title.
  const fits = (row: Row | undefined) =>
    row?.cells.length === body.width && isData(row, body) && compare(row, body.kinds).values === row.filled;
  let start = first;
  while (isData(rows[first]!, body) && fits(rows[start - 1])) start--;
  return start;
}
