import { presentValues } from '../../../base/statistics.ts';
import { distinctValues } from '../panel/keys.ts';

/** The share of the different times, at each end, that may be slips. */
const FEW = 0.01;
const FEWEST_TIMES = 12;

/** The times that are believed: a few that lie further from all others than those span are slips, or stand for "no date". */
export function believedTimes(times: Float64Array): { from: number; to: number } {
  const distinct = distinctValues(presentValues(times));
  if (distinct.length < FEWEST_TIMES) return { from: -Infinity, to: Infinity };
  const few = Math.ceil(FEW * distinct.length);
  let [first, last] = [few, distinct.length - 1 - few];
  const span = distinct[last]! - distinct[first]!;
  while (distinct[first]! - distinct[first - 1]! <= span) first--;
  while (distinct[last + 1]! - distinct[last]! <= span) last++;
  return { from: distinct[first]!, to: distinct[last]! };
}
