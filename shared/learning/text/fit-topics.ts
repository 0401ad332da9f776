import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { Random } from '../../base/random.ts';
import { dot } from '../../base/statistics.ts';
import type { Corpus } from './corpus.ts';
import { LANES, openLanes } from './lanes.ts';

export interface TopicOptions {
  count: number;
  /** How many of the commonest terms they are made of. */
  terms: number;
  /** Steps of iteration, and further directions that are carried along. More of both are more exact. */
  steps: number;
  spare: number;
}

/** A direction with less than this share of the first one's variance is rounding error. */
const NEGLIGIBLE = 1e-6;

/**
 * Latent semantic analysis: the directions in which the different texts' TF-IDF varies most, by subspace iteration.
 * Each has a weight for each term, and then the intercept that centres it.
 */
export function fitTopics({ vocabulary, matrix }: Corpus, options: TopicOptions): Float32Array[] {
  const { count, terms, steps, spare } = options;
  if (count === 0) return [];
  const width = Math.min(terms, vocabulary.terms.length);
  const texts = matrix.starts.length - 1;
  const lanes = openLanes(matrix, width, 0);
  /** The covariance of the terms, times each direction. */
  const stretch = (directions: Float64Array[]) =>
    Array.from({ length: Math.ceil(directions.length / LANES) }, (_, block) => {
      const own = directions.slice(block * LANES, (block + 1) * LANES);
      const { weights, scores } = lanes;
      weights.fill(0);
      for (const [lane, direction] of own.entries())
        for (let place = 0; place < width; place++) weights[place * LANES + lane] = direction[place]!;
      lanes.multiply();
      const means = new Float64Array(LANES);
      for (let at = 0; at < scores.length; at++) means[at % LANES]! += scores[at]! / texts;
      for (let at = 0; at < scores.length; at++) scores[at]! -= means[at % LANES]!;
      weights.fill(0);
      lanes.addBack();
      return own.map((direction, lane) => direction.map((_, place) => weights[place * LANES + lane]!));
    }).flat();

  const random = new Random(1);
  let basis: Float64Array[] = Array.from({ length: Math.min(count + spare, width, texts - 1) }, () =>
    new Float64Array(width).map(() => random.next() - 0.5),
  );
  for (let step = 0; step < steps; step++) basis = orthonormal(stretch(basis));
  const mean = new Float64Array(width);
  const { places, values } = matrix;
  for (let at = 0; at < places.length; at++) if (places[at]! < width) mean[places[at]!]! += values[at]! / texts;
  return leading(basis, stretch(basis), count).map((direction) => {
    const topic = new Float32Array(width + 1).fill(-dot(direction, mean));
    topic.set(direction);
    return topic;
  });
}

/** The eigenvectors within the span of `basis`, by falling variance. */
function leading(basis: Float64Array[], stretched: Float64Array[], wanted: number): Float64Array[] {
  if (basis.length === 0) return [];
  const covariance = new Matrix(basis.length, basis.length);
  for (const [i, direction] of basis.entries())
    for (let j = 0; j <= i; j++) covariance.set(i, j, dot(direction, stretched[j]!)).set(j, i, covariance.get(i, j));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(covariance, { assumeSymmetric: true });
  return [...realEigenvalues.keys()]
    .filter((index) => realEigenvalues[index]! > NEGLIGIBLE * Math.max(...realEigenvalues))
    .sort((a, b) => realEigenvalues[b]! - realEigenvalues[a]!)
    .slice(0, wanted)
    .map((index) => {
      const direction = new Float64Array(basis[0]!.length);
      for (const [i, part] of basis.entries()) addTimes(direction, eigenvectorMatrix.get(i, index), part);
      return direction;
    });
}

/** Gram-Schmidt, in place. A direction that adds nothing to those before it is dropped. */
function orthonormal(directions: Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const direction of directions) {
    const before = Math.sqrt(dot(direction, direction));
    for (const earlier of basis) addTimes(direction, -dot(direction, earlier), earlier);
    const length = Math.sqrt(dot(direction, direction));
    if (length > 1e-4 * before) basis.push(direction.map((value) => value / length));
  }
  return basis;
}

function addTimes(sum: Float64Array, factor: number, part: Float64Array): void {
  for (let at = 0; at < sum.length; at++) sum[at]! += factor * part[at]!;
}
