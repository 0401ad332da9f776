import { DAY } from '../../../base/table/table.ts';
import { parseDate } from '../../../reading/reader/values/date.ts';
import type { ColumnFormat } from '../../../reading/reader/values/format.ts';
import { looksLikeCode, type NumberFormat, PLAIN_NUMBER, parseNumber } from '../../../reading/reader/values/number.ts';
import { narrow } from '../../../reading/reader/values/text.ts';

/** A cell that is of the column's kind, but says more than a value could: a leading zero, a time zone, a 20th digit. */
export const SAYS_MORE = Symbol('says more');

/**
 * Reads a cell that has no outer spaces. Undefined for one that is not of the column's kind. `vetted` spares the
 * costly check of a number's digits, for a cell that has passed it before.
 */
export type CellReader = (text: string, vetted: boolean) => number | typeof SAYS_MORE | undefined;

/** Any decimal of this many digits comes back from a double as it was. */
const SAFE_DIGITS = 15;
/** A time of day, down to milliseconds, with nothing after it. */
const PLAIN_CLOCK = /(?<=[T\s])\d{1,2}:\d\d(?::[0-5]\d(?:[.,]\d{1,3}0*)?)?\s*(?:[ap]\.?m\.?)?$/i;

const significant = (text: string) => text.replace(/[eE].*|\D/g, '').replace(/^0+|0+$/g, '');

function keepsDigits(text: string, value: number): boolean {
  const digits = significant(narrow(text));
  if (digits === significant(String(value))) return true;
  // Some programs print 0.1 as 0.10000000000000001, which is the same double.
  return digits.length <= 21 && digits === significant(value.toPrecision(digits.length));
}

/** Whether the cell is a day with at most a plain clock. Anything else may name a zone, which the value has lost. */
function isPlainDate(text: string, value: number): boolean {
  const day = text.replace(PLAIN_CLOCK, '');
  return day === text ? value % DAY === 0 && !/:|[a-z)/]$|T\d+[-+]/i.test(text) : !day.includes(':');
}

function numberReader(given: NumberFormat): CellReader {
  const format: NumberFormat = { ...given, units: [['', 1]], codes: true };
  return (text, vetted) => {
    if (format.decimal === '.' && PLAIN_NUMBER.test(text)) {
      const value = +text;
      if (vetted || text.length <= SAFE_DIGITS) return value;
      return String(value) === text || keepsDigits(text, value) ? value : SAYS_MORE;
    }
    const value = parseNumber(text, format);
    if (value === undefined) return undefined;
    return looksLikeCode(text) || /^0\d/.test(text) || !keepsDigits(text, value) ? SAYS_MORE : value;
  };
}

/** Undefined if the column can only be text. Values would lose a unit, the words for yes and no, or what a month is. */
export function losslessReader({ type, number, date }: ColumnFormat): CellReader | undefined {
  if (type === 'boolean') return (text) => (/^true$/i.test(text) ? 1 : /^false$/i.test(text) ? 0 : undefined);
  if (number) return number.units.every(([unit, by]) => unit === '' && by === 1) ? numberReader(number) : undefined;
  if (!date || date.months) return undefined;
  const format = { ...date, time: true };
  return (text) => {
    const value = parseDate(text, format);
    return value !== undefined && !isPlainDate(narrow(text), value) ? SAYS_MORE : value;
  };
}
