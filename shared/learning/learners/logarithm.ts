import { InputError } from '../../base/errors.ts';
import { quantile } from '../../base/statistics.ts';
import type { Target } from './learner.ts';
import type { Logged } from './logged.ts';

/** How far above the largest training value a prediction may go. */
const REACH = 2;

/** How to take a target's logarithm and come back. No shifted value counts as less than `lowest`. */
export interface Logarithm extends Omit<Logged, 'logged'> {
  lowest: number;
}

export function logarithmFor({ classes, values }: Target): Logarithm {
  if (classes > 0 || values.some((value) => value < 0))
    throw new InputError('"log_target" needs a quantity that is never negative. Drop it from the grid.');
  // Zeros have no logarithm, and values near zero would get too much say.
  const positive = values.filter((value) => value > 0).sort();
  const shift =
    positive.length === values.length && positive[0]! >= quantile(positive, 0.5) / 100
      ? 0
      : quantile(positive, 0.1) || 1;
  const most = Math.min(Number.MAX_VALUE, REACH * (positive.at(-1) ?? 0));
  return { shift, lowest: shift || positive[0]!, factor: 1, most };
}

export function logOf(y: Target, { shift, lowest }: Logarithm): Target {
  return { ...y, values: y.values.map((value) => Math.log(Math.max(lowest, value + shift))) };
}
