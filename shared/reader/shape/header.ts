import { isKnownUnit, usualUnit } from '../values/units.ts';
import { compare, isValue, kindOf, numberIn, type Row } from './rows.ts';
import { type Body, isLabels } from './table-start.ts';

const TYPE_NAME =
  /^<?(str(ing)?|text|char(acter)?|chr|(n?var)?char(\(\d+\))?|object|categor(y|ical)|factor|fct|nominal|ordinal|discrete|continuous|u?int(eger)?\d*|bigint|long|float\d*|double|dbl|real|decimal|num(ber|eric)?|bool(ean)?|lgl|date(time)?(64)?(\[ns\])?|timestamp)>?$/i;

const isYear = (text: string) => /^(19|20)\d\d$/.test(text);

/** Whether a row of numbers names its columns: years, or the 0, 1, 2 of a frame without names. */
function numbersAreNames(row: Row, body: Body): boolean {
  const columns = body.kinds.flatMap((kind, column) => (kind === 'number' && row.cells[column] ? [column] : []));
  const names = columns.map((column) => row.cells[column]!);
  const like = (test: (text: string, index: number) => boolean) =>
    body.rows.filter(({ cells }) => columns.every((column, index) => test(cells[column] ?? '', index))).length;
  if (names.length === 0 || new Set(names).size < names.length) return false;
  if (names.every(isYear)) return like(isYear) < body.rows.length / 2 && (names.length > 1 || like(isYear) === 0);
  const numbered = row.cells.filter((cell) => cell !== '');
  const counts = numbered.length > 2 && numbered.every((name, index) => name === String(index));
  return counts && like((text) => Number.isInteger(numberIn(text)) && numberIn(text)! <= numbered.length) === 0;
}

/** The share of a row's words that come up again in their own columns, as categories do and names do not. */
function recurrence(row: Row, below: readonly Row[], body: Body): number {
  const key = row.cells.join('\0');
  const others = below.filter((other) => other.cells.join('\0') !== key);
  const words = row.cells.flatMap((cell, column) => (cell && !isValue(body.kinds[column]) ? [column] : []));
  const recurring = words.filter((column) => others.some(({ cells }) => cells[column] === row.cells[column]));
  return words.length === 0 ? 0 : recurring.length / words.length;
}

/** Whether the table's first row holds names, with the reason. */
export function judgeFirstRow(row: Row, below: readonly Row[], body: Body): [header: boolean, reason: string] {
  if (below.length === 0) {
    const data = row.cells.filter((cell) => isValue(kindOf(cell))).length >= row.filled / 2;
    return [!data, data ? 'the only row holds numbers' : 'the only row holds words'];
  }
  const { values, labels } = compare(row, body.kinds);
  if (labels > 0 && (values <= labels * 3 || recurrence(row, below, body) === 0)) {
    return [true, 'it has words where the rows below have numbers or dates'];
  }
  if (numbersAreNames(row, body)) return [true, 'its numbers are years or positions, unlike the rows below'];
  if (values > 0 && body.kinds.some((kind, column) => isValue(kind) && kind !== 'boolean' && row.cells[column])) {
    return [false, 'the first row has numbers or dates like the rows below'];
  }
  if (recurrence(row, below, body) > 0.5) return [false, 'the words of the first row come up again below it'];
  return [true, 'a first row of words usually is one'];
}

/** A row of type names or units, which describes the columns without naming them. */
export function isNotesRow(row: Row, body: Body, below: readonly Row[]): boolean {
  const cells = row.cells.filter((cell) => cell !== '' && cell !== '-');
  if (cells.length === 0 || compare(row, body.kinds).values > 0 || below.length === 0) return false;
  const typed = body.kinds.some(isValue);
  if (cells.every((cell) => TYPE_NAME.test(cell)))
    return typed || (cells.length > 1 && recurrence(row, below, body) === 0);
  const isUnit = (cell: string) =>
    /^[([].*[)\]]$/.test(cell) || cell.split('/').some((part) => isKnownUnit(usualUnit(part)));
  const overValues = row.cells.filter((cell, column) => isValue(body.kinds[column]) && cell !== '' && cell !== '-');
  if (overValues.length === 0 || recurrence(row, below, body) > 0) return false;
  return overValues.filter((cell) => isUnit(cell) || TYPE_NAME.test(cell)).length >= overValues.length / 2;
}

/** Whether `second` continues the header that `first` began. */
export function isSecondHeaderRow(first: Row, second: Row, body: Body, below: readonly Row[]): boolean {
  if (below.length === 0 || first.cells.join('\0') === second.cells.join('\0')) return false;
  if (!isLabels(second, body) || recurrence(second, below, body) > 0) return false;
  const typed = body.kinds.flatMap((kind, column) => (isValue(kind) ? [column] : []));
  const { labels } = compare(second, body.kinds);
  const groups = typed.map((column) => first.cells[column] ?? '');
  const grouping = groups.includes('') || new Set(groups).size < groups.length;
  return (grouping && labels >= typed.length / 2) || (labels > 1 && labels === typed.length);
}

/** A sparse row just above the header, whose labels each span several columns. */
export function isGroupRow(row: Row, header: Row): boolean {
  if (row.filled === 0 || row.cells.length < header.cells.length - 1 || row.cells[0]!.startsWith('#')) return false;
  const positions = row.cells.flatMap((cell, column) => (cell ? [column] : []));
  return positions.some((column, index) => column !== index);
}

function namesEveryColumn({ cells }: Row, width: number): boolean {
  return new Set(cells.filter((cell) => cell !== '')).size >= width;
}

/**
 * One name per column. A group's label carries over the blanks to its right, as merged cells do, and is left off
 * when the names under it need no telling apart.
 */
export function joinHeaderRows(all: readonly Row[], width: number): string[] {
  const last = all.at(-1);
  const used = Math.max(0, ...all.map(({ cells }) => cells.findLastIndex(Boolean) + 1));
  const rows = last && namesEveryColumn(last, used) ? all.filter((row) => namesEveryColumn(row, used)) : all;
  const carried = rows.map(() => '');
  return Array.from({ length: width }, (_, column) => {
    const parts = rows.map((row, level) => {
      const own = row.cells[column] ?? '';
      if (row === last) return own;
      const spans = Boolean(last!.cells[column]);
      const part = own || (spans ? carried[level]! : '');
      carried[level] = spans ? part : '';
      return part;
    });
    return [...new Set(parts.filter((part) => part !== ''))].join(' ').normalize('NFC');
  });
}
