import { bars } from '../../../reporting/charts/bars.ts';
import { chartFigure } from '../../../reporting/charts/svg.ts';
import { clip } from '../../../reporting/format.ts';
import { type Content, html } from '../../../reporting/html.ts';
import { block, named, namedList, note, table } from '../../../reporting/parts.ts';
import type { SupervisedResult, Words } from '../result.ts';

const titleOf = ({ column }: Words) => `Words that weigh most in ${clip(column, 40)}`;

/** By column. */
function listsOf({ words = [] }: SupervisedResult): Words[][] {
  const columns = [...new Set(words.map(({ column }) => column))];
  return columns.map((name) => words.filter(({ column }) => column === name));
}

/** For a quantity or two classes, where words push one way or the other. */
export function wordCharts(result: SupervisedResult): Content {
  const target = named(result.target);
  return listsOf(result).flatMap(([words, ...others]) => {
    if (!words || others.length > 0 || words.terms.length === 0) return [];
    const effect =
      words.class === null ? html`raise ${target}` : html`make ${target} more likely to be ${named(words.class)}`;
    const entries = words.terms.map(({ word, weight }) => ({ name: word, value: weight }));
    const caption = html`Bars to the right ${effect}. Each is what the word adds to a text's score, on average.`;
    return [chartFigure('words', titleOf(words), bars('Weight', entries), caption)];
  });
}

/** For more classes. */
export function wordTables(result: SupervisedResult): Content {
  return listsOf(result)
    .filter(({ length }) => length > 1)
    .map((lists) => {
      const rows = lists.map(({ class: label, terms }) => [
        clip(label!),
        namedList(
          terms.map(({ word }) => word),
          terms.length,
        ),
      ]);
      return block(
        titleOf(lists[0]!),
        note('The words that speak most for each class, the strongest first.'),
        table(['Class', 'Words'], rows, 'wordy'),
      );
    });
}
