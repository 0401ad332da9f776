import { squash } from '../classes.ts';

/** A convex loss, summed over weighted rows. Scores and what derives from them are row-major, `width` to a row. */
export interface Objective {
  width: number;
  loss(scores: Float64Array): number;
  /** Writes the first derivatives, and the diagonal of the second, at these scores. */
  differentiate(scores: Float64Array, slope: Float64Array, curvature: Float64Array): void;
  /** Multiplies a change of scores, in place, by the second derivatives last found. */
  curve(change: Float64Array, curvature: Float64Array): void;
}

export function squaredError(y: Float64Array, weights?: Float64Array): Objective {
  return {
    width: 1,
    loss(scores) {
      let sum = 0;
      for (let row = 0; row < y.length; row++) sum += (weights ? weights[row]! : 1) * (scores[row]! - y[row]!) ** 2;
      return sum / 2;
    },
    differentiate(scores, slope, curvature) {
      for (let row = 0; row < y.length; row++) slope[row] = scores[row]! - y[row]!;
      curvature.fill(1);
      weigh(weights, 1, slope, curvature);
    },
    curve: (change) => weigh(weights, 1, change),
  };
}

/** The score is the log-odds of class `label`. */
export function binomial(y: Float64Array, label: number, weights?: Float64Array): Objective {
  return {
    width: 1,
    loss(scores) {
      // Without weights, logarithms are taken of long products, which are kept less 1 so that tiny losses count.
      let [sum, product] = [0, 0];
      for (let row = 0; row < y.length; row++) {
        const against = y[row] === label ? -scores[row]! : scores[row]!;
        const odds = Math.exp(-Math.abs(against));
        if (weights) sum += weights[row]! * (Math.max(against, 0) + Math.log1p(odds));
        else {
          if (against > 0) sum += against;
          product += odds + product * odds;
          if (product < 1e100) continue;
          sum += Math.log(product);
          product = 0;
        }
      }
      return sum + Math.log1p(product);
    },
    differentiate(scores, slope, curvature) {
      for (let row = 0; row < y.length; row++) {
        // From the probability of the wrong class, which stays accurate when the right one rounds to 1.
        const sign = y[row] === label ? 1 : -1;
        const wrong = 1 / (1 + Math.exp(sign * scores[row]!));
        slope[row] = -sign * wrong;
        curvature[row] = wrong * (1 - wrong);
      }
      weigh(weights, 1, slope, curvature);
    },
    curve(change, curvature) {
      for (let row = 0; row < y.length; row++) change[row]! *= curvature[row]!;
    },
  };
}

/** A score for each of `labels`. */
export function multinomial(y: Float64Array, labels: number[], weights?: Float64Array): Objective {
  const width = labels.length;
  const placeOf = new Map(labels.map((label, place) => [label, place]));
  const own = Uint32Array.from(y, (label, row) => row * width + placeOf.get(label)!);
  const probabilities = new Float64Array(y.length * width);
  return {
    width,
    loss(scores) {
      let sum = 0;
      for (let row = 0, start = 0; row < y.length; row++, start += width) {
        let top = start;
        for (let i = start + 1; i < start + width; i++) if (scores[i]! > scores[top]!) top = i;
        let others = 0;
        for (let i = start; i < start + width; i++) if (i !== top) others += Math.exp(scores[i]! - scores[top]!);
        sum += (weights ? weights[row]! : 1) * (scores[top]! - scores[own[row]!]! + Math.log1p(others));
      }
      return sum;
    },
    differentiate(scores, slope, curvature) {
      squash(scores, width, probabilities);
      slope.set(probabilities);
      for (let row = 0; row < y.length; row++) slope[own[row]!]! -= 1;
      for (let i = 0; i < scores.length; i++) curvature[i] = probabilities[i]! * (1 - probabilities[i]!);
      weigh(weights, width, slope, curvature);
    },
    curve(change) {
      for (let start = 0; start < change.length; start += width) {
        let mean = 0;
        for (let i = start; i < start + width; i++) mean += probabilities[i]! * change[i]!;
        for (let i = start; i < start + width; i++) change[i] = probabilities[i]! * (change[i]! - mean);
      }
      weigh(weights, width, change);
    },
  };
}

/** Multiplies each row of `arrays` by its weight, in place. */
function weigh(weights: Float64Array | undefined, width: number, ...arrays: Float64Array[]): void {
  if (!weights) return;
  for (const values of arrays) {
    for (let row = 0, i = 0; row < weights.length; row++) for (let k = 0; k < width; k++) values[i++]! *= weights[row]!;
  }
}
