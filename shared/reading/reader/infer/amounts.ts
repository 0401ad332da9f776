import { quote } from '../../../base/text.ts';
import { columnKey } from '../findings.ts';
import { isCredit, isDebit, isMoney, isMoneyCode, MONEY_DIGITS, moneyKey, SCALES } from '../values/money.ts';
import { type NumberFormat, splitAmount, splitNumber } from '../values/number.ts';
import { isCurrency } from '../values/units.ts';
import { type Candidate, caution, forcesNumber, note, ranked, share, type Tally, tolerance, total } from './cells.ts';
import { namesId, namesMoney } from './column-names.ts';
import { NumberEvidence } from './number-evidence.ts';

type Units = NumberFormat['units'];

/** Currency codes that more often start the name of a product, a rank or a standard. */
const ALSO_WORDS = /^(ALL|AMD|BAM|BOB|BSD|COP|CRC|CUP|ESP|ETH|GEL|MAD|MOP|PEN|PHP|SOS|SVC|TOP|TRY)$/i;

/** "$ k" as its currency and what follows that. Either may be empty. */
function partsOf(unit: string): [currency: string, mark: string] {
  const words = unit.split(' ');
  const last = words.at(-1)!;
  return SCALES.has(last) || isDebit(last) || isCredit(last) ? [words.slice(0, -1).join(' '), last] : [unit, ''];
}

const unitOf = (currency: string, mark: string) => `${currency} ${mark}`.trim();

/** Whether letters before digits make amounts. R10.11 is a diagnosis, RM101 a room and TOP 10 a rank. */
function judgeLetters(name: string, cells: Tally, currency: string): 'sure' | 'likely' | undefined {
  if (share(cells, (text) => /^\D*0\d/.test(text)) > 0 || namesId(name)) return undefined;
  const widths = new Set([...cells.keys()].map((text) => text.match(/\d+/)![0].length));
  const spaced = share(cells, (text) => /\p{L}\.?\s/u.test(text)) > 0.5;
  const priced = share(cells, (text) => MONEY_DIGITS.test(text));
  const shaped = priced > 0.5 && (widths.size > 1 || spaced || currency.length > 1);
  if (!isMoney(currency)) return priced > 0.9 && (namesMoney(name) || widths.size > 1) ? 'likely' : undefined;
  const code = isMoneyCode(currency) && !ALSO_WORDS.test(currency);
  if (shaped || namesMoney(name) || (code && spaced) || (priced > 0 && spaced && widths.size > 1)) return 'sure';
  return (code || spaced) && widths.size > 1 && cells.size >= 10 ? 'likely' : undefined;
}

/** "1.2B" and "$4B" are amounts, where "4B" is a seat. */
function areScaled(units: Tally, values: Tally): boolean {
  const parts = [...units.keys()].map(partsOf);
  const marks = parts.map(([, mark]) => mark).filter(Boolean);
  const fractional = (mark: string) => [...values.keys()].some((text) => /[.,]\d/.test(text) && text.endsWith(mark));
  if (!marks.every((mark) => SCALES.has(mark))) return false;
  if (parts.some(([currency]) => currency !== '')) return true;
  // Without a currency, these letters may be metres, litres, bytes or teslas.
  const beside = (pattern: RegExp) => marks.some((mark) => pattern.test(mark));
  if ((beside(/^(m|mm)$/) && !beside(/^(b|bn)$/)) || (beside(/^l$/) && !beside(/^cr/i))) return false;
  return marks.every((mark) => !/^[BbT]$/.test(mark) || fractional(mark));
}

/** Whether the units show both debits and credits, or mark one of them among unmarked amounts. */
function areSided(units: Tally, values: Tally): boolean {
  const marks = [...units.keys()].map((unit) => partsOf(unit)[1]);
  const named = marks.filter(Boolean);
  if (named.length === 0 || !named.every((mark) => isDebit(mark) || isCredit(mark))) return false;
  // Alone, Cr may be crores and dB decibels. Single letters need cents.
  if (!named.some(isDebit) || !named.some(isCredit)) return marks.includes('') && /^(CR|DR|Dr\.?)$/.test(named[0]!);
  const pair = named
    .map((mark) => mark[0])
    .sort()
    .join('');
  return (
    named.every((mark) => mark.length > 1) ||
    (/^(CD|HS)$/.test(pair) && share(values, (text) => /[.,]\d\d\D/.test(text)) > 0.9)
  );
}

/**
 * The evidence once rarer spellings of amounts count as numbers, if the column is one of them. `unread` marks a column
 * that seems to be, but stays text.
 */
export function amountEvidence(column: Candidate, plain: NumberEvidence): { numbers: NumberEvidence; unread?: true } {
  const { name, values, options } = column;
  const forced = forcesNumber(column);
  const rare: Tally = new Map();
  let bad = 0;
  for (const [text, weight] of plain.bad) {
    if (!splitNumber(text) && splitAmount(text)) rare.set(text, weight);
    else bad += weight;
    if (!forced && bad > plain.cells * 0.4) return { numbers: plain };
  }
  if (rare.size === 0) return { numbers: plain };
  const numbers = new NumberEvidence(values, splitAmount);
  const lettered = new Map(
    [...rare].filter(([text]) => /^[-+(]?\p{L}[^\d\p{Sc}]*\d/u.test(text) && !/^[cd]r/i.test(text)),
  );
  const [currency] = partsOf(lettered.size > 0 ? splitAmount(ranked(lettered)[0]!)!.unit : '');
  // A stray R12 among numbers is a bad cell.
  const strays = lettered.size > 0 && total(lettered) < plain.cells / 2 && total(lettered) <= tolerance(plain.cells);
  if (strays && !options.units) return { numbers: plain };
  if (forced) return { numbers };
  const marked = [...rare.keys()].some((text) => /^[^/]*\d\p{L}+$/u.test(text) && partsOf(splitAmount(text)!.unit)[1]);
  if (marked && !areScaled(numbers.units, values) && !areSided(numbers.units, values)) return { numbers: plain };
  const verdict = lettered.size > 0 ? judgeLetters(name, lettered, currency) : 'sure';
  if (verdict === 'sure' && !column.computed) return { numbers };
  return { numbers: plain, ...(verdict && !plain.mostlyNumbers && numbers.mostlyNumbers && { unread: true }) };
}

export const unitsKey = (units: Units) =>
  `{ ${units.map(([unit, factor]) => `${/^\p{L}+$/u.test(unit) ? unit : JSON.stringify(unit)}: ${factor}`).join(', ')} }`;

/** Factors for a message to suggest, if every unit is a scale. */
export function scaleFactors(units: Tally): Units | undefined {
  const factors = [...units.keys()].map((unit): Units[number] => [unit, SCALES.get(partsOf(unit)[1]) ?? 1]);
  const scaled = factors.every(
    ([unit, factor]) => (factor > 1 && !/^(m|mm|l)$/.test(unit)) || unit === '' || isMoney(unit),
  );
  return scaled ? factors : undefined;
}

function signSides(column: Candidate, units: Tally): Units {
  const markOf = (unit: string) => partsOf(unit)[1];
  const marks = [...units.keys()].map(markOf);
  // As on a bank statement, money going out is negative. A card statement marks only its refunds.
  const negative = marks.some(isDebit) ? isDebit : isCredit;
  const signed = [...units.keys()].map((unit): Units[number] => [unit, negative(markOf(unit)) ? -1 : 1]);
  const mark = quote(marks.find(negative)!);
  note(column, 'Sign', `${mark} is negative`, 'a guess: bank statements are read so', 'units');
  caution(
    column,
    'ambiguous-number',
    `In column ${quote(column.name)}, amounts marked ${mark} were read as negative and the others as positive, but ` +
      `books differ on that. To confirm it, set ${columnKey(column.name, 'units')} to ${unitsKey(signed)}, or swap the signs there.`,
  );
  return signed;
}

/** The factors of units that differ but are one currency: its spellings, scales such as k and M, or DR and CR. */
export function amountUnits(column: Candidate, { units }: NumberEvidence): Units | undefined {
  if (units.size < 2 || (column.computed && !forcesNumber(column))) return undefined;
  const parts = ranked(units).map(partsOf);
  const currencies = [...new Set(parts.map(([currency]) => currency))];
  const named = currencies.filter(Boolean);
  if (new Set(named.map(moneyKey)).size > 1 || !named.every(isMoney)) return undefined;
  if (areSided(units, column.values)) return signSides(column, units);
  const marks = new Set(parts.map(([, mark]) => mark).filter(Boolean));
  if (marks.size === 0) {
    // 5 kn and 2 CUP are no amounts, and a sign such as $ needs no help.
    const lettered = !isCurrency(named[0]!) && /^\p{Lu}/u.test(named[0]!) && !ALSO_WORDS.test(named[0]!);
    const mostly = (units.get('') ?? 0) < total(units) / 2;
    return named.length > 1 || (lettered && mostly) ? currencies.map((unit) => [unit, 1]) : undefined;
  }
  // Beside 10k, a bare 500 may or may not be in thousands too.
  const sizes = new Set([...marks].map((mark) => SCALES.get(mark)));
  if (!areScaled(units, column.values) || (sizes.size < 2 && !parts.some(([currency, mark]) => currency && !mark)))
    return undefined;
  note(column, 'Scale', 'multiplied out', `the amounts end in ${[...marks].join(', ')}`, 'units');
  // Later rows may reach a scale that these do not.
  const all = [...new Set(['', ...marks, 'k', 'K', 'M', 'B', 'bn'])];
  return currencies.flatMap((currency) =>
    all.map((mark): Units[number] => [unitOf(currency, mark), SCALES.get(mark) ?? 1]),
  );
}

/** The unit that the values end up in. */
export function resultingUnit(units: Units): string | undefined {
  const unit = units.find(([name, factor]) => name !== '' && factor === 1)?.[0];
  return unit && units.some(([, factor]) => factor < 0) ? partsOf(unit)[0] || undefined : unit;
}
