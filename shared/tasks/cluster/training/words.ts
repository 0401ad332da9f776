import { Random } from '../../../base/random.ts';
import type { StringColumn } from '../../../base/table/table.ts';
import { phrasesOf, withoutEchoes } from '../../../learning/text/phrases.ts';
import { isWord, READ_LENGTH } from '../../../learning/text/tokens.ts';
import type { Trait } from '../result.ts';

const WORDS = 4;
/** Of a cluster's rows. A rarer word does not describe it. */
const LEAST_SHARE = 0.08;
const MOST_ROWS = 10_000;
const MOST_CHARACTERS = 2_000_000;

/** For each cluster, the words that its texts have far more often than the others', the most telling first. */
export function wordTraits({ name, codes, levels }: StringColumn, labels: Int32Array, k: number): Trait[][] {
  const random = new Random(1);
  const sizes = new Array<number>(k).fill(0);
  const uses = sizes.map(() => new Map<string, number>());
  const totals = new Map<string, number>();
  let [rows, characters] = [0, 0];
  for (const row of random.shuffle(random.sample(labels.length, MOST_ROWS))) {
    if (characters > MOST_CHARACTERS) break;
    const text = levels[codes[row]!] ?? '';
    characters += Math.min(text.length, READ_LENGTH);
    rows++;
    sizes[labels[row]!]!++;
    for (const { text: word, pair } of phrasesOf(text)) {
      if (pair || !isWord(word)) continue;
      for (const tally of [totals, uses[labels[row]!]!]) tally.set(word, (tally.get(word) ?? 0) + 1);
    }
  }
  return uses.map((own, c) => {
    const traits = [...own].flatMap(([value, times]): Trait[] => {
      const all = totals.get(value)!;
      const [cluster, others, overall] = [times / sizes[c]!, (all - times) / (rows - sizes[c]!), all / rows];
      if (times < Math.max(2, LEAST_SHARE * sizes[c]!) || !(cluster > 1.5 * others)) return [];
      const effect = (cluster - others) / Math.sqrt(overall * (1 - overall));
      return [{ column: name, value, word: true, cluster, others, effect }];
    });
    traits.sort((a, b) => b.effect - a.effect || b.value!.length - a.value!.length);
    return withoutEchoes(traits, WORDS, ({ value }) => value!);
  });
}
