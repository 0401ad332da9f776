import { pickValues } from '../../../base/statistics.ts';
import { squash } from '../classes.ts';
import type { Sample } from '../distances/sample.ts';
import { factorise, solve } from '../linear/cholesky.ts';
import { LINK_TERMS, linkScores, termsOf } from './link.ts';

/** A link whose probabilities are about the estimates themselves, and how hard each weight is held to it. */
const USUAL = [0, 1, 0, 0];
const PENALTY = [0.2, 2, 2, 2];
/** The terms that rise with the estimate. */
const RISING = 3;
const MOST_STEPS = 20;

/** The weights of the link's terms, by Newton's method on the log loss of the outputs that `rows` got when left out. */
export function fitLink(sample: Sample, rows: Uint32Array, leftOut: Float64Array): number[] {
  const priors = sample.centres;
  const [labels, weights] = [pickValues(sample.labels, rows), pickValues(sample.weights, rows)];
  const terms = termsOf(
    leftOut.map((output, i) => output + priors[i % priors.length]!),
    priors,
  );
  const width = Math.max(2, priors.length);
  const judge = (link: number[]) => {
    const shares = linkScores(terms, link);
    squash(shares, width, shares);
    const penalty = link.reduce((sum, weight, t) => sum + (PENALTY[t]! * (weight - USUAL[t]!) ** 2) / 2, 0);
    const loss = labels.reduce(
      (sum, label, row) => sum - weights[row]! * Math.log(shares[row * width + label]! + 1e-300),
      penalty,
    );
    return { link, shares, loss };
  };
  let best = judge(USUAL);
  for (let step = 0; step < MOST_STEPS; step++) {
    const { link, shares, loss } = best;
    const { slopes, curvature } = derivatives(terms, shares, labels, weights);
    for (let t = 0; t < LINK_TERMS; t++) {
      slopes[t]! += PENALTY[t]! * (link[t]! - USUAL[t]!);
      // Leaving a row out lowers its own class's estimate, which a falling link would learn to read. So none may fall.
      const held = t < RISING && link[t] === 0 && slopes[t]! > 0;
      curvature[t * LINK_TERMS + t]! += held ? 1e30 : PENALTY[t]!;
    }
    factorise(curvature, LINK_TERMS);
    solve(curvature, LINK_TERMS, slopes, 0);
    for (let length = 1; length > 1e-3 && best.link === link; length /= 2) {
      const tried = judge(link.map((weight, t) => Math.max(t < RISING ? 0 : -Infinity, weight - length * slopes[t]!)));
      if (tried.loss < loss) best = tried;
    }
    if (best.loss > loss - 1e-3) break;
  }
  return best.link;
}

/** The curvature is the covariance of the terms under each row's probabilities, in its lower triangle. */
function derivatives(terms: Float64Array, shares: Float64Array, labels: Float64Array, weights: Float64Array) {
  const width = shares.length / labels.length;
  const slopes = new Float64Array(LINK_TERMS);
  const curvature = new Float64Array(LINK_TERMS ** 2);
  const means = new Float64Array(LINK_TERMS);
  for (let row = 0; row < labels.length; row++) {
    const [first, weight] = [row * width, weights[row]!];
    for (let t = 0; t < LINK_TERMS; t++) {
      means[t] = 0;
      for (let i = first; i < first + width; i++) means[t]! += shares[i]! * terms[i * LINK_TERMS + t]!;
      slopes[t]! += weight * (means[t]! - terms[(first + labels[row]!) * LINK_TERMS + t]!);
      for (let u = 0; u <= t; u++) {
        let sum = -means[t]! * means[u]!;
        for (let i = first; i < first + width; i++)
          sum += shares[i]! * terms[i * LINK_TERMS + t]! * terms[i * LINK_TERMS + u]!;
        curvature[t * LINK_TERMS + u]! += weight * sum;
      }
    }
  }
  return { slopes, curvature };
}
