import type { Random } from '../../../../base/random.ts';
import { dot } from '../../../../base/statistics.ts';
import { squash } from '../../classes.ts';
import type { Target } from '../../learner.ts';
import { powerOfTwoAbove, rounderFor } from '../../trees/exact-sums.ts';
import type { Loss } from '../loss.ts';
import type { Outputs } from './outputs.ts';
import type { Workspace } from './workspace.ts';

/** What the training rows still get wrong, in the form that symmetric trees learn from. */
export interface Targets {
  /** Writes each row's quad. */
  aim(random: Random): void;
  /** Once the rows have their leaves, writes the leaves' sums as the last layer of `outputs`. */
  sum(leafCount: number, outputs: Outputs): void;
  /** Corrects the rows by the outputs of their leaves. */
  advance(outputs: Float32Array): void;
}

/** For a quantity or two classes. */
export function oneScore({ run, arrays, at, rows }: Workspace, loss: Loss): Targets {
  const { pairs, pairSums } = arrays;
  const scores = arrays.rowScores.fill(loss.start[0] ?? 0);
  const { plain } = loss;
  plain?.writeTargets(arrays.targets);
  const fillPairs = () => {
    if (!plain) {
      loss.update(scores);
      loss.fill(0, pairs);
    } else if (plain.logistic) run.fillLogistic(at.targets, at.rowScores, rows, rounderFor(rows), at.pairs);
    else {
      const rounder = rounderFor(run.measureResiduals(at.targets, at.rowScores, rows));
      run.fillResiduals(at.targets, at.rowScores, rows, rounder, at.pairs);
    }
  };
  return {
    aim() {
      fillPairs();
      run.quadsOfPairs(at.pairs, rows, 1 / powerOfTwoAbove(meanGradient(pairs)), at.quads);
    },
    sum(leafCount, outputs) {
      pairSums.fill(0);
      run.sumPairs(at.pairs, at.leaves, rows, at.pairSums);
      for (let leaf = 0; leaf < leafCount; leaf++) {
        outputs.curvatures[leafCount + leaf] = pairSums[2 * leaf]!;
        outputs.gradients[leafCount + leaf] = pairSums[2 * leaf + 1]!;
      }
    },
    advance: (outputs) => addOutputs(outputs, arrays.leaves, scores),
  };
}

function addOutputs(outputs: Float32Array, leaves: Uint8Array, scores: Float64Array): void {
  for (let row = 0; row < scores.length; row++) scores[row]! += outputs[leaves[row]!]!;
}

function meanGradient(pairs: Float64Array): number {
  let sum = 0;
  for (let i = 1; i < pairs.length; i += 2) sum += Math.abs(pairs[i]!);
  return (2 * sum) / pairs.length;
}

/**
 * For more classes, one tree corrects them all. Its questions are chosen on three random directions among the
 * classes, drawn anew for each tree, so that the search costs no more than for one score.
 */
export function manyScores(
  { run, arrays, at, rows, lanes }: Workspace,
  y: Target,
  present: number[],
  start: Float64Array,
): Targets {
  const { shares, gradients, curvatures, factors, axes } = arrays;
  const width = present.length;
  const placeOf = new Uint32Array(y.classes);
  for (const [place, label] of present.entries()) placeOf[label] = place;
  const prior = new Float64Array(width);
  squash(start, width, prior);
  shares.fill(0);
  for (let row = 0; row < rows; row++) {
    arrays.labels[row] = placeOf[y.values[row]!]!;
    arrays.weights[row] = y.weights?.[row] ?? 1;
    shares.set(prior, row * lanes);
  }
  factors.fill(0);
  axes.fill(0);
  return {
    aim(random) {
      drawAxes(axes, width, random);
      run.sketch(at.shares, 4 * lanes, at.labels, at.weights, rows, at.axes, 1 / width, at.quads);
    },
    sum(leafCount, outputs) {
      gradients.fill(0);
      curvatures.fill(0);
      run.sumClasses(at.shares, 4 * lanes, at.labels, at.weights, rows, at.leaves, at.gradients, at.curvatures);
      for (let leaf = 0, to = leafCount * width; leaf < leafCount; leaf++) {
        for (let k = 0; k < width; k++, to++) {
          outputs.curvatures[to] = curvatures[leaf * lanes + k]!;
          outputs.gradients[to] = gradients[leaf * lanes + k]!;
        }
      }
    },
    advance(outputs) {
      for (let leaf = 0; leaf * width < outputs.length; leaf++) {
        for (let k = 0; k < width; k++) factors[leaf * lanes + k] = Math.exp(outputs[leaf * width + k]!);
      }
      run.reshare(at.shares, 4 * lanes, rows, at.leaves, at.factors);
    },
  };
}

/** Perpendicular unit vectors whose entries add up to 0, as gradients do. With up to four classes, they lose nothing. */
function drawAxes(axes: Float32Array, width: number, random: Random): void {
  const drawn = [new Float64Array(width).fill(1 / Math.sqrt(width))];
  for (let lane = 1; lane < Math.min(4, width); lane++) {
    const axis = new Float64Array(width).map(() => random.next() - 0.5);
    for (const other of drawn) {
      const overlap = dot(axis, other);
      for (let k = 0; k < width; k++) axis[k]! -= overlap * other[k]!;
    }
    const length = Math.sqrt(dot(axis, axis));
    for (let k = 0; k < width; k++) {
      axis[k]! /= length;
      axes[4 * k + lane] = axis[k]!;
    }
    drawn.push(axis);
  }
}
