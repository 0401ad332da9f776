import { isClock, parseDuration } from './duration.ts';
import { bareAmount } from './money.ts';
import { narrow } from './text.ts';
import { CURRENCY_CODES, isKnownUnit, usualUnit } from './units.ts';

export type DecimalMark = '.' | ',';

export interface NumberFormat {
  decimal: DecimalMark;
  /** The factor for each accepted unit; '' is a bare number. A unit such as h:mm:ss reads durations, as seconds. */
  units: [unit: string, factor: number][];
  /** Whether cells that look like codes (007, or 16 digits and more) count as numbers. */
  codes: boolean;
  /** Whether thousands separators were seen. Until they are, such a cell is doubted rather than read. */
  grouped: boolean;
  /** Whether 690.- is an amount with no cents. Otherwise its dash is a minus sign. */
  noCents?: boolean;
  /** In a column named like codes: the spellings that would show it to hold them. Until seen, they are doubted. */
  watch?: keyof typeof WATCHED;
}

export const WATCHED = { ids: /E\+?\d\d$/i, dotted: /\.\d+0$|^0\d+\./ };
export const NO_CENTS = /(?<=\d\.)[-–](?![-–])/;

/** A cell taken apart, before it is known which mark is the decimal one. */
export interface NumberParts {
  negative: boolean;
  digits: string;
  unit: string;
}

export const PLAIN_NUMBER = /^-?(?:0|[1-9]\d{0,14})(?:\.\d+)?$/;

const LONGEST = 400;

const MONEY = `[A-Z]{0,2}\\p{Sc}|${CURRENCY_CODES}`;
const PARTS = new RegExp(
  `^([-+]?)\\s?(${MONEY})?\\s*([-+]?)((?:\\d[\\d.,'’\\s]*\\d|\\d|[.,]\\d+)[.]?(?:[eE][-+]?\\d{1,3})?)(-?)` +
    `(?:(\\s*)([\\p{L}\\p{Sc}%‰°℃][\\p{L}\\p{Sc}²³/.]{0,15}[23]?))?$`,
  'u',
);

export function splitNumber(cell: string): NumberParts | undefined {
  if (cell.length > LONGEST) return undefined;
  let text = narrow(cell).replace(/[−–‐‑]/g, '-');
  const brackets = text.match(/^([^\d()]*)\(([^()]*)\)([^\d()]*)$/);
  if (brackets) text = `${brackets[1]}${brackets[2]!.trim()}${brackets[3]}`;
  const match = text.match(PARTS);
  if (!match) return undefined;
  const [, before = '', money, inside = '', digits = '', after = '', gap, suffix] = match;
  const signs = before + inside + after + (brackets ? '-' : '');
  if (signs.length > 1) return undefined;
  const units = [...new Set([money, suffix].flatMap((unit) => (unit ? [usualUnit(unit)] : [])))];
  // "12abc" and "4B" are codes; an unknown word is a unit only when a space sets it off.
  if (suffix && !gap && !isKnownUnit(usualUnit(suffix))) return undefined;
  return { negative: signs === '-', digits, unit: units.join(' ') };
}

/** As `splitNumber`, but also for spellings such as R 12 and 4B, which only a whole column can show to be amounts. */
export function splitAmount(cell: string): NumberParts | undefined {
  const plain = splitNumber(cell);
  if (plain || cell.length > 60) return plain;
  const amount = bareAmount(narrow(cell));
  const parts = amount && splitNumber(amount.bare);
  return parts && { ...parts, unit: amount.unit };
}

function digitsPattern(decimal: string, group: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?<gap>[${group}'’\\s])\\d{3}(?:\\k<gap>\\d{3})*|[1-9]\\d?(?:,\\d\\d)+,\\d{3}(?!,)`;
  return new RegExp(`^(?<whole>\\d*|${grouped})(?:[${decimal}](?<fraction>\\d*))?(?<exponent>[eE].+)?$`);
}

const DIGITS = { '.': digitsPattern('.', ','), ',': digitsPattern(',', '.') };

/** Undefined when the digits are not well formed with this decimal mark. */
export function readDigits(digits: string, decimal: DecimalMark): { value: number; grouped: boolean } | undefined {
  const groups = digits.match(DIGITS[decimal])?.groups;
  if (!groups || (decimal === ',' && groups.whole!.includes(','))) return undefined;
  const whole = groups.whole!.replace(/\D/g, '');
  const value = Number(`${whole}.${groups.fraction ?? ''}${groups.exponent ?? ''}`);
  return Number.isFinite(value) ? { value, grouped: whole !== groups.whole } : undefined;
}

/** Digits that would not survive as a number: leading zeros, more digits than a double holds, a phone number. */
export const looksLikeCode = (text: string) => /^(0\d+|-?\d{16,}|\+\d{9,})$/.test(text);

const isBare = ({ decimal, units }: NumberFormat) =>
  decimal === '.' && units.length === 1 && units[0]![0] === '' && units[0]![1] === 1;

/** Undefined for a cell that is not a number in this format. */
export function parseNumber(text: string, format: NumberFormat): number | undefined {
  if (!format.codes && looksLikeCode(text)) return undefined;
  if (!format.codes && format.watch && WATCHED[format.watch].test(text)) return undefined;
  // The common case, without taking the cell apart. Adding 0 turns negative zero into zero.
  if (isBare(format) && text.length <= LONGEST && PLAIN_NUMBER.test(text)) return Number(text) + 0;
  for (const [unit, factor] of format.units) {
    const seconds = isClock(unit) ? parseDuration(text, unit) : undefined;
    if (seconds !== undefined) return Number((seconds * factor).toPrecision(15));
  }
  const parts = splitAmount(format.noCents ? text.replace(NO_CENTS, '00') : text);
  const read = parts && readDigits(parts.digits, format.decimal);
  const factor = format.units.find(([unit]) => unit === parts?.unit)?.[1];
  if (!read || factor === undefined || (read.grouped && !format.grouped)) return undefined;
  // 1.1 kg is 1100 g, not 1100.0000000000002.
  const value = factor === 1 ? read.value : Number((read.value * factor).toPrecision(15));
  return parts.negative ? 0 - value : value;
}
