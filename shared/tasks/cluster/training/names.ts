import type { Column } from '../../../base/table/table.ts';
import type { Trait } from '../result.ts';

const LONGEST_WORD = 30;
/** A second trait is named unasked if it is this strong against the first. */
const SECOND = 0.5;

export interface Feature {
  column: Column;
  trait: Trait;
  /** In standard deviations. */
  strength: number;
}

/** A few words for each cluster from its traits, strongest first. Those that would be alike get more words. */
export function nameClusters(features: readonly (readonly Feature[])[]): string[] {
  if (features.length === 1) return ['All rows'];
  const nameOf = (own: readonly Feature[], words: number) =>
    own.slice(0, words).map(wordsFor).join(', ') || 'near the average';
  const short = features.map((own) => nameOf(own, own[1] && own[1].strength >= SECOND * own[0]!.strength ? 2 : 1));
  // "High a, high b" and "High b, high a" are one name to a reader.
  const keyOf = (name: string) => name.split(', ').sort().join();
  const mend = (names: string[], longer: (name: string, cluster: number) => string) => {
    const keys = names.map(keyOf);
    return names.map((name, c) => (keys.indexOf(keys[c]!) === keys.lastIndexOf(keys[c]!) ? name : longer(name, c)));
  };
  const longer = mend(short, (_, c) => nameOf(features[c]!, 3));
  return mend(longer, (name, c) => `${name} (cluster ${c})`).map((name) =>
    name.replace(
      /^(?:high|low|middle|early|late|near|mostly|more|less|not)(?= )/,
      (word) => word[0]!.toUpperCase() + word.slice(1),
    ),
  );
}

function wordsFor({ column, trait: { value, word, cluster, effect, between } }: Feature): string {
  const name = shortened(column.name);
  if (word) return `"${shortened(value!)}"`;
  if (value !== undefined) {
    const level = `${name} = ${shortened(value)}`;
    if (effect < 0) return `${cluster < 0.1 ? 'not' : 'less often'} ${level}`;
    return cluster > 0.9 ? level : `${cluster > 0.5 ? 'mostly' : 'more often'} ${level}`;
  }
  const [low, high] = column.type === 'date' ? ['early', 'late'] : ['low', 'high'];
  return `${between ? 'middle' : effect > 0 ? high : low} ${name}`;
}

function shortened(text: string): string {
  const letters = [...text.replace(/\s+/g, ' ')];
  return letters.length > LONGEST_WORD ? `${letters.slice(0, LONGEST_WORD - 1).join('')}…` : letters.join('');
}
