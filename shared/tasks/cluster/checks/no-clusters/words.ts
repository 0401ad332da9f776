import type { Random } from '../../../../base/random.ts';
import { total } from '../../../../base/statistics.ts';
import type { StringColumn } from '../../../../base/table/table.ts';
import { readCorpus, vectorIn } from '../../../../learning/text/corpus.ts';
import { fitTopics } from '../../../../learning/text/fit-topics.ts';
import { isUnspaced, plain, tokensOf } from '../../../../learning/text/tokens.ts';

const TOPICS = { count: 2, terms: 3000, steps: 5, spare: 6 };
const MOST_TEXTS = 1500;
const MOST_PIECES = 100;
const DEALS = 3;
/** How many times the variance of words dealt at random the texts must have. */
const MARGIN = 1.1;

/**
 * Any word parts the texts that have it from the rest, so gaps between texts prove nothing. Texts have subjects if they
 * vary more along their leading topics than they do once their words are dealt out afresh.
 */
export function wordsGoTogether({ codes, levels }: StringColumn, random: Random): boolean {
  const used = [...new Set(codes)].filter((code) => code >= 0);
  const texts = Array.from(random.sample(used.length, MOST_TEXTS), (at) =>
    piecesOf(levels[used[at]!]!).slice(0, MOST_PIECES),
  );
  const dealt = Array.from({ length: DEALS }, () => {
    const pile = random.shuffle(texts.flat());
    return leadingVariance(texts.map(({ length }) => pile.splice(pile.length - length)));
  });
  return leadingVariance(texts) > MARGIN * Math.max(...dealt);
}

/** A link or a row of dots stays whole, as its parts go together in any text. */
const piecesOf = (text: string) =>
  plain(text)
    .split(' ')
    .flatMap((piece) => (tokensOf(piece).some(isUnspaced) ? tokensOf(piece) : piece));

function leadingVariance(texts: string[][]): number {
  const column = { codes: Int32Array.from(texts.keys()), levels: texts.map((tokens) => tokens.join(' ')) };
  const corpus = readCorpus(column, { rows: texts.length, terms: TOPICS.terms });
  const squares = fitTopics(corpus, TOPICS).flatMap((topic) =>
    texts.map((_, text) => {
      const { places, values } = vectorIn(corpus.matrix, text);
      return values.reduce((sum, value, i) => sum + value * topic[places[i]!]!, topic.at(-1)!) ** 2;
    }),
  );
  return total(squares);
}
