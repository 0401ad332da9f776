import type { Target } from '../learners/learner.ts';
import { type Corpus, readCorpus, vectorIn } from './corpus.ts';
import { fingerprintOf } from './fingerprint.ts';
import { classesToScore, fitScores, type ScoreOptions } from './fit-scores.ts';
import { fitTopics, type TopicOptions } from './fit-topics.ts';
import { type Outputs, type Projection, type TextModel, type Texts, tabulate } from './model.ts';
import { Reader } from './vocabulary.ts';

/** A model holds at most this many weights for its scores, or without any for its topics: 4 MB. */
const MOST_WEIGHTS = 1_000_000;
const MOST_ROWS = { scores: 200_000, topics: 20_000 };
/** A much longer column must first show on this many rows that it says something. */
const TRIAL_ROWS = 10_000;

const termsFor = (outputs: number, wanted: number) => Math.min(wanted, Math.floor(MOST_WEIGHTS / outputs));

export interface FittedText {
  model: TextModel;
  /** Of the training rows. No score has seen its own row's target. */
  outputs: Outputs;
}

export interface TextOptions extends ScoreOptions {
  terms: number;
  topics: TopicOptions;
}

/** Undefined if the text says nothing about the target. */
export function fitText(column: Texts, target: Target, options: TextOptions): FittedText | undefined {
  const classes = classesToScore(target);
  const terms = termsFor(classes?.length ?? 1, options.terms);
  const doubtful = !options.always && column.codes.length > 2 * TRIAL_ROWS && column.levels.length > TRIAL_ROWS;
  if (doubtful && !fitScores(readCorpus(column, { rows: TRIAL_ROWS, terms }), target, options)) return undefined;
  const corpus = readCorpus(column, { rows: MOST_ROWS.scores, terms });
  const scores = fitScores(corpus, target, options);
  if (!scores) return undefined;
  const model = assemble(corpus, scores.weights, fitTopics(corpus, options.topics), classes);

  const textOf = new Int32Array(column.codes.length).fill(-1);
  for (const [i, row] of corpus.rows.entries()) textOf[row] = corpus.textOf[i]!;
  const outputs = tabulate(model, column.codes, (row) =>
    textOf[row]! < 0
      ? Reader.of(model.vocabulary).vectorOf(column.levels[column.codes[row]!] ?? '')
      : vectorIn(corpus.matrix, textOf[row]!),
  );
  for (const [k, heldOut] of scores.heldOut.entries())
    for (let i = 0; i < heldOut.length; i++) outputs[k]![corpus.rows[i]!] = heldOut[i]!;
  return { model, outputs };
}

/** For when there is no target. */
export function fitTopicsAlone(column: Texts, topics: TopicOptions): TextModel {
  const corpus = readCorpus(column, { rows: MOST_ROWS.topics, terms: termsFor(topics.count, topics.terms) });
  return assemble(corpus, [], fitTopics(corpus, topics));
}

function assemble(
  { vocabulary }: Corpus,
  scores: Float32Array[],
  topics: Float32Array[],
  classes?: number[],
): TextModel {
  const fingerprint = fingerprintOf([vocabulary.terms, vocabulary.rarity, ...scores, ...topics]);
  return { fingerprint, vocabulary, scores: projectionOf(scores), classes, topics: projectionOf(topics) };
}

/** Each function has a weight for each term, and then its intercept. */
function projectionOf(functions: Float32Array[]): Projection {
  const terms = (functions[0]?.length ?? 1) - 1;
  const weights = new Float32Array(terms * functions.length);
  for (const [k, own] of functions.entries())
    for (let place = 0; place < terms; place++) weights[place * functions.length + k] = own[place]!;
  return { weights, intercepts: functions.map((own) => own[terms]!) };
}
