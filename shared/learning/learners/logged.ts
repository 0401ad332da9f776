/** `mean` suits squared errors, and `typical` relative ones. */
export const LOG_TARGETS = ['no', 'mean', 'typical'] as const;

/** A model of ln(target + `shift`). */
export interface Logged {
  logged: unknown;
  shift: number;
  /** Brings the typical value, which the logarithm's model gives, up to the mean. */
  factor: number;
  /** An exponential must not extrapolate far. */
  most: number;
}

export const isLogged = (model: unknown): model is Logged =>
  typeof model === 'object' && model !== null && 'logged' in model;

export const unlog = (predictions: Float64Array, { shift, factor, most }: Omit<Logged, 'logged'>) =>
  predictions.map((value) => Math.min(most, factor * Math.exp(value) - shift));
