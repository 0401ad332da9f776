import { deriveSeed, Random } from '../../../base/random.ts';
import { prepareTraining } from '../../../learning/features/fit-preparation.ts';
import { applyPreparation } from '../../../learning/features/preparation.ts';
import { fitLearner } from '../../../learning/learners/fit-learner.ts';
import type { Target } from '../../../learning/learners/learner.ts';
import { LEARNERS } from '../../../learning/learners/learners.ts';
import { adjust } from '../adjust.ts';
import { sampleTiers, TRAINING } from '../all-rows/tiers.ts';
import { fitOnRows } from '../all-rows/visits.ts';
import { rowLosses } from '../judging/measure.ts';
import type { Fitted, Member } from '../scoring.ts';
import { predictionsOf } from '../scoring.ts';
import { sampleRows } from '../splitting/folds.ts';
import type { Split } from '../splitting/splits.ts';
import { rowsByUnit } from '../splitting/units.ts';
import type { Job, Setup } from './setup.ts';
import { subTable } from './setup.ts';
import { targetOf } from './target.ts';

/** A model's loss on each of a split's test rows, after learning from so many `rows`. */
export interface SizeTried {
  rows: number;
  losses: Float32Array;
}

/** Of a split's training rows. */
const SHARES = [1 / 16, 1 / 4];
const FEWEST_ROWS = 10;
const FEWEST_WATCHED = 500;

/** Of all rows, for a model that has them: fits on more would cost too much beside its own. */
const MOST_OF_ALL = 1 / 4;

/** For a model of `all` rows the fits are larger, as far as the sample reaches. */
export function curveSizes({ train }: Split, all = train.length): number[] {
  const reach = Math.min(Math.max(train.length, MOST_OF_ALL * all), train.length / SHARES.at(-1)!);
  return SHARES.map((share) => Math.round(share * reach)).filter((rows) => rows >= FEWEST_ROWS);
}

export function sizeTried(
  { floor }: Setup,
  rows: number,
  { classes, values: y }: Target,
  raw: Float64Array,
): SizeTried {
  return { rows, losses: new Float32Array(rowLosses({ classes, y, predictions: adjust(raw, classes, { floor }) })) };
}

/** Fits a split's leading model on fewer rows. Each fit stops early by itself, as fewer rows support fewer rounds. */
export function fitOnFewer(
  job: Job,
  setup: Setup,
  { split: place, member, allRows }: { split: number; member: Member; allRows: boolean },
): SizeTried[] {
  const { columns, candidates, preparation: spec } = setup.searches[0]!;
  const split = setup.splits[place]!;
  const random = new Random(deriveSeed(job.seed, 'curve', place));
  const order = drawingOrder(setup, split, random);
  const [tested, y] = [subTable(job.table, columns, split.test), targetOf(setup.target, split.test)];
  const fit = (rows: Uint32Array, watched: Uint32Array): Fitted => {
    if (allRows) return fitOnRows(job, setup, member.settings, rows, watched);
    const { learner, settings } = candidates[member.index]!;
    const own = targetOf(setup.target, rows);
    const { preparation, x } = prepareTraining(subTable(job.table, columns, rows), spec, LEARNERS[learner].input, own);
    const validation = {
      x: applyPreparation(preparation, subTable(job.table, columns, watched)),
      y: targetOf(setup.target, watched),
    };
    const options = { seed: deriveSeed(job.seed, learner), validation };
    return { learner, preparation, rows: rows.length, ...fitLearner(learner, { x, y: own }, settings, options) };
  };
  return curveSizes(split, allRows ? job.rest!.rows : undefined).map((size) => {
    const rows = order.slice(0, size).sort();
    const fitted = fit(rows, sampleRows(split.inner[0]!.test, Math.max(FEWEST_WATCHED, size >> 2), random));
    return sizeTried(setup, rows.length, y, predictionsOf(fitted, tested, y.classes));
  });
}

/**
 * Training rows at random, but an entity's together, since more rows would mostly be more entities. Over time they are
 * drawn from the whole period, so that a smaller fit is not also an older one.
 */
function drawingOrder(setup: Setup, split: Split, random: Random): Uint32Array {
  if (setup.division.by === 'time') return random.shuffle(split.train.slice());
  const tiers = sampleTiers(setup, split);
  const pool = split.train.filter((row) => tiers[row] === TRAINING);
  if (setup.division.by !== 'group') return random.shuffle(pool);
  return Uint32Array.from(random.shuffle<number[], number[][]>(rowsByUnit(pool, setup.units)).flat());
}
