import { isValidFormat, tokenize } from 'numfmt';
import { splitNumber } from '../values/number.ts';
import { CURRENCY_CODES, isCurrency, isKnownUnit, usualUnit } from '../values/units.ts';

/** What a number format says a stored number is. Rounding, colours and thousands separators say nothing. */
export type Format =
  | { kind: 'date' | 'time' | 'elapsed' | 'percent' | 'scientific' }
  /** Shown as the format spells it: `00501`, `555-1234`, `Yes`. */
  | { kind: 'code'; pattern: string }
  /** `unread` is a label that is left off, since the cell would no longer be read as a number. */
  | { kind: 'amount'; before: string; after: string; unread?: string };

export const GENERAL: Format = { kind: 'amount', before: '', after: '' };

/** With those of East Asia (27 to 36, 50 to 58) and Thailand (from 67). */
const BUILT_IN = {
  date: [
    14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 77, 81,
  ],
  time: [18, 19, 20, 21, 32, 33, 45, 47, 75, 76, 78, 80],
  elapsed: [46, 79],
  percent: [9, 10, 67, 68],
  scientific: [11, 48],
};

export function builtInFormat(id: number): Format {
  const kind = (Object.keys(BUILT_IN) as (keyof typeof BUILT_IN)[]).find((name) => BUILT_IN[name].includes(id));
  return kind ? { kind } : GENERAL;
}

type Token = ReturnType<typeof tokenize>[number];

/** Excel allows 255 characters. Others may write more, but not for a code, whose pattern numfmt keeps in memory. */
const [LONGEST_PATTERN, LONGEST_CODE] = [1000, 255];
const DIGITS = new Set(['ZERO', 'HASH', 'QMARK', 'GENERAL']);
const LITERALS = new Set(['STRING', 'ESCAPED', 'CHAR', 'CURRENCY', 'SPACE', 'MINUS', 'PLUS', 'PAREN', 'DATETIME']);
const MONEY = new RegExp(`[A-Z]{0,2}\\p{Sc}|\\b(${CURRENCY_CODES})`, 'u');

const isDigit = ({ type }: Token) => DIGITS.has(type);

function literalOf(tokens: Token[]): string {
  // A locale is written [$€-407], and only its symbol shows.
  const shown = ({ type, value }: Token) =>
    type === 'LOCALE' ? String(value).split('-')[0] : LITERALS.has(type) ? value : '';
  return tokens.map(shown).join('');
}

/** Without signs, brackets, arrows and direction marks. */
const labelOf = (tokens: Token[]) =>
  literalOf(tokens)
    .replace(/[()\p{Cf}\p{Sm}←-⇿■-◿-]/gu, '')
    .trim();

function calendarKind(tokens: Token[]): 'date' | 'time' | 'elapsed' {
  if (tokens.some(({ type }) => type === 'DURATION')) return 'elapsed';
  const letters = tokens.map(({ type, value }) => (type === 'DATETIME' ? value : '')).join(' ');
  return /[ydebga]|mmm/i.test(letters) || !/[hs]/i.test(letters) ? 'date' : 'time';
}

/** The reader takes the unit off again, and warns if a column mixes several. */
function amount(before: string, after: string): Format {
  const unit = `${before}${after}`;
  if (unit === '') return GENERAL;
  const spellings = [
    { before, after: after === '' || after === '%' ? after : ` ${after}` },
    { before: '', after: ` ${unit}` },
  ];
  const readable = spellings.find((spelling) => splitNumber(`${spelling.before}1${spelling.after}`)?.unit);
  return readable ? { kind: 'amount', ...readable } : { kind: 'amount', before: '', after: '', unread: unit };
}

function isCode(digits: Token[], before: string, after: string): boolean {
  if (digits.some(({ type }) => ['POINT', 'GROUP', 'QMARK', 'GENERAL'].includes(type))) return false;
  if (isCurrency(before) || isKnownUnit(usualUnit(after))) return false;
  const zeros = digits.filter(({ type }) => type === 'ZERO').length;
  const between = digits.some(({ type }) => type === 'SLASH') ? '/' : literalOf(digits);
  // `# ##0` only groups thousands, where `0# ## ##` is a phone number.
  if (/^[\s,.'’]*$/.test(between) && zeros === 1 && digits.at(-1)!.type === 'ZERO') return before !== '';
  return zeros > 1 || between !== '' || before !== '';
}

/** The first section decides, so that a negative number keeps its sign and a zero shown as a dash stays 0. */
export function customFormat(pattern: string): Format {
  if (pattern.length > LONGEST_PATTERN) return GENERAL;
  let all: Token[];
  try {
    all = tokenize(pattern);
  } catch {
    return GENERAL;
  }
  const end = all.findIndex(({ type }) => type === 'BREAK');
  const tokens = end < 0 ? all : all.slice(0, end);
  const has = (wanted: string) => tokens.some(({ type }) => type === wanted);
  const [first, last] = [tokens.findIndex(isDigit), tokens.findLastIndex(isDigit)];
  const leading = first < 0 ? tokens : tokens.slice(0, first);
  const dated = leading.some(({ type }) => type === 'DATETIME' || type === 'DURATION');
  // The only digits in a date are fractions of a second. Elsewhere the letters are an unquoted label: `R$ 0`, `kg 0`.
  if (dated && (first < 0 || /s\]?\W?$/i.test(leading.map(({ raw }) => raw).join('')))) {
    return { kind: calendarKind(tokens) };
  }
  if (has('PERCENT')) return { kind: 'percent' };
  if (has('EXP')) return { kind: 'scientific' };
  const code: Format = pattern.length <= LONGEST_CODE && isValidFormat(pattern) ? { kind: 'code', pattern } : GENERAL;
  if (first < 0) return /\p{L}/u.test(labelOf(tokens)) && !has('TEXT') && !all.some(isDigit) ? code : GENERAL;
  const [before, after] = [labelOf(leading), labelOf(tokens.slice(last + 1))];
  // In `$0.0,,"M"` the M belongs to the scaled number, not to the stored one.
  if (has('SCALE')) return amount(before.match(MONEY)?.[0] ?? '', after.match(MONEY)?.[0] ?? '');
  return isCode(tokens.slice(first, last + 1), before, after) ? code : amount(before, after);
}
