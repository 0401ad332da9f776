import { quote } from '../../../base/text.ts';
import { looksLikeCode } from '../values/number.ts';
import { add, type Candidate, note, type Tally, tolerance, total } from './cells.ts';
import { wordsOf } from './column-names.ts';
import type { NumberEvidence } from './number-evidence.ts';

const CODE_WORDS = 'id|code|zip|zipcode|postal|postcode|phone|telephone|tel|mobile|sku|icd\\d*|no|nr|number';
const HAS_CODE_WORD = new RegExp(`(^| )(${CODE_WORDS}|account)( |$)`);
/** "Invoice no" names a code, where "no of rooms" names a count. */
const ENDS_IN_CODE_WORD = new RegExp(`(^| )(${CODE_WORDS})$`);

/** C536374, 12b, 12E10, 90210-1234, 555 123 456 and 038.9. */
const CODE_SHAPE = /^([A-Za-z]{1,3}-?\d+(\.\d+)?|\d+[A-Za-z]|\d+E\d+|\d+([- ]\d+)+|0\d+\.\d+)$/;

/** Spellings that parse as numbers, but are labels when a whole column has them. */
const LABEL_SHAPES = [/^((25[0-5]|2[0-4]\d|1?\d?\d)(\.(?!$)|$)){4}$/, /^(1[5-9]|20)\d0s$/];

/** One stray "05" among ages is a number. Among cells of equal width, or under a name like "zip", it is a code. */
function losesDigits({ name, values }: Candidate, { codes, cells }: NumberEvidence): boolean {
  if (codes.weight === 0) return false;
  const widths: Tally = new Map();
  for (const [text, weight] of values) if (/^[-+]?\d+$/.test(text)) add(widths, String(text.length), weight);
  if (total(widths) < cells - tolerance(cells)) return false;
  const tooLong = [...values.keys()].some((text) => looksLikeCode(text) && !text.startsWith('0'));
  const sameWidth = (widths.get(String(codes.example.length)) ?? 0) > cells * 0.9 && codes.example.length > 2;
  return tooLong || sameWidth || codes.weight > cells / 200 || HAS_CODE_WORD.test(wordsOf(name));
}

/** A cell which shows that a column of digits holds codes, not quantities. */
export function codeExample(column: Candidate, evidence: NumberEvidence): string | undefined {
  if (losesDigits(column, evidence)) return evidence.codes.example;
  const texts = [...column.values.keys()];
  if (LABEL_SHAPES.some((shape) => texts.every((text) => shape.test(text)))) return texts[0];
  // Version 1.10 is not version 1.1.
  if (/version$/i.test(column.name)) return column.stored ? undefined : texts.find((text) => /\.\d+0$/.test(text));
  if (!ENDS_IN_CODE_WORD.test(wordsOf(column.name))) return undefined;
  return texts.find((text) => CODE_SHAPE.test(text) && !(column.stored && /^\d+E\d+$/.test(text)));
}

const POSTAL_NAME =
  /(^| )(zip|zipcode|postal|postcode|postalcode|plz|postleitzahl|pincode|fips)( ?code)?( ?\d)?$|^(code|codigo) postal$/;
const CODE_NAME = /(^| )(code|sku)$/;
/** "Income by zip" and "lines of code" are amounts. */
const AMOUNT_NAME =
  /(^| )(per|by|of|in|for|avg|average|mean|median|total|sum|count|num|n|lines|price|income|pop|population)( |$)/;
/** With fewer, too little can be learned about each code, and nearby numbers may at least be nearby places. */
const ROWS_PER_CODE = 5;

/**
 * Whether plain whole numbers are codes, such as zip codes with no leading zero. Digits alone cannot show it, so the
 * name must say so too. A column that may be codes stays numbers, with a note.
 */
export function areNamedCodes(column: Candidate): boolean {
  const { values } = column;
  const words = wordsOf(column.name);
  const postal = POSTAL_NAME.test(words);
  if (!(postal || CODE_NAME.test(words) || / id$/.test(words)) || AMOUNT_NAME.test(words)) return false;
  const cells = total(values);
  const widths: Tally = new Map();
  for (const [text, weight] of values) {
    const digits = text.match(/^(\d+)(\.0)?$/)?.[1];
    if (digits) add(widths, String(digits.length), weight);
  }
  if (values.size < 3 || total(widths) < cells - tolerance(cells)) return false;
  // Short codes are often ranks or scales. A spreadsheet takes the leading zeros off postal ones.
  const long = [...widths].filter(([width]) => +width >= 4).map(([, weight]) => weight);
  const shaped = postal
    ? total(widths) / 2 < long.reduce((a, b) => a + b, 0)
    : CODE_NAME.test(words) && Math.max(0, ...long) > cells * 0.9;
  if (shaped && cells >= ROWS_PER_CODE * values.size && !column.computed) return true;
  if (cells >= 2 * values.size || postal) {
    const reason = `by the name, cells such as ${quote([...values.keys()][0]!)} may be codes. If so, set the type to category`;
    note(column, 'Possible codes', 'read as numbers', reason, 'type');
  }
  return false;
}

/** 0, 1, 2, "3+": the odd one out is a level of a scale, not a slip. */
export function isScale({ values }: Candidate, { bad, cells }: NumberEvidence): boolean {
  const isLevel = ([text, weight]: [string, number]) =>
    /^\d+ ?(\+|or more)$/.test(text) || (/\d/.test(text) && weight >= Math.max(4, cells / 100));
  return values.size <= 15 && [...bad].some(isLevel);
}
