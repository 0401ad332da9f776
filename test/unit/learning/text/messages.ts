import { Random } from '../../../../shared/base/random.ts';

export const FILLER = 'we you the this that today please again with from have need about order since hello'.split(' ');

/** Eight common words, with `telling` ones among them. */
export function message(random: Random, ...telling: string[]): string {
  return random.shuffle([...Array.from({ length: 8 }, () => FILLER[random.int(FILLER.length)]), ...telling]).join(' ');
}

/** Messages that each have one of their class's words. */
export function labelled(rows: number, words: string[][], seed = 1) {
  const random = new Random(seed);
  const labels = Array.from({ length: rows }, () => random.int(words.length));
  return { labels, texts: labels.map((label) => message(random, words[label][random.int(words[label].length)])) };
}
