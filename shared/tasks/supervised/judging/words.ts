import type { Random } from '../../../base/random.ts';
import { cellText, findColumn, type Table } from '../../../base/table/table.ts';
import type { TextModel } from '../../../learning/text/model.ts';
import { weighPhrases, withoutEchoes } from '../../../learning/text/phrases.ts';
import { READ_LENGTH } from '../../../learning/text/tokens.ts';
import type { Words } from '../result.ts';
import { type SupervisedModel, scoring } from '../scoring.ts';
import { sampleRows } from '../splitting/folds.ts';

const COLUMNS = 3;
const MOST_CLASSES = 30;
const EACH_WAY = 10;
/** A word must weigh this much beside the first. */
const LEAST_SHARE = 0.1;
const MOST_ROWS = 3000;
const MOST_CHARACTERS = 250_000;
/** A rarer word is chance, and may be somebody's name. */
const FEWEST_ROWS = 3;

/** For the most important text columns among `ranked`: the words that move the saved model's scores most. */
export function weightiestWords(
  model: SupervisedModel,
  table: Table,
  rows: Uint32Array,
  ranked: string[],
  random: Random,
  detail = 1,
): Words[] {
  const { labels, choice } = model;
  const texts = scoring.rows!.texts!(model);
  const columns = ranked.filter((name) => texts.has(name)).slice(0, COLUMNS);
  return columns.flatMap((column) => {
    const text = texts.get(column)!;
    const cells = findColumn(table.columns, column);
    const sample = random.shuffle(
      Array.from(sampleRows(rows, detail * MOST_ROWS, random), (row) => cellText(cells, row)),
    );
    const { totals, read } = addUp(text, sample);
    return (text.classes ?? [undefined]).slice(0, MOST_CLASSES).map((label, k) => {
      // With two classes the score speaks for the second.
      const sign = choice?.positive === 0 ? -1 : 1;
      const terms = totals
        .map(([word, { uses, sums }]) => ({ word, weight: (sign * sums[k]!) / uses, share: uses / read }))
        // Between the weight of one use, which favours rare words, and that of all, which favours "the".
        .sort((a, b) => b.weight * b.share ** 0.25 - a.weight * a.share ** 0.25);
      const least = LEAST_SHARE * Math.max(terms[0]?.weight ?? 0, -(terms.at(-1)?.weight ?? 0), 0);
      const first = (list: typeof terms) => withoutEchoes(list, EACH_WAY, ({ word }) => word);
      const against = labels.length > 2 ? [] : terms.filter(({ weight }) => weight < -least).reverse();
      return {
        column,
        class: label === undefined ? null : labels[choice?.positive ?? label]!,
        terms: [...first(terms.filter(({ weight }) => weight > least)), ...first(against)].sort(
          (a, b) => b.weight - a.weight,
        ),
      };
    });
  });
}

/** By phrase: how many of the texts have it, and what it adds to their scores in all. */
function addUp({ vocabulary, scores }: TextModel, texts: string[]) {
  const totals = new Map<string, { uses: number; sums: Float64Array }>();
  let read = 0;
  for (let characters = 0; read < texts.length && characters < MOST_CHARACTERS; read++) {
    characters += Math.min(texts[read]!.length, READ_LENGTH);
    for (const [phrase, parts] of weighPhrases(vocabulary, scores, texts[read]!)) {
      const total = totals.get(phrase) ?? { uses: 0, sums: new Float64Array(parts.length) };
      total.uses++;
      for (let k = 0; k < parts.length; k++) total.sums[k]! += parts[k]!;
      totals.set(phrase, total);
    }
  }
  return { totals: [...totals].filter(([, { uses }]) => uses >= FEWEST_ROWS), read };
}
