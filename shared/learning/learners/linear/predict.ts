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
  for (const [c, column] of x.columns.entries()) {
    const own = levels.map((_, k) => weights[k * centres.length + c]!);
    if (column instanceof Uint8Array && centres[c] === 0) {
      for (let i = findOnes(column, found) - 1; i >= 0; i--) addWeights(own, 1, scores, found[i]! * width);
    } else {
      for (let row = 0; row < x.rows; row++) {
        if (Number.isFinite(column[row])) addWeights(own, column[row]! - centres[c]!, scores, row * width);
      }
    }
  }
  return model.classes === 0 ? scores : toProbabilities(scores, x.rows, model);
};

function addWeights(weights: Float64Array, factor: number, scores: Float64Array, at: number): void {
  for (let k = 0; k < weights.length; k++) scores[at + k]! += factor * weights[k]!;
}
