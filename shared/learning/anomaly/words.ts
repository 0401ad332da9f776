import { type Column, cellText, isMissing, isStringColumn } from '../../base/table/table.ts';
import { quote } from '../../base/text.ts';

/** What `share` of the rows that have a value lie within, ends included. */
export interface Usual {
  low: number;
  high: number;
  share: number;
}

const DIGITS = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 15 });

export function numberText(value: number): string {
  const size = Math.abs(value);
  return size >= 1e15 || (size > 0 && size < 1e-6) ? String(value) : DIGITS.format(value + 0);
}

/** A value of the column, with its unit. */
export function amountText(column: Column, value: number): string {
  if (column.type === 'boolean') return column.labels?.[value] ?? String(value === 1);
  if (column.type === 'date')
    return cellText({ ...column, time: false, values: Float64Array.of(value) }, 0).replace(/T(.*?)(:00)?$/, ' $1');
  const isYear = value > 1000 && value < 3000 && /year/i.test(column.name);
  const [text, unit = ''] = [isYear ? String(value) : numberText(value), column.unit];
  if (/^\p{Sc}$/u.test(unit)) return text.replace(/\.\d$/, '$&0').replace(/^-?/, (sign) => sign + unit);
  return unit === '' || unit === '%' ? text + unit : `${text} ${unit}`;
}

/** A computed number has more digits than anyone typed, or would read. */
const shortened = (value: number) =>
  Math.abs(value) < 1e5 && Number(value.toPrecision(11)) !== value ? Number(value.toPrecision(7)) : value;

/** `amount 9,400` or `kind "taxi"`. */
export function cellWords(column: Column, row: number): string {
  if (isMissing(column, row)) return `${column.name} missing`;
  return `${column.name} ${isStringColumn(column) ? quote(cellText(column, row)) : amountText(column, shortened(column.values[row]!))}`;
}

export const spanText = (low: string, high: string) => (low === high ? low : `${low} to ${high}`);

export const rangeText = (column: Column, low: number, high: number) =>
  spanText(amountText(column, low), amountText(column, high));

/** Rounded down, so that it never claims too much. */
export const shareText = (share: number) => `${Math.floor(100 * share + 1e-9)}%`;

export const listText = (items: string[]) =>
  items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;

/** The ends to three digits, or more if the range is narrow. They move outwards, so the range still holds what it did. */
export function widened(low: number, high: number): [number, number] {
  const round = (value: number, direction: number) => {
    const unit = 10 ** (Math.floor(Math.log10(Math.min(Math.abs(value), 10 * (high - low)))) - 2);
    const tidy = (units: number) => Number((units * unit).toPrecision(15));
    const nearest = Math.round(value / unit);
    const rounded = direction * (tidy(nearest) - value) >= 0 ? tidy(nearest) : tidy(nearest + direction);
    return Number.isFinite(rounded) && direction * (rounded - value) >= 0 ? rounded : value;
  };
  return [round(low, -1), round(high, 1)];
}
