import type { StringColumn } from '../../base/table/table.ts';
import { Reader, type Vector, type Vocabulary } from './vocabulary.ts';

/** Linear functions of a text's TF-IDF. */
export interface Projection {
  /** Term by term, one weight for each function. Terms past its end have none. */
  weights: Float32Array;
  intercepts: number[];
}

/** Turns a text into its outputs: the scores, and then the topics. Plain data. */
export interface TextModel {
  /** The same for equal models, which a saved model holds and applies only once. */
  fingerprint: string;
  vocabulary: Vocabulary;
  /** What the text says about the target. */
  scores: Projection;
  /** The class that each score speaks for. Absent for a quantity. */
  classes?: number[] | undefined;
  /** Where the text lies among the others. A text's topics are scaled to a length of 1. */
  topics: Projection;
}

export type Texts = Pick<StringColumn, 'codes' | 'levels'>;

/** One array for each output. */
export type Outputs = Float64Array[];

function project({ weights, intercepts }: Projection, { places, values }: Vector, sums: Float64Array): void {
  const width = intercepts.length;
  for (let k = 0; k < width; k++) sums[k] = intercepts[k]!;
  for (let i = 0; i < places.length; i++) {
    const first = places[i]! * width;
    if (first >= weights.length) continue;
    const value = values[i]!;
    for (let k = 0; k < width; k++) sums[k]! += value * weights[first + k]!;
  }
}

/** The outputs of one text after another, each good until the next. */
export function evaluator({ scores, topics }: TextModel): (vector: Vector) => Float64Array {
  const all = new Float64Array(scores.intercepts.length + topics.intercepts.length);
  const position = all.subarray(scores.intercepts.length);
  return (vector) => {
    project(scores, vector, all);
    project(topics, vector, position);
    const length = Math.sqrt(position.reduce((sum, value) => sum + value * value, 0)) || 1;
    for (let k = 0; k < position.length; k++) position[k]! /= length;
    return all;
  };
}

/** Evaluates each different code once. */
export function tabulate(model: TextModel, codes: Int32Array, vectorAt: (row: number) => Vector): Outputs {
  const evaluate = evaluator(model);
  const outputs = [...model.scores.intercepts, ...model.topics.intercepts].map(() => new Float64Array(codes.length));
  const firstRows = new Map<number, number>();
  for (let row = 0; row < codes.length; row++) {
    const first = firstRows.get(codes[row]!);
    const own = first === undefined ? evaluate(vectorAt(row)) : undefined;
    if (own) firstRows.set(codes[row]!, row);
    for (let k = 0; k < outputs.length; k++) outputs[k]![row] = own ? own[k]! : outputs[k]![first!]!;
  }
  return outputs;
}

const applied = new WeakMap<Texts, Map<string, Outputs>>();

/**
 * A missing text is an empty one. Every feature and every member of a blend that reads the column shares the result,
 * so it must not be changed.
 */
export function outputsOf(model: TextModel, column: Texts): Outputs {
  const known = applied.get(column) ?? applied.set(column, new Map()).get(column)!;
  if (!known.has(model.fingerprint)) {
    const { codes, levels } = column;
    const reader = Reader.of(model.vocabulary);
    known.set(
      model.fingerprint,
      tabulate(model, codes, (row) => reader.vectorOf(levels[codes[row]!] ?? '')),
    );
  }
  return known.get(model.fingerprint)!;
}
