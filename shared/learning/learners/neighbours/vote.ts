import type { FullSettings } from '../settings.ts';
import { closeness, type NeighboursModel } from './predict.ts';
import { search } from './search.ts';

export type Vote = Omit<FullSettings<'neighbours'>, 'rows'>;
type Stored = Pick<NeighboursModel, 'classes' | 'points' | 'values' | 'weights' | 'prior'>;

const COUNTS = [2, 4, 8, 16, 32, 64];
const POWERS = [0, 1, 2, 4, 8];
const SHRINKS = [0.002, 0.02, 0.1];
/** The rows that are left out in turn. */
export const TESTED = 600;

/** Fills in what is not given with what gives the lowest squared error or log loss for rows that are left out. */
export function chooseVote(stored: Stored, given: Partial<Vote>): Vote {
  const { classes, points, values, weights, prior } = stored;
  const only = (value: number | undefined, all: number[]) => (value === undefined ? all : [value]);
  const counts = only(given.k, COUNTS);
  const powers = only(given.power, POWERS);
  const shrinks = only(given.shrink, classes > 0 ? SHRINKS : [0]);
  const votes = powers.flatMap((power) => counts.flatMap((k) => shrinks.map((shrink) => ({ k, power, shrink }))));
  if (votes.length === 1 || values.length === 1) return votes[0]!;

  const losses = new Float64Array(votes.length);
  const wanted = Math.min(values.length, counts.at(-1)! + 1);
  search(points, values.length, points, Math.min(values.length, TESTED), wanted, (own, { rows, distances }) => {
    const truth = values[own]!;
    let place = 0;
    for (const power of powers) {
      let [sum, all, taken, next] = [0, 0, 0, 0];
      for (const k of counts) {
        for (; taken < k && next < wanted; next++) {
          const row = rows[next]!;
          if (row === own) continue;
          const vote = weights[row]! * closeness(distances[next]!, power);
          sum += vote * (classes > 0 ? +(values[row] === truth) : values[row]!);
          all += vote;
          taken++;
        }
        for (const shrink of shrinks) {
          const answer = (1 - shrink) * (sum / all) + shrink * prior[classes > 0 ? truth : 0]!;
          losses[place++]! += weights[own]! * (classes > 0 ? -Math.log(answer + 1e-12) : (answer - truth) ** 2);
        }
      }
    }
  });
  return votes[losses.indexOf(Math.min(...losses))]!;
}
