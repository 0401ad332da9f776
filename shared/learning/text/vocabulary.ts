import { TermIndex } from './term-index.ts';
import { KINDS, kindOf, plain, termsOf, tokensOf, wordTerm } from './tokens.ts';

/** The terms that a model knows, the commonest first. They are hashes, so it holds no text. */
export interface Vocabulary {
  terms: Int32Array;
  /** Each term's inverse document frequency. */
  rarity: Float32Array;
  /** How many rows it was made from. */
  rows: number;
  /** How many training rows had each tenth of their words outside the vocabulary of the other rows. */
  novelty: number[];
}

export const NOVELTY_BINS = 11;
export const noveltyBin = (unknown: number, words: number) => Math.round(((NOVELTY_BINS - 1) * unknown) / words) || 0;

/** One text's TF-IDF: the places of its terms in the vocabulary, and their values. */
export interface Vector {
  places: Int32Array;
  values: Float32Array;
}

/** Turns counts into TF-IDF in place. Words and pairs get a length of 1 between them, and so do runs of characters. */
export function weigh({ terms, rarity }: Vocabulary, { places, values }: Vector): void {
  let words = 0;
  let runs = 0;
  for (let i = 0; i < places.length; i++) {
    const times = values[i]!;
    const value = (times > 1 ? 1 + Math.log(times) : 1) * rarity[places[i]!]!;
    values[i] = value;
    if (kindOf(terms[places[i]!]!) === KINDS.run) runs += value * value;
    else words += value * value;
  }
  const [perWord, perRun] = [1 / Math.sqrt(words), 1 / Math.sqrt(runs)];
  for (let i = 0; i < places.length; i++) values[i]! *= kindOf(terms[places[i]!]!) === KINDS.run ? perRun : perWord;
}

/** Reads texts with one vocabulary. */
export class Reader {
  static readonly #made = new WeakMap<Vocabulary, Reader>();
  readonly index: TermIndex;
  readonly #vocabulary: Vocabulary;
  /** By place. All 0 between calls. */
  readonly #counts: Uint16Array;
  readonly #vector: Vector;

  static of(vocabulary: Vocabulary): Reader {
    return Reader.#made.get(vocabulary) ?? Reader.#made.set(vocabulary, new Reader(vocabulary)).get(vocabulary)!;
  }

  private constructor(vocabulary: Vocabulary) {
    const { length } = vocabulary.terms;
    this.#vocabulary = vocabulary;
    this.index = new TermIndex(vocabulary.terms);
    this.#counts = new Uint16Array(length);
    this.#vector = { places: new Int32Array(length), values: new Float32Array(length) };
  }

  /** Good until the next call. */
  vectorOf(text: string): Vector {
    const { places, values } = this.#vector;
    const counts = this.#counts;
    const terms = termsOf(text);
    let size = 0;
    for (let i = 0; i < terms.length; i++) {
      const place = this.index.find(terms[i]!);
      if (place >= 0 && counts[place]!++ === 0) places[size++] = place;
    }
    for (let i = 0; i < size; i++) {
      values[i] = counts[places[i]!]!;
      counts[places[i]!] = 0;
    }
    const vector = { places: places.subarray(0, size), values: values.subarray(0, size) };
    weigh(this.#vocabulary, vector);
    return vector;
  }

  /** Which tenth of the text's words are unknown. */
  noveltyOf(text: string): number {
    const words = [...new Set(tokensOf(plain(text)).map(wordTerm))];
    const unknown = words.filter((term) => this.index.find(term) < 0);
    return noveltyBin(unknown.length, words.length);
  }
}
