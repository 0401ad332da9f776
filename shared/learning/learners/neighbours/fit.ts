import { Random } from '../../../base/random.ts';
import { moments, total } from '../../../base/statistics.ts';
import { classCoding, classTotals } from '../classes.ts';
import { weighted } from '../distances/curves.ts';
import { relevantWarps, spaceWork } from '../distances/relevance.ts';
import { drawSample, type Sample } from '../distances/sample.ts';
import { place, type Space } from '../distances/warp.ts';
import type { Learner } from '../learner.ts';
import type { FullSettings } from '../settings.ts';
import type { NeighboursModel } from './predict.ts';
import { chooseVote, TESTED } from './vote.ts';

const MOST_ROWS = 8000;
const MOST_DIMS = 32;

/** A vote among the nearest training rows, by columns that are stretched according to their relevance. */
export const neighbours: Learner<NeighboursModel> = {
  input: 'dense',
  // Beside boosting and the Gaussian process it adds about half a percent, and it is slow to score.
  from: 'best',

  grid: ({ rows, features }) => (features === 0 || rows > 50_000 ? [] : [{ rows: MOST_ROWS }]),

  work({ rows, features }, settings) {
    const used = Math.min(rows, Number(settings.rows ?? MOST_ROWS));
    const dims = Math.min(features, MOST_DIMS);
    return spaceWork({ rows, features }, used, dims) + Math.min(used, TESTED) * (2e4 + used * (12 + 0.3 * dims));
  },

  fit(train, given, { seed }) {
    const { rows: most = MOST_ROWS, ...fixed }: Partial<FullSettings<'neighbours'>> = given;
    const coding = classCoding(train.y);
    const { classes, present } = coding;
    const sample = drawSample(train, coding, most, new Random(seed));
    const space = spaceOf(sample);
    const values = classes > 0 ? sample.labels.map((label) => present[label]!) : sample.outputs[0]!;
    const totals = classTotals(train.y);
    const stored = {
      classes,
      points: new Float32Array(place(space, sample.columns, 0, sample.rows)),
      values: new Float32Array(values),
      weights: new Float32Array(sample.weights),
      prior: classes > 0 ? totals.map((weight) => weight / total(totals)) : Float64Array.of(0),
    };
    const vote = chooseVote(stored, fixed);
    const centre = classes > 0 ? 0 : sample.centres[0]!;
    return {
      model: { ...space, ...stored, ...vote, k: Math.min(vote.k, sample.rows), centre, scale: sample.scale },
      settings: { rows: most, ...vote },
    };
  },
};

/** Scaled to a variance of 1 in all. */
function spaceOf(sample: Sample): Space {
  const mixing = new Float64Array();
  const warps = relevantWarps(sample, MOST_DIMS, 0.5);
  const rows = Math.min(sample.rows, TESTED);
  const variance = total(
    warps.map((warp) => moments(place({ warps: [warp], mixing }, sample.columns, 0, rows)).std ** 2),
  );
  const unit = Math.sqrt(variance) || 1;
  return {
    mixing,
    warps: warps.map((warp) =>
      weighted(
        warp,
        warp.weights.map((weight) => weight / unit),
      ),
    ),
  };
}
