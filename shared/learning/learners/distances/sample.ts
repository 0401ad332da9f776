import type { Random } from '../../../base/random.ts';
import type { Feature } from '../../../base/statistics.ts';
import { pickValues } from '../../../base/statistics.ts';
import { type ClassCoding, scoredClasses } from '../classes.ts';
import type { Examples } from '../learner.ts';
import { scaleTarget } from '../trees/exact-sums.ts';
import { weightedMean } from '../weights.ts';

/** Training rows in random order, so that any run of them is a fair sample. */
export interface Sample {
  rows: number;
  classes: number;
  columns: Feature[];
  /** Each row's place among the classes that have rows. */
  labels: Float64Array;
  /** With a mean of 1. */
  weights: Float64Array;
  /** The quantity or each scored class's indicator, as `centres[k] + scale × outputs[k]`. */
  outputs: Float64Array[];
  centres: Float64Array;
  scale: number;
}

const LIGHTEST = 1e-12;

export function drawSample({ x, y }: Examples, coding: ClassCoding, most: number, random: Random): Sample {
  const picked = random.shuffle(random.sample(x.rows, most));
  const values = pickValues(y.values, picked);
  const given = y.weights ? pickValues(y.weights, picked) : new Float64Array(picked.length).fill(1);
  const usual = weightedMean(given, undefined);
  const weights = given.map((weight) => Math.max(LIGHTEST, weight / usual));
  const scaled = y.classes === 0 ? scaleTarget(values) : { values, centre: 0, scale: 1 };
  const raw =
    y.classes === 0 ? [scaled.values] : scoredClasses(coding).map((label) => values.map((value) => +(value === label)));
  const means = raw.map((output) => weightedMean(output, weights));
  return {
    rows: picked.length,
    classes: y.classes,
    columns: x.columns.map((column) => pickValues(column, picked)),
    labels: y.classes === 0 ? new Float64Array() : values.map((value) => coding.present.indexOf(value)),
    weights,
    outputs: raw.map((output, k) => output.map((value) => value - means[k]!)),
    centres: Float64Array.from(means, (mean) => scaled.centre + scaled.scale * mean),
    scale: scaled.scale,
  };
}
