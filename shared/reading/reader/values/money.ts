import { isCurrency, usualUnit } from './units.ts';

/** ISO 4217, written out so that a model reads alike wherever it runs, then some retired and unofficial codes. */
const CODES = new Set(
  (
    'AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BWP BYN BZD CAD CDF CHF CLF ' +
    'CLP CNY COP CRC CUC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HTG ' +
    'HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD ' +
    'MMK MNT MOP MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF ' +
    'SAR SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SVC SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS UAH UGX USD UYU UZS ' +
    'VED VES VND VUV WST XAF XCD XCG XDR XOF XPF YER ZAR ZMW ZWG ' +
    'BYR DEM ESP FRF HRK ITL LTL LVL NLG RUR SLL VEF ZWL RMB CNH NTD NIS CFA FCFA BTC ETH USDT'
  ).split(' '),
);

/** Local signs that are spelled with letters, in lower case and without their points. */
const SIGNS = new Set(
  (
    'r rm rp rs re kr dkr nkr skr zł zl kč kc lei tl ksh kshs tsh ush sh shs s/ bs gs fr sfr tk dh dhs sr qr kd jd le kn din ' +
    'лв руб р грн сум тг дин ден 円 元 원 đ บาท دإ رس ريال درهم جم'
  ).split(' '),
);

/** What the spellings of one currency have in common, as Rs. and RS do. */
export const moneyKey = (unit: string) => unit.toLowerCase().replace(/[. ]/g, '');

export const isMoneyCode = (word: string) => CODES.has(word.toUpperCase());

export const isMoney = (word: string) => isCurrency(word) || isMoneyCode(word) || SIGNS.has(moneyKey(word));

/** Each size, with the words that stand for it after an amount. */
const SIZES: [number, string][] = [
  [1e3, 'k K thousand Thousand Tsd Tsd.'],
  [1e5, 'l lakh lakhs Lakh Lakhs lac lacs Lac Lacs'],
  [1e6, 'M m mm mn Mn mln million Million Mio Mio.'],
  [1e7, 'Cr cr crore crores Crore Crores'],
  [1e9, 'B b bn billion Billion Mrd Mrd.'],
  [1e12, 'T tn trillion Trillion'],
];

export const SCALES = new Map(SIZES.flatMap(([size, words]) => words.split(' ').map((word) => [word, size] as const)));

export const isDebit = (word: string) => /^(dr|db|debit|d|s)\.?$/i.test(word);
export const isCredit = (word: string) => /^(cr|credit|c|h)\.?$/i.test(word);

/** The dash that stands for no cents: 690,- and 500/-. */
const NO_CENTS = /^([,.:/]) ?[-–—=]{1,2}/;
const AROUND_DIGITS = /^(\D{0,14}?)(\d(?:[\d.,'’\s]*\d)?)(\D{0,24})$/;
/** Cents or thousands, which codes such as AB123 do not have. */
export const MONEY_DIGITS = /\d[.,]\d\d(?!\d)|\d[,.'’\s]\d{3}(?!\d)/;

const wordsIn = (text: string) => text.replace(/[-+−–()]/g, ' ').match(/\S+/g) ?? [];
const signsIn = (text: string) => text.replace(/[^-+−–()]/g, '');

/** Splits "kr" from "k", and "M€" into both. */
function sortWords(words: string[]): { money: string[]; marks: string[] } | undefined {
  const [money, marks]: [string[], string[]] = [[], []];
  for (const word of words.flatMap((whole) => whole.match(/^(k|K|M|bn)(\p{Sc})$/u)?.slice(1) ?? [whole])) {
    if (SCALES.has(usualUnit(word)) || /^(dr|cr)\.?$|^\/\p{L}+$/iu.test(word)) marks.push(usualUnit(word));
    else if (isMoney(word) && word.length <= 5) money.push(usualUnit(word));
    else return undefined;
  }
  return { money, marks };
}

/** An amount in one of its rarer spellings, as a bare signed number and a unit: the currency, then any scale or side. */
export function bareAmount(cell: string): { bare: string; unit: string } | undefined {
  const [, head, digits, rest] = cell.replace(/[\u200e\u200f\u061c]/g, '').match(AROUND_DIGITS) ?? [];
  if (digits === undefined) return undefined;
  const dash = rest!.match(NO_CENTS);
  const tail = rest!.slice(dash?.[0].length ?? 0);
  const bare = signsIn(head!) + digits + (dash && ',.'.includes(dash[1]!) ? `${dash[1]}00` : '') + signsIn(tail);
  const lead = wordsIn(head!).join('');
  // A hyphen between letters and digits makes a code, such as CAD-12.
  if (/^\p{L}+-$/u.test(head!)) return undefined;
  const side = /^(dr|cr)\.?$/i.test(lead);
  const known = lead === '' || lead === '%' || (isMoney(lead) && /^\p{L}{0,4}[\p{Sc}\p{L}./]{1,2}$/u.test(lead));
  if (!known && !(/^\p{L}{1,4}\.?$/u.test(lead) && MONEY_DIGITS.test(digits))) return undefined;
  const after = sortWords(wordsIn(tail));
  if (!after || after.marks.length + Number(side) > 1) return undefined;
  const units = side ? [...after.money, lead] : [usualUnit(lead), ...after.money, ...after.marks];
  return { bare, unit: [...new Set(units)].filter(Boolean).join(' ') };
}
