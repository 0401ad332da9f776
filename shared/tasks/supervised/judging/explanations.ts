import type { Random } from '../../../base/random.ts';
import { quote } from '../../../base/text.ts';
import type { Source } from '../../../learning/features/source.ts';
import { linearEquations } from '../../../learning/learners/linear/fit.ts';
import type { LinearModel } from '../../../learning/learners/linear/predict.ts';
import { confusionMatrix, perClass } from '../../../learning/metrics/classification.ts';
import { precisionRecallCurve, rocCurve } from '../../../learning/metrics/curves.ts';
import type { Coefficients, SupervisedResult } from '../result.ts';
import { RARE } from '../result.ts';
import type { FittedMember } from '../scoring.ts';
import type { TargetColumn } from '../training/target.ts';
import type { Predicted } from './measure.ts';

const MAX_CLASSES = 30;
const MAX_CURVES = 8;
const MAX_TERMS = 50;
const MAX_POINTS = 500;

const percent = (share: number) => `${Number((100 * share).toPrecision(2))}%`;

/** The indexes of the `limit` largest, in their own order. */
function largest(sizes: number[], limit: number): number[] {
  return [...sizes.keys()]
    .sort((a, b) => sizes[b]! - sizes[a]!)
    .slice(0, limit)
    .sort((a, b) => a - b);
}

export function explainClasses(
  predicted: Predicted,
  labels: string[],
  tilted = false,
): Partial<SupervisedResult> & { notes: string[] } {
  const { y, predictions, classes, choice } = predicted;
  const scores = perClass(y, predictions, classes, choice);
  const sizes = scores.map(({ rows }) => rows);
  const shown = largest(sizes, MAX_CLASSES);
  const others = [...labels.keys()].filter((label) => !shown.includes(label));
  const bands = [...shown.map((label) => [label]), ...(others.length > 0 ? [others] : [])];
  const matrix = confusionMatrix(y, predictions, classes, choice);
  const pooled = (actual: number[], guessed: number[]) =>
    actual.reduce((sum, a) => guessed.reduce((inner, g) => inner + matrix[a]![g]!, sum), 0);
  return {
    per_class: shown.map((label) => ({ class: labels[label]!, ...scores[label]! })),
    confusion: {
      classes: shown.map((label) => labels[label]!),
      ...(others.length > 0 && { other: others.length }),
      counts: bands.map((actual) => bands.map((guessed) => pooled(actual, guessed))),
    },
    ...(choice && { positive_class: labels[choice.positive]! }),
    curves: (choice ? [choice.positive] : largest(sizes, MAX_CURVES)).map((label) => ({
      class: labels[label]!,
      roc: rocCurve(y, predictions, classes, { label }),
      precision_recall: precisionRecallCurve(y, predictions, classes, { label }),
    })),
    ...explainImbalance(predicted, labels, sizes, tilted),
  };
}

/** The likeliest class is seldom a rare one, so this shows what a cut-off at the rare class's own share finds. */
function explainImbalance({ y, predictions, classes }: Predicted, labels: string[], sizes: number[], tilted: boolean) {
  const most = Math.max(...sizes);
  const fewest = Math.min(...sizes.filter((size) => size > 0));
  if (fewest / (fewest + most) >= RARE) return { notes: [] };
  const note =
    `The classes are unbalanced: ${quote(labels[sizes.indexOf(most)]!)} has ${percent(most / y.length)} of the test rows and ` +
    `${quote(labels[sizes.indexOf(fewest)]!)} ${percent(fewest / y.length)}. Judge the model by AUC and by each class's recall, not by accuracy.`;
  // Class weights move the probabilities away from the class's share.
  if (classes > 2 || tilted) return { notes: [note] };

  const rare = sizes.indexOf(fewest);
  const probability = Number((fewest / y.length).toPrecision(2));
  const flagged = y.filter((_, row) => predictions[2 * row + rare]! >= probability);
  const found = flagged.filter((label) => label === rare).length;
  const cutoff = {
    class: labels[rare]!,
    probability,
    precision: found / Math.max(1, flagged.length),
    recall: found / fewest,
  };
  const advice =
    `Flagging the rows whose probability of ${quote(cutoff.class)} is at least ${probability} finds ${percent(cutoff.recall)} of them, ` +
    `and ${percent(cutoff.precision)} of the flags are right.`;
  return { cutoff, notes: [`${note} ${advice}`] };
}

export function explainQuantities(
  { y, predictions }: Predicted,
  random: Random,
): Partial<SupervisedResult> & { notes: string[] } {
  const points = Array.from(random.sample(y.length, MAX_POINTS), (row) => ({
    actual: y[row]!,
    predicted: predictions[row]!,
  }));
  return { predicted_vs_actual: { rows: points.length, of: y.length, points }, notes: [] };
}

/** A topic has no unit or meaning that its coefficient could be read by. */
const isTopic = (source: Source) => source.kind === 'text' && source.output >= source.model.scores.intercepts.length;

/** With two classes a text has one score, which speaks for the second. */
function scoreName(column: string, { model, output }: Source & { kind: 'text' }, labels: string[]): string {
  const label = labels[model.classes?.[output] ?? -1];
  return `${column} (words${label === undefined ? '' : ` for ${label}`})`;
}

export function coefficientsOf(
  { model, preparation: { features } }: FittedMember,
  { labels, choice }: TargetColumn,
): Coefficients[] {
  // With two classes the model speaks for the second.
  const sign = choice?.positive === 0 ? -1 : 1;
  const eachWay = labels.length > MAX_CURVES ? MAX_TERMS / 10 : MAX_TERMS / 2;
  return linearEquations(model as LinearModel)
    .slice(0, MAX_CLASSES)
    .map(({ class: label, intercept, coefficients }) => ({
      class: label === null ? null : labels[choice?.positive ?? label]!,
      intercept: sign * intercept,
      terms: features
        .map(({ name, column, scale, source }, f) => ({
          feature: source.kind === 'text' ? scoreName(column, source, labels) : name,
          column,
          coefficient: sign * coefficients[f]!,
          per_unit: (sign * coefficients[f]!) / (scale?.spread ?? 1),
        }))
        .filter((_, f) => !isTopic(features[f]!.source))
        .sort((a, b) => b.coefficient - a.coefficient)
        .filter((_, place, { length }) => place < eachWay || place >= length - eachWay)
        .sort((a, b) => Math.abs(b.coefficient) - Math.abs(a.coefficient)),
      of: features.length,
    }));
}
