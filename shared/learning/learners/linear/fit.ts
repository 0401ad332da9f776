import { mean } from '../../metrics/regression.ts';
import { type ClassCoding, classCoding, priorScores, scoredClasses, scoresPerRow } from '../classes.ts';
import type { Learner, Matrix, Target } from '../learner.ts';
import type { FullSettings } from '../settings.ts';
import { scaleTarget } from '../trees/exact-sums.ts';
import { weightedMean } from '../weights.ts';
import { buildDesign, type Design } from './design.ts';
import { minimise } from './newton.ts';
import { binomial, multinomial, squaredError } from './objectives.ts';
import type { LinearModel } from './predict.ts';

export interface Equation {
  /** The class that a higher score favours, or null for regression. With two classes, the score is its log-odds. */
  class: number | null;
  intercept: number;
  /** One for each column of the matrix, in the units that the learner was given. */
  coefficients: number[];
}

/** A search fits one matrix with each penalty in turn. */
const designs = new WeakMap<Matrix, Design>();

/** Ridge or logistic regression. `l2` is scikit-learn's `alpha`, or `1 / C`; intercepts are not penalised. */
export const linear: Learner<LinearModel> = {
  input: 'dense',
  from: 'quick',

  grid: ({ features }) => (features === 0 ? [] : [1, 0.1, 10, 100, 0.001, 1000].map((l2) => ({ l2 }))),

  work({ rows, features, dense, classes }) {
    const passes = classes === 0 ? 10 : 40;
    return 2 * rows * features + scoresPerRow(classes) * passes * (rows * (20 + 4 * dense) + features ** 2);
  },

  fit({ x, y }, given, { deadline }) {
    const { l2 = 1 }: Partial<FullSettings<'linear'>> = given;
    const coding = classCoding(y);
    const { objective, start, centre, scale } = problem(y, coding);
    const design = designs.get(x) ?? designs.set(x, buildDesign(x)).get(x)!;
    const { terms, termOf, scales, centres } = design;
    const width = start.length;
    const solution = new Float64Array(width * terms);
    const penalty = new Float64Array(width * terms);
    for (let k = 0; k < width; k++) {
      solution[k * terms] = start[k]!;
      for (const [c, term] of termOf.entries()) penalty[k * terms + term] = l2 / scales[c]! ** 2;
    }
    if (width > 0) minimise(design, objective, penalty, solution, deadline);

    const levels = start.map((_, k) => centre + scale * solution[k * terms]!);
    const weights = new Float64Array(width * termOf.length);
    for (let k = 0; k < width; k++) {
      for (const [c, term] of termOf.entries()) {
        weights[k * termOf.length + c] = (scale / scales[c]!) * solution[k * terms + term]!;
      }
    }
    return { model: { ...coding, levels, weights, centres }, settings: { l2 } };
  },
};

/** One equation for regression or two classes, one for each class that had rows if more did, and none if only one. */
export function linearEquations(model: LinearModel): Equation[] {
  const { levels, weights, centres } = model;
  return Array.from(levels, (level, k) => {
    const coefficients = Array.from(weights.subarray(k * centres.length, (k + 1) * centres.length));
    const intercept = coefficients.reduce((sum, weight, c) => sum - weight * centres[c]!, level);
    return { class: scoredClasses(model)[k] ?? null, intercept, coefficients };
  });
}

function problem(y: Target, coding: ClassCoding) {
  if (y.classes === 0) {
    const { values, centre, scale } = scaleTarget(y.values);
    return {
      objective: squaredError(values, y.weights),
      start: Float64Array.of(weightedMean(values, y.weights)),
      centre,
      scale,
    };
  }
  const labels = scoredClasses(coding);
  const prior = priorScores(y, coding);
  if (labels.length < 2)
    return { objective: binomial(y.values, labels[0]!, y.weights), start: prior, centre: 0, scale: 1 };
  const shift = mean(prior);
  return {
    objective: multinomial(y.values, labels, y.weights),
    start: prior.map((score) => score - shift),
    centre: 0,
    scale: 1,
  };
}
