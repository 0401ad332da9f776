import { numberNames } from './number-names.ts';
import { compare, isValue, kindOf, type Row, sameCells, withoutStockWords } from './rows.ts';
import type { Body } from './table-start.ts';
import { sharesProse, weighWords } from './words.ts';

/** The share of a row's words that come up again in their own columns, as categories do and names do not. */
export function recurrence(row: Row, below: readonly Row[], body: Body): number {
  const others = below.filter((other) => !sameCells(row, other));
  const words = row.cells.flatMap((cell, column) => (cell && !isValue(body.kinds[column]) ? [column] : []));
  const recurring = words.filter((column) => others.some(({ cells }) => cells[column] === row.cells[column]));
  return words.length === 0 ? 0 : recurring.length / words.length;
}

/** Letters as a, and digits as 9: what emails, times or order codes have in common. */
const patternOf = (cell: string) => cell.replace(/\p{L}[\p{L}\d]*(?=.*@)|\p{L}+/gu, 'a').replace(/\d+/g, '9');

/** Whether a cell has the telltale form of those under it, which a name such as "Q1" or "x_2" has not. */
function sharesPattern(row: Row, body: Body): boolean {
  return row.cells.some((cell, column) => {
    if (body.kinds[column] !== 'text' || cell.length > 80 || !/\w@\w|\d:\d\d|:\/\/|\d{3}/.test(cell)) return false;
    const others = body.rows.flatMap(({ cells }) => cells[column]?.slice(0, 80) || []);
    return others.filter((other) => patternOf(other) === patternOf(cell)).length > Math.max(1, others.length * 0.7);
  });
}

/** Whether the table's first row holds names. `doubt` is what speaks for the other reading. */
export interface FirstRow {
  named: boolean;
  reason: string;
  doubt?: string;
}

const HOLDS_VALUES = 'it holds numbers or dates';
const LIKE_BELOW = 'the first row has numbers or dates like the rows below';

function judgeWords(row: Row, below: readonly Row[], body: Body): FirstRow {
  const again = 'the words of the first row come up again below it';
  if (recurrence(row, below, body) > 0.5) return { named: false, reason: again };
  if (sharesPattern(row, body))
    return { named: false, reason: 'the first row has codes or addresses like the rows below' };
  const { familiar, foreign, chance } = weighWords(row, below, body.kinds);
  const prose = sharesProse(row, body.rows);
  if (familiar.length > foreign) {
    const wordy = row.cells.some((cell) => cell.split(' ').length > 2);
    const sure = prose || familiar.length > 1 || (wordy && familiar[0]! > 1);
    return { named: false, reason: again, doubt: sure ? undefined : 'it holds only words' };
  }
  const doubt = prose || (familiar.length > 0 && chance > 2) ? 'it reads like the rows below' : undefined;
  return { named: true, reason: 'a first row of words is usually a header', doubt };
}

export function judgeFirstRow(row: Row, below: readonly Row[], body: Body): FirstRow {
  if (below.length === 0) {
    const data = row.cells.filter((cell) => isValue(kindOf(cell))).length >= row.filled / 2;
    return { named: !data, reason: data ? 'the only row holds numbers' : 'the only row holds words' };
  }
  const { values, labels } = compare(withoutStockWords(row, below, body.kinds), body.kinds);
  const numbers = numberNames(row, body, below);
  if (labels > 0 && (values <= labels * 3 || recurrence(row, below, body) === 0)) {
    const doubt = values > labels && !numbers ? HOLDS_VALUES : undefined;
    return { named: true, reason: 'it has words where the rows below have numbers or dates', doubt };
  }
  if (!numbers) return values > 0 ? { named: false, reason: LIKE_BELOW } : judgeWords(row, below, body);
  const { familiar, foreign } = weighWords(row, below, body.kinds);
  if (familiar.length > foreign) return { named: false, reason: LIKE_BELOW };
  if (numbers.verdict === 'data' && foreign === 0)
    return { named: false, reason: LIKE_BELOW, doubt: `its numbers could be ${numbers.as} that name the columns` };
  const doubt = numbers.verdict === 'names' || (foreign > 0 && numbers.as !== 'a series') ? undefined : HOLDS_VALUES;
  return { named: true, reason: `its numbers are ${numbers.as}, unlike the rows below`, doubt };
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
    const own = rows.map(({ cells }) => cells[column] ?? '');
    const lowest = own.findLastIndex(Boolean);
    const parts = own.map((cell, level) => {
      // A new label ends the groups under it.
      if (cell && cell !== carried[level]) carried.fill('', level + 1);
      const spans = level < lowest;
      const part = cell || (spans ? carried[level]! : '');
      carried[level] = spans ? part : '';
      return part;
    });
    return [...new Set(parts.filter((part) => part !== ''))].join(' ').normalize('NFC');
  });
}
