import { parseDate } from '../../../reading/reader/values/date.ts';
import type { ColumnFormat } from '../../../reading/reader/values/format.ts';
import { looksLikeCode, type NumberFormat, PLAIN_NUMBER, parseNumber } from '../../../reading/reader/values/number.ts';
import { narrow } from '../../../reading/reader/values/text.ts';

/** A cell that is of the column's kind, but says more than a value could: a leading zero, a time zone, a 20th digit. */
export const SAYS_MORE = Symbol('says more');

/** Reads a cell that has no outer spaces. Undefined for one that is not of the column's kind. */
export type CellReader = (text: string) => number | typeof SAYS_MORE | undefined;

/** Any decimal of this many digits comes back from a double as it was. */
const SAFE_DIGITS = 15;
const ZONE_OR_MICROSECONDS = /:\d\d(?:[.,]\d{3}0*[1-9]|(?:[.,]\d+)?\s*(?:[ap]\.?m\.?\s*)?(?:Z|UTC|GMT|[-+]\d))/i;

const significant = (text: string) => text.replace(/[eE].*|\D/g, '').replace(/^0+|0+$/g, '');

function keepsDigits(text: string, value: number): boolean {
  const digits = significant(narrow(text));
  if (digits === significant(String(value))) return true;
  // Some programs print 0.1 as 0.10000000000000001, which is the same double.
  return digits.length <= 21 && digits === significant(value.toPrecision(digits.length));
}

function numberReader(given: NumberFormat): CellReader {
  const format: NumberFormat = { ...given, units: [['', 1]], codes: true };
  return (text) => {
    if (format.decimal === '.' && PLAIN_NUMBER.test(text)) {
      const value = +text;
      return text.length <= SAFE_DIGITS || String(value) === text || keepsDigits(text, value) ? value : SAYS_MORE;
    }
    const value = parseNumber(text, format);
    if (value === undefined) return undefined;
    return looksLikeCode(text) || !keepsDigits(text, value) ? SAYS_MORE : value;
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
    return value !== undefined && ZONE_OR_MICROSECONDS.test(text) ? SAYS_MORE : value;
  };
}
