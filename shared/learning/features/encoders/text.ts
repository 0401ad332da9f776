import { presentValues, quantile } from '../../../base/statistics.ts';
import type { StringColumn } from '../../../base/table/table.ts';
import type { Target } from '../../learners/learner.ts';
import { fitTopicsAlone } from '../../text/fit.ts';
import type { TextModel } from '../../text/model.ts';
import { fitTextOnce } from '../../text/recent-fits.ts';
import { textKeysOf } from '../spec.ts';
import { textAsked, textUse } from '../text-columns.ts';
import { encodeCategory } from './category.ts';
import type { Draft, Encoder, FitContext } from './encoder.ts';

const MAX_TERMS = 50_000;
export const TOPICS = 16;
/** Beside scores, rough topics serve as well as exact ones. */
const WITH_SCORES = { terms: 3000, steps: 2, spare: 0 };
const ALONE = { terms: 10_000, steps: 5, spare: 8 };
/** A small table cannot tell which of many topics matter. */
const ROWS_PER_TOPIC = 100;
/** Among few different texts, topics would only tell them apart again. */
const TEXTS_PER_TOPIC = 25;

export const encodeText: Encoder = (column, context) => {
  const { spec, target } = context;
  const use = textUse(column, spec);
  if (!use) return undefined;
  const text = column as StringColumn;
  if (!target) return use === 'free' || textAsked(spec, column.name) ? topicsAlone(text, context) : undefined;
  const own = scoresAndTopics(text, target, use === 'free', context);
  if (use === 'category') return [...encodeCategory(column, context)!, ...own];
  return own.length > 0 ? [...own, lengthDraft(text)] : [];
};

/** It is held within the usual lengths, or a linear model would be sure of every very short or long text. */
function lengthDraft({ name, codes, levels }: StringColumn): Draft {
  const lengths = presentValues(new Float64Array(codes).map((code) => levels[code]?.length ?? NaN)).sort();
  const [least, most] = [quantile(lengths, 0.02) || 0, quantile(lengths, 0.98) || 0];
  return { name: `${name} (length)`, source: { kind: 'length', least, most }, role: 'derived' };
}

/** Topics are left unscaled, so that the leading ones count most, and all together as much as one column. */
function topicDraft({ name }: StringColumn, model: TextModel, topic: number): Draft {
  const output = model.scores.intercepts.length + topic;
  return { name: `${name} (topic ${topic + 1})`, source: { kind: 'text', model, output }, role: 'topic' };
}

function topicsAlone(column: StringColumn, { spec }: FitContext): Draft[] {
  const { topics: count = TOPICS, max_terms: terms = ALONE.terms } = textKeysOf(spec);
  const model = fitTopicsAlone(column, { ...ALONE, count, terms });
  return model.topics.intercepts.map((_, topic) => topicDraft(column, model, topic));
}

function scoresAndTopics(column: StringColumn, target: Target, free: boolean, context: FitContext): Draft[] {
  const { spec, lastResort } = context;
  const affordable = Math.min(
    TOPICS,
    Math.floor(Math.min(column.codes.length / ROWS_PER_TOPIC, column.levels.length / TEXTS_PER_TOPIC)),
  );
  const { topics: count = affordable, max_terms: terms = MAX_TERMS } = textKeysOf(spec);
  const fit = fitTextOnce(column, target, {
    terms,
    always: lastResort || textAsked(spec, column.name) === true,
    copiesTogether: free,
    topics: { ...WITH_SCORES, count },
  });
  if (!fit) return [];
  const { model, outputs } = fit;
  const scores = model.scores.intercepts.map((_, output): Draft => {
    const whose = target.classes > 2 ? ` for class ${model.classes![output]! + 1}` : '';
    return { name: `${column.name} (words${whose})`, source: { kind: 'text', model, output }, role: 'derived' };
  });
  const topics = model.topics.intercepts.map((_, topic) => topicDraft(column, model, topic));
  return [...scores, ...topics].map((draft, output) => ({ ...draft, values: outputs[output]! }));
}
