import type { History } from './method.ts';
import { steps } from './method.ts';

/** The same step of the last season, or without one, the last value. */
export const seasonalNaive = ({ values, seasons: [first = 1] }: History, horizon: number): Float64Array => {
  const period = values.length >= Math.round(first) ? Math.round(first) : 1;
  return steps(horizon, (ahead) => values[values.length - period + ((ahead - 1) % period)]!);
};
