import { evaluator, type TextModel } from '../learning/text/model.ts';
import { weighPhrases, withoutEchoes } from '../learning/text/phrases.ts';
import { Reader } from '../learning/text/vocabulary.ts';

const WORDS = 3;
/** A word must weigh this much beside the first. */
const LEAST_SHARE = 0.2;

/** How much each function counts: the score of the class or quantity, or without scores the text's own topics. */
function directionOf(model: TextModel, text: string, label: number | undefined): ArrayLike<number> {
  const { scores, classes, vocabulary } = model;
  if (scores.intercepts.length === 0) return evaluator(model)(Reader.of(vocabulary).vectorOf(text));
  // Of two classes, only the second has a score.
  return classes?.map((own) => (own === label ? 1 : classes.length === 1 ? -1 : 0)) ?? [1];
}

/** The words that most raise (`sign` 1) or lower (-1) the text's score for a quantity or for the class `label`. */
export function movingWords(model: TextModel, text: string, sign: number, label?: number): string[] {
  const scored = model.scores.intercepts.length > 0;
  const direction = directionOf(model, text, label);
  const ranked = [...weighPhrases(model.vocabulary, scored ? model.scores : model.topics, text)]
    .map(([word, parts]) => ({
      word,
      push: (scored ? sign : 1) * parts.reduce((sum, part, k) => sum + part * direction[k]!, 0),
    }))
    .sort((a, b) => b.push - a.push);
  const strong = ranked.filter(({ push }) => push > 0 && push >= LEAST_SHARE * ranked[0]!.push);
  return withoutEchoes(strong, WORDS, ({ word }) => word).map(({ word }) => word);
}
