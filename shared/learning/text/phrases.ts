import type { Projection } from './model.ts';
import { isUnspaced, isWord, pairTerm, plain, termsOf, tokensOf, wordTerm } from './tokens.ts';
import { Reader, type Vocabulary } from './vocabulary.ts';

const LONGEST = 40;

/** A word or two of a text, as a reader would name them. */
interface Phrase {
  text: string;
  /** Set for two words with a space between, whose own terms count for each of them. */
  pair?: number;
}

/** The different tokens and pairs of words. Where a script has no spaces, most words are such a pair. */
export function phrasesOf(text: string): Phrase[] {
  const tokens = tokensOf(plain(text));
  const phrases = new Map<string, Phrase>();
  const add = (phrase: Phrase) => phrase.text.length <= LONGEST && phrases.set(phrase.text, phrase);
  for (const [i, token] of tokens.entries()) {
    add({ text: token });
    const next = tokens[i + 1];
    if (next === undefined || !isWord(token) || !isWord(next)) continue;
    if (isUnspaced(token) && isUnspaced(next)) add({ text: token + next });
    else add({ text: `${token} ${next}`, pair: pairTerm(wordTerm(token), wordTerm(next)) });
  }
  return [...phrases.values()];
}

/** By phrase of the text: what its terms add to each of the projection's functions. */
export function weighPhrases(vocabulary: Vocabulary, projection: Projection, text: string): Map<string, Float64Array> {
  const { weights, intercepts } = projection;
  const reader = Reader.of(vocabulary);
  const { places, values } = reader.vectorOf(text);
  const valueAt = new Map(Array.from(places, (place, i) => [place, values[i]!]));
  const parts = phrasesOf(text).map(({ text: phrase, pair }) => ({
    phrase,
    own: new Set(Array.from(pair ? [pair] : termsOf(phrase), (term) => reader.index.find(term))),
  }));
  // A run of characters that several phrases have is shared among them.
  const users = new Map<number, number>();
  for (const { own } of parts) for (const place of own) users.set(place, (users.get(place) ?? 0) + 1);
  return new Map(
    parts.map(({ phrase, own }) => {
      const sums = new Float64Array(intercepts.length);
      for (const place of own) {
        const value = (valueAt.get(place) ?? 0) / users.get(place)!;
        for (let k = 0; k < sums.length && value > 0; k++) sums[k]! += value * (weights[place * sums.length + k] ?? 0);
      }
      return [phrase, sums];
    }),
  );
}

/** The first `count` of `ranked`, passing over any that shares a word with one before it. */
export function withoutEchoes<Entry>(ranked: Entry[], count: number, textOf: (entry: Entry) => string): Entry[] {
  const taken: Entry[] = [];
  const seen = new Set<string>();
  for (const entry of ranked) {
    if (taken.length === count) break;
    const tokens = tokensOf(textOf(entry));
    if (tokens.some((token) => seen.has(token))) continue;
    for (const token of tokens) seen.add(token);
    taken.push(entry);
  }
  return taken;
}
