import { findOnes } from '../../../base/table/flags.ts';
import { repeatRow } from '../baseline/predict.ts';
import type { ClassCoding } from '../classes.ts';
import { toProbabilities } from '../classes.ts';
import type { Predictor } from '../learner.ts';

/** Score `k` is `levels[k] + Σ weights[k × columns + c] × (x[c] - centres[c])`, which loses nothing to offsets. */
export interface LinearModel extends ClassCoding {
  levels: Float64Array;
  weights: Float64Array;
  centres: Float64Array;
}

export const predictLinear: Predictor<LinearModel> = (model, x) => {
  const { levels, weights, centres } = model;
  const width = levels.length;
  const scores = repeatRow(levels, x.rows);
  const found = new Uint32Array(x.rows);
  const own = new Float64Array(width);
  for (const [c, column] of x.columns.entries()) {
    for (let k = 0; k < width; k++) own[k] = weights[k * centres.length + c]!;
    if (column instanceof Uint8Array && centres[c] === 0) addOnes(own, found, findOnes(column, found), scores);
    else addValues(own, column instanceof Uint8Array ? new Float64Array(column) : column, centres[c]!, scores);
  }
  return model.classes === 0 ? scores : toProbabilities(scores, x.rows, model);
};

function addOnes(weights: Float64Array, rows: Uint32Array, count: number, scores: Float64Array): void {
  const width = weights.length;
  for (let i = 0; i < count; i++) for (let k = 0; k < width; k++) scores[rows[i]! * width + k]! += weights[k]!;
}

function addValues(weights: Float64Array, values: Float64Array, centre: number, scores: Float64Array): void {
  const width = weights.length;
  for (let row = 0; row < values.length; row++) {
    if (!Number.isFinite(values[row])) continue;
    for (let k = 0; k < width; k++) scores[row * width + k]! += (values[row]! - centre) * weights[k]!;
  }
}
