import { classCoding, priorScores } from '../classes.ts';
import type { Target } from '../learner.ts';
import { scaleTarget } from '../trees/exact-sums.ts';
import { weightedMean } from '../weights.ts';
import { type Link, type Loss, logisticLoss, squaredLoss } from './loss.ts';
import type { BoostingSettings } from './settings.ts';
import { refuseUnsuited, tweedieLoss } from './tweedie.ts';

export type { Link };

type LossSettings = Pick<BoostingSettings, 'loss' | 'power'>;

export function linkOf(y: Target, settings: LossSettings): Link {
  const coding = classCoding(y);
  if (settings.loss !== 'squared') {
    refuseUnsuited(y, settings.loss);
    const scale = weightedMean(y.values, y.weights);
    return { ...coding, start: Float64Array.of(0), centre: 0, scale, exponential: true };
  }
  if (y.classes > 0) return { ...coding, start: priorScores(y, coding), centre: 0, scale: 1 };
  const { values, centre, scale } = scaleTarget(y.values);
  return { ...coding, start: Float64Array.of(weightedMean(values, y.weights)), centre, scale };
}

/** `y` need not be the rows that the link was made from. */
export function lossFor(y: Target, settings: LossSettings, link: Link): Loss {
  if (link.exponential) return tweedieLoss(y, settings, link);
  return link.classes === 0 ? squaredLoss(y, link) : logisticLoss(y, link);
}
