import { toFit } from '../../base/memory.ts';
import { Random } from '../../base/random.ts';
import type { Texts } from './model.ts';
import { TermIndex } from './term-index.ts';
import { KINDS, kindOf, termsOf } from './tokens.ts';
import { NOVELTY_BINS, noveltyBin, type Vector, type Vocabulary, weigh } from './vocabulary.ts';

/** Terms of all different texts together. Each takes 16 bytes while fitting. */
const MOST_ENTRIES = 10_000_000;
const MOST_DIFFERENT_TERMS = 2_000_000;
/** A term of one row alone says nothing about another. */
const FEWEST_ROWS = 2;

/** One row for each different text. Its entries lie from `starts[row]` up to `starts[row + 1]`. */
export interface Sparse {
  starts: Int32Array;
  places: Int32Array;
  values: Float32Array;
}

export function vectorIn({ starts, places, values }: Sparse, row: number): Vector {
  const [from, to] = [starts[row], starts[row + 1]];
  return { places: places.subarray(from, to), values: values.subarray(from, to) };
}

export interface Corpus {
  vocabulary: Vocabulary;
  /** TF-IDF. */
  matrix: Sparse;
  /** The column's rows that were read, and the row of `matrix` that each has. */
  rows: Uint32Array;
  textOf: Int32Array;
  /** By row of `matrix`: how many of `rows` have it. */
  copies: Int32Array;
}

export interface CorpusLimits {
  rows: number;
  terms: number;
}

/** Reads a column's rows in a shuffled order until a limit is reached. A missing text counts as an empty one. */
export function readCorpus(column: Texts, limits: CorpusLimits): Corpus {
  const { counts, terms, rows, textOf } = countTerms(column, limits.rows);
  const { starts, places, values } = counts;
  const copies = new Int32Array(starts.length - 1);
  for (const text of textOf) copies[text]!++;
  const uses = new Int32Array(terms.length);
  for (let text = 0; text < copies.length; text++)
    for (let at = starts[text]!; at < starts[text + 1]!; at++) uses[places[at]!]! += copies[text]!;

  // Terms that are equally common stay or go together, so that the order of the rows has no say.
  const fewest = Math.max(FEWEST_ROWS, (uses.toSorted().at(-limits.terms - 1) ?? 0) + 1);
  const kept = uses
    .map((_, id) => id)
    .filter((id) => uses[id]! >= fewest)
    .sort((a, b) => uses[b]! - uses[a]! || a - b);
  const placeOf = new Int32Array(terms.length).fill(-1);
  for (let place = 0; place < kept.length; place++) placeOf[kept[place]!] = place;
  const vocabulary = {
    terms: kept.map((id) => terms[id]!),
    rarity: new Float32Array(kept).map((id) => 1 + Math.log((1 + rows.length) / (1 + uses[id]!))),
    rows: rows.length,
    novelty: new Array<number>(NOVELTY_BINS).fill(0),
  };

  // Entries only move towards the front, so the counts' arrays become the matrix.
  let size = 0;
  for (let text = 0, at = 0; text < copies.length; text++) {
    let words = 0;
    let unknown = 0;
    const first = size;
    for (const end = starts[text + 1]!; at < end; at++) {
      const id = places[at]!;
      if (kindOf(terms[id]!) === KINDS.word) {
        words++;
        if (uses[id]! <= fewest) unknown++;
      }
      if (placeOf[id]! < 0) continue;
      places[size] = placeOf[id]!;
      values[size++] = values[at]!;
    }
    starts[text + 1] = size;
    weigh(vocabulary, { places: places.subarray(first, size), values: values.subarray(first, size) });
    if (words > 0) vocabulary.novelty[noveltyBin(unknown, words)]! += copies[text]!;
  }
  const matrix = { starts, places: places.subarray(0, size), values: values.subarray(0, size) };
  return { vocabulary, matrix, rows, textOf, copies };
}

/** How often each different text has each term. `counts.places` index `terms`. */
function countTerms({ codes, levels }: Texts, mostRows: number) {
  const random = new Random(1);
  const order = random.shuffle(random.sample(codes.length, mostRows));
  const index = new TermIndex();
  const textOfCode = new Int32Array(levels.length + 1).fill(-1);
  const textOf = new Int32Array(order.length);
  const starts = [0];
  let places = new Int32Array(1024);
  let times = new Int32Array(1024);
  /** By term: one past its latest entry. */
  let latest = new Int32Array(1024);
  let size = 0;
  let read = 0;
  for (; read < order.length && size < toFit(MOST_ENTRIES) && index.size < toFit(MOST_DIFFERENT_TERMS); read++) {
    const code = codes[order[read]!]!;
    if (textOfCode[code + 1]! < 0) {
      const terms = termsOf(levels[code] ?? '');
      const first = size;
      places = withRoom(places, size + terms.length);
      times = withRoom(times, size + terms.length);
      latest = withRoom(latest, index.size + terms.length);
      for (let i = 0; i < terms.length; i++) {
        const id = index.add(terms[i]!);
        if (latest[id]! <= first) {
          places[size++] = id;
          latest[id] = size;
        }
        times[latest[id]! - 1]!++;
      }
      textOfCode[code + 1] = starts.push(size) - 2;
    }
    textOf[read] = textOfCode[code + 1]!;
  }
  const values = new Float32Array(times.buffer);
  for (let at = 0; at < size; at++) values[at] = times[at]!;
  return {
    counts: { starts: Int32Array.from(starts), places, values },
    terms: index.terms(),
    rows: order.subarray(0, read),
    textOf: textOf.subarray(0, read),
  };
}

function withRoom(array: Int32Array<ArrayBuffer>, length: number): Int32Array<ArrayBuffer> {
  if (length <= array.length) return array;
  const larger = new Int32Array(Math.ceil(1.5 * length));
  larger.set(array);
  return larger;
}
