import { isUnspaced, isWord, plain, tokensOf } from './tokens.ts';

/**
 * What a column's values are. `sentences` and `phrases` describe their rows. `words` are single ones, `names` are
 * people's, and `codes` are the rest: abbreviations, numbers with letters, e-mail and web addresses, paths and times.
 */
export type Wording = 'sentences' | 'phrases' | 'words' | 'names' | 'codes';

const SENTENCE_WORDS = 6;
const LOOKED_AT = 300;
/** Characters or syllables to a word, in a script without spaces. */
const UNSPACED_PER_WORD = 2.2;

const PERSON_HEADING =
  /^((first|last|full|given|family|middle|sur|nick|user)?names?|nom|nombre|nome|naam|author|owner|contact|customer|client|employee|patient|passenger|person|player|student|manager|doctor|physician|teacher|agent|reviewer|guest|member|driver|by)$/;
const THING_HEADING =
  /^(title|headline|subject|description|desc|text|comments?|notes?|review|summary|message|query|job|position|role|occupation|product|item|article|model|brand|game|film|movie|book|song|track|recipe|dish|course|listing|company|business|merchant)$/;
/** Of a state, an airport or a currency. Its letters say nothing. */
const ABBREVIATION = /^(?:\p{Lu}{1,4}|\p{Ll}{1,2})$/u;
const NAME_PART = /^(?:\p{Lu}[\p{L}\p{M}'’-]*\.?|\p{Lo}[\p{Lo}\p{M}]*|van|von|de[lnr]?|d[aiou]s?|l[ae]|bin|al|y)$/u;

/** Pieces between spaces that are made of letters, and not an address or a code. */
export function countWords(value: string): number {
  let words = 0;
  for (const piece of plain(value.slice(0, LOOKED_AT)).split(' ')) {
    const tokens = tokensOf(piece).filter(isWord);
    const unspaced = tokens.filter(isUnspaced);
    if (unspaced.length > 0) words += Math.max(1, tokens.length / UNSPACED_PER_WORD);
    else if (tokens.length > 0 && piece.length <= 40 && !/\d|.@|:\/\/|^www\.|[/\\].*[/\\]/.test(piece)) words++;
  }
  return words;
}

/** "Ada Lovelace", or "Allen, Miss. Elisabeth Walton". What is in brackets or quotes is passed over. */
function readsAsName(value: string): boolean {
  const parts = value
    .slice(0, LOOKED_AT)
    .replace(/^\P{L}?(?=\p{L})|\(.*?(\)|$)|".*?"/gu, ' ')
    .split(/[\s,]+/)
    .filter(Boolean);
  return parts.length <= (value.includes(',') ? 6 : 4) && parts.every((part) => NAME_PART.test(part));
}

const isMostlyDigits = (value: string) => {
  const start = value.slice(0, LOOKED_AT).replace(/\s/g, '');
  return start.replace(/\D/g, '').length > 0.4 * start.length;
};

export const isPersonal = (heading: readonly string[]) => PERSON_HEADING.test(heading.at(-1) ?? '');

/** Judges by some of the column's different values, and the lower-case words of its heading. */
export function wordingOf(heading: readonly string[], values: readonly string[]): Wording {
  const counts = values.map((value) => (isMostlyDigits(value) || ABBREVIATION.test(value) ? 0 : countWords(value)));
  const share = (test: (words: number, value: string) => boolean) =>
    counts.filter((words, i) => test(words, values[i]!)).length / Math.max(1, values.length);
  if (share((words) => words >= 1) < 0.5) return 'codes';
  if (share((words) => words >= SENTENCE_WORDS) > 0.5) return 'sentences';
  if (share((words) => words >= 2) < 0.4) return 'words';
  const named = isPersonal(heading);
  // A "product name" is a thing's, but a "review author" is a person.
  const person = named && !/^names?$/.test(heading.at(-1)!);
  if (!person && heading.some((word) => THING_HEADING.test(word))) return 'phrases';
  // Without capitals any value reads as a name, so it must also be short and, unless the heading tells, have a space.
  const personal = named
    ? share((words, value) => readsAsName(value) || (words <= 3 && !/\d|\p{Lu}\p{Ll}/u.test(value)))
    : share((words, value) => readsAsName(value) && ((words <= 3 && value.includes(' ')) || /\p{Lu}/u.test(value)));
  return personal >= (named ? 0.8 : 0.9) ? 'names' : 'phrases';
}
