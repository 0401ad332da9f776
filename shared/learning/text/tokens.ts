// Characters are classed by fixed ranges, not by Unicode properties, which change with the runtime's version.

/** Of a longer text, the rest is not read. */
export const READ_LENGTH = 10_000;
/** Runs of characters are taken from this many. A longer text has enough words to go by. */
const SPELLED_LENGTH = 300;
const LONGEST_RUN = 4;

/** Latin, Greek, Cyrillic, Armenian, Hangul letters, kana and full-width forms, whose cases and forms are settled. */
const SETTLED = /[ -\u0556\u1100-\u11ff\u1e00-\u1fff\u3041-\u30ff\uff01-\uffee]+/g;
const BLANKS =
  /[^!-~\u00a1-\u1fff\u200c\u2010-\u2027\u2030-\u205e\u2070-\u2fff\u3001-\ufdff\ufe10-\ufefe\uff00-\uffff]+/g;

/** Thai, Lao, Myanmar and Khmer: a letter with the vowels and marks that lean on it. */
const SYLLABLE =
  '[\\u0e40-\\u0e44\\u0ec0-\\u0ec4]?[\\u0e01-\\u0eff\\u1000-\\u109f\\u1780-\\u17ff]' +
  '[\\u0e30-\\u0e3a\\u0e47-\\u0e4e\\u0eb0-\\u0ebc\\u0ec8-\\u0ecd\\u102b-\\u103e\\u17b6-\\u17d3]*';
const KATAKANA = '[\\u30a1-\\u30fa\\u30fc]+';
/** Hiragana and Chinese characters. */
const IDEOGRAPH = '[\\u3041-\\u3096\\u3400-\\u9fff\\uf900-\\ufaff\\u{20000}-\\u{3ffff}]';
const SKIN_TONE = '[\\u{1f3fb}-\\u{1f3ff}]';
const LETTERS =
  '[0-9a-z\\u00c0-\\u00d6\\u00d8-\\u00f6\\u00f8-\\u060b\\u0620-\\u06d3\\u06d5-\\u0963\\u0966-\\u0dff\\u0f0e-\\u0fff' +
  '\\u10a0-\\u1360\\u1369-\\u177f\\u1800-\\u1fff\\u200c\\u2c00-\\u2dff\\u3105-\\u31bf\\ua000-\\ud7ff\\ufb00-\\ufdff' +
  '\\ufe70-\\ufefc\\u{10000}-\\u{1efff}]+';

const TOKEN = new RegExp(`${LETTERS}(?:'[a-z]+)?|${SYLLABLE}|${KATAKANA}|[^ ]${SKIN_TONE}?`, 'gu');
const UNSPACED = new RegExp(`^(?:${SYLLABLE}|${KATAKANA}|${IDEOGRAPH})`, 'u');
const WORD = new RegExp(`^(?![0-9]+$)${LETTERS}`, 'u');

/** In lower case and one form, with single spaces. */
export function plain(text: string): string {
  const read = text.slice(0, READ_LENGTH);
  const folded = /^[ -~]*$/.test(read)
    ? read.toLowerCase()
    : read.replace(SETTLED, (run) => run.normalize('NFKC').toLowerCase()).replaceAll('’', "'");
  return folded.replace(BLANKS, ' ').trim().slice(0, READ_LENGTH);
}

/** The words, numbers, marks and emoji of a plain text. Where a script has no spaces, its characters or syllables. */
export const tokensOf = (text: string): string[] => text.match(TOKEN) ?? [];

export const isUnspaced = (token: string) => UNSPACED.test(token);
/** Not a number, a mark or an emoji. */
export const isWord = (token: string) => WORD.test(token) || isUnspaced(token);

/** A term is a 32-bit hash, whose two lowest bits say what it was made from. It is never 0. */
export const KINDS = { word: 1, pair: 2, run: 3 } as const;
export const kindOf = (term: number) => term & 3;

const START = 0x811c9dc5 | 0;
const extend = (hash: number, unit: number) => Math.imul(hash ^ unit, 0x9e3779b1) ^ (hash >>> 15);
const termFrom = (hash: number, kind: number) => (Math.imul(hash ^ (hash >>> 16), 0x85ebca6b) & ~3) | kind;

export function wordTerm(token: string): number {
  let hash = START;
  for (let i = 0; i < token.length; i++) hash = extend(hash, token.charCodeAt(i));
  return termFrom(hash, KINDS.word);
}

export const pairTerm = (first: number, second: number) => termFrom(extend(extend(START, first), second), KINDS.pair);

const [SPACE, ZERO] = [32, 48];
let found: Int32Array | undefined;

/** A text's words, pairs of words and runs of characters within a word, with repeats. Good until the next call. */
export function termsOf(text: string): Int32Array {
  found ??= new Int32Array(2 * READ_LENGTH + LONGEST_RUN * (SPELLED_LENGTH + 2));
  const terms = found;
  const read = plain(text);
  let size = 0;
  let previous = 0;
  for (const token of tokensOf(read)) {
    const term = wordTerm(token);
    terms[size++] = term;
    if (previous !== 0) terms[size++] = pairTerm(previous, term);
    previous = term;
  }
  const spelled = ` ${read.slice(0, SPELLED_LENGTH)} `;
  for (let from = 0; read !== '' && from < spelled.length; from++) {
    let hash = START;
    for (let length = 1; length <= LONGEST_RUN && from + length <= spelled.length; length++) {
      const unit = spelled.charCodeAt(from + length - 1);
      // With all digits alike, runs show the shape of a price or a phone number.
      hash = extend(hash, unit > ZERO && unit <= ZERO + 9 ? ZERO : unit);
      if (unit !== SPACE || length > 1) terms[size++] = termFrom(hash, KINDS.run);
      if (unit === SPACE && length > 1) break;
    }
  }
  return terms.subarray(0, size);
}
