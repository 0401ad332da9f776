// Each function gives a cell's XML from after its address.
import { type Column, cellText, DAY, isStringColumn } from '../../../base/table/table.ts';
import { checkText } from './limits.ts';
import { styled } from './parts.ts';

/** Excel counts a 29 February 1900 that never was, so programs disagree on the days before it. */
const [FIRST_DAY, END_OF_DAYS] = [Date.UTC(1900, 2, 1), Date.UTC(10_000, 0, 1)];
const DAY_ZERO = Date.UTC(1899, 11, 30);

const [QUOTED, WHOLE] = [styled('quoted'), styled('whole')];
const [DATE, SECONDS, MILLISECONDS] = [styled('day'), styled('seconds'), styled('milliseconds')];

/** What XML cannot hold, even as an entity. */
const FORBIDDEN = String.raw`[\0-\x08\v\f\x0e-\x1f\ufffe\uffff\p{Cs}]`;
/** An underscore is escaped where it would start an escape, if need be with the next escape's own underscore. */
const SPECIAL = new RegExp(`[&<>\\r]|${FORBIDDEN}|_(?=[xX][\\da-fA-F]{1,4}(?:_|${FORBIDDEN}))`, 'gu');
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };
/** Text that a spreadsheet might take for a formula, a number or a date once the cell is edited. */
const RETYPED = /^\s*[-+=@＝＠＋－'\d]/;

const escaped = (char: string) =>
  ENTITIES[char] ?? `_x${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;

/** Strings are inline, because a shared table of them would grow with the file. */
export function textCell(text: string, style = RETYPED.test(text) ? QUOTED : ''): string {
  const space = /^\s|\s$|[\t\r\n]|\s\s/.test(text) ? ' xml:space="preserve"' : '';
  return `${style} t="inlineStr"><is><t${space}>${text.replace(SPECIAL, escaped)}</t></is></c>`;
}

/** From 12 digits, a whole number would be shown as 1.23457E+11. */
export const isLongWhole = (value: number) => Math.abs(value) >= 1e11 && Math.abs(value) < 1e15 && value % 1 === 0;

function dateStyle(value: number, time: boolean | undefined): string {
  if (value % 1000 !== 0) return MILLISECONDS;
  return time || value % DAY !== 0 ? SECONDS : DATE;
}

/** Undefined for a missing value. `before` is the number of rows before this piece of the column. */
export function cellWriter(
  column: Column,
  misfits: ReadonlyMap<number, string> | undefined,
  before: number,
): (row: number) => string | undefined {
  const checked = (text: string, row: number) => {
    checkText(text, column.name, before + row);
    return textCell(text);
  };
  if (isStringColumn(column)) {
    const { codes, levels } = column;
    // Only the levels of a category repeat enough to be worth keeping.
    const kept = new Array<string | undefined>(levels.length <= codes.length / 4 ? levels.length : 0);
    return (row) => {
      const code = codes[row]!;
      if (code < 0) return undefined;
      const cell = kept[code] ?? checked(levels[code]!, row);
      if (code < kept.length) kept[code] = cell;
      return cell;
    };
  }
  const { type, values, time } = column;
  return (row) => {
    const value = values[row]!;
    if (Number.isNaN(value)) return misfits?.has(row) ? checked(misfits.get(row)!, row) : undefined;
    if (type === 'boolean') return ` t="b"><v>${value}</v></c>`;
    if (type === 'number' && Number.isFinite(value)) return `${isLongWhole(value) ? WHOLE : ''}><v>${value}</v></c>`;
    if (value >= FIRST_DAY && value < END_OF_DAYS)
      return `${dateStyle(value, time)}><v>${(value - DAY_ZERO) / DAY}</v></c>`;
    return textCell(cellText(column, row));
  };
}
