import { determinant, inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { Random } from '../../../../../shared/base/random.ts';
import { total } from '../../../../../shared/base/statistics.ts';
import { classCoding } from '../../../../../shared/learning/learners/classes.ts';
import { range, rowOf } from '../../../../../shared/learning/learners/distances/blocks.ts';
import { drawSample } from '../../../../../shared/learning/learners/distances/sample.ts';
import { Batch } from '../../../../../shared/learning/learners/gaussian-process/batch.ts';
import {
  LeftOutLogLoss,
  MarginalLikelihood,
} from '../../../../../shared/learning/learners/gaussian-process/criteria.ts';
import { examplesOf, expectClose, listOf } from '../../../../support/examples.ts';
import { plainCovariances } from './plain.ts';

const [ROWS, DIMS] = [11, 3];
const FIRST_SHARPNESS = 6;

function marginalLoss(covariances, { outputs: [y] }) {
  const squares = Matrix.rowVector([...y])
    .mmul(inverse(covariances))
    .mmul(Matrix.columnVector([...y]));
  return Math.log(determinant(covariances)) + ROWS * Math.log(squares.get(0, 0));
}

/** Refits without each row in turn. */
function leftOutLoss(covariances, { outputs, centres, labels, weights }) {
  const losses = listOf(ROWS, (row) => {
    const others = listOf(ROWS, (i) => i).filter((i) => i !== row);
    const says = covariances
      .selection([row], others)
      .mmul(inverse(covariances.selection(others, others)))
      .to1DArray();
    const odds = outputs.map(
      (y, k) => centres[k] * Math.exp(FIRST_SHARPNESS * total(others.map((i, at) => says[at] * y[i]))),
    );
    if (odds.length === 1) odds.unshift(1 - centres[0]);
    return -2 * weights[row] * Math.log(odds[labels[row]] / total(odds));
  });
  return total(losses);
}

test.each([0, 2, 3])('slopes equal the finite differences of the plain criterion: %i classes', (classes) => {
  const random = new Random(classes);
  const train = examplesOf(
    [],
    listOf(ROWS, (row) => (classes ? row % classes : random.normal())),
    classes,
  );
  train.y.weights = Float64Array.from(listOf(ROWS, () => 0.5 + random.next()));
  const sample = drawSample(train, classCoding(train.y), ROWS, random);
  const table = (rows) => listOf(rows, () => listOf(DIMS, () => random.normal()));
  const [inputs, mixing, mixture, logNoise] = [table(ROWS), table(DIMS), [0.1, 0.2, 0.3, 0.4], [-2]];

  const loss = () => {
    const points = new Matrix(inputs).mmul(new Matrix(mixing).transpose()).to2DArray();
    const noise = Matrix.diag([...sample.weights].map((weight) => Math.exp(logNoise[0]) / weight));
    return (classes ? leftOutLoss : marginalLoss)(plainCovariances(points, points, mixture).add(noise), sample);
  };
  const differences = (values) =>
    values.map((value, i) => {
      const [up, down] = [1e-5, -1e-5].map((step) => {
        values[i] = value + step;
        return loss();
      });
      values[i] = value;
      return (up - down) / 2e-5;
    });

  const batch = new Batch(sample, ROWS, DIMS, true);
  for (const [i, row] of inputs.entries()) rowOf(batch.inputs, i).set(row);
  for (const [i, row] of mixing.entries()) rowOf(batch.mixing, i).set(row);
  const criterion = classes ? new LeftOutLogLoss(sample) : new MarginalLikelihood(sample);
  const slopes = batch.slopes(range(0, ROWS), { mixture, noise: Math.exp(logNoise[0]) }, criterion);

  const found = (block, rows) => listOf(rows, (i) => [...rowOf(block, i).subarray(0, DIMS)]).flat();
  const expected = inputs.flatMap(differences);
  expect(Math.max(...expected)).toBeGreaterThan(0.1);
  expectClose(found(batch.inputSlopes, ROWS), expected, 1e-5);
  expectClose(found(batch.mixingSlopes, DIMS), mixing.flatMap(differences), 1e-5);
  expectClose([slopes.noise], differences(logNoise), 1e-5);
  // Shares add up to 1, so only their differences count.
  const relative = (values) => values.map((value) => value - values[0]);
  expectClose(relative(slopes.mixture), relative(differences(mixture)), 1e-5);
});
