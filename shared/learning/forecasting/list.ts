import { arima } from './arima.ts';
import { decomposition } from './decomposition.ts';
import { intermittent } from './intermittent.ts';
import type { Method } from './method.ts';
import { seasonalNaive } from './naive.ts';
import type { ModelName } from './names.ts';
import { smoothing } from './smoothing.ts';
import { theta } from './theta.ts';

/** The methods that forecast each series from its own past, by their names in recipes. */
export const METHODS = {
  'seasonal-naive': seasonalNaive,
  smoothing,
  theta,
  arima,
  decomposition,
  intermittent,
} satisfies Partial<Record<ModelName, Method>>;
