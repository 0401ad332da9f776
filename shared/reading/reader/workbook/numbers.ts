import { format as applyPattern } from 'numfmt';
import { type DateSystem, dateText, durationText } from './dates.ts';
import type { Format } from './formats.ts';

/** What is known of the program that wrote the workbook. */
export interface Conventions {
  dates: DateSystem;
  /** Excel stores 17 digits and shows 15. xlsxwriter also goes by its name, but stores 16. */
  excel: boolean;
}

/** Days that a time format hides are hours past 24 if they are fewer than this, and otherwise a date. */
const LONGEST_TIME = 366;

const digitsIn = (text: string) => text.replace(/e.*|\D/gi, '').replace(/^0+/, '').length;

/** A number that is short when rounded to Excel's 15 digits got the rest from arithmetic. Others keep them all. */
function withoutNoise(value: number): string {
  const shown = String(Number(value.toPrecision(15)));
  return digitsIn(shown) <= 12 ? shown : String(value);
}

/** The shortest text that gives the same number, but 0.3 for the 0.30000000000000004 that Excel shows as 0.3. */
function plainText(stored: string, value: number, excel: boolean): string {
  if (stored.length < 16) return String(value);
  // A double would change the last digits of a long id.
  if (/^-?[1-9]\d*$/.test(stored)) return stored;
  const shortest = String(value);
  if (!excel || shortest.length < 16 || Number.isInteger(value) || digitsIn(stored) < 17) return shortest;
  return withoutNoise(value);
}

/** The point is moved in the text, as multiplying by 100 would add noise of its own. */
function percentText(value: number): string {
  const [digits, exponent] = value.toExponential().split('e');
  return `${withoutNoise(Number(`${digits}e${Number(exponent) + 2}`))}%`;
}

/** The text of a date, a time or a code. Undefined if the number is an amount, or does not fit its format. */
export function specialText(value: number, format: Format, { dates }: Conventions): string | undefined {
  switch (format.kind) {
    case 'date':
      return dateText(value, dates);
    case 'time':
      return value < LONGEST_TIME ? durationText(value) : dateText(value, dates);
    case 'elapsed':
      return durationText(value);
    case 'code':
      // The pattern would round a fraction, and may hide a sign.
      if (!Number.isInteger(value) || value < 0 || value >= 1e15) return undefined;
      return applyPattern(format.pattern, value, { throws: false, nbsp: false }).trim() || undefined;
    default:
      return undefined;
  }
}

export function amountText(stored: string, value: number, format: Format, { excel }: Conventions): string {
  if (format.kind === 'percent' && Math.abs(value) < 1e300) return percentText(value);
  // Written out, it would be taken for a long id.
  if (format.kind === 'scientific' && Math.abs(value) >= 1e15) return value.toExponential();
  const text = plainText(stored, value, excel);
  if (format.kind !== 'amount') return text;
  const { before, after } = format;
  return before && value < 0 ? `-${before}${text.slice(1)}${after}` : before + text + after;
}
