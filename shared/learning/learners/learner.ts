import type { Effort } from '../../base/effort.ts';
import type { Feature } from '../../base/statistics.ts';
import type { Deadline } from '../deadline.ts';

/** Column-major features. Learners never change one. */
export interface Matrix {
  rows: number;
  columns: Feature[];
  /** Per column: 0 for a quantity, or the number of levels (at most 255) of a category held as codes. */
  levels: number[];
  /** Set where predictions may differ by rounding from a stored model's, if that is quicker. */
  rough?: true;
}

export interface Target {
  /** Class indexes, or quantities. Never missing. */
  values: Float64Array;
  /** 0 for regression. A class may have no rows. */
  classes: number;
  /** How much each row counts: positive and finite. Penalties are set for a mean of about 1. */
  weights?: Float64Array;
}

export interface Examples {
  x: Matrix;
  y: Target;
}

export type Settings = Record<string, number | string | boolean>;

/** What a learner needs to know of a table to size its grid and its work. */
export interface Shape {
  rows: number;
  features: number;
  /** Cells per row that are not a zero of an indicator. */
  dense: number;
  classes: number;
  /** Set for a quantity that is never negative and has a long upper tail, such as a price: its share of zeros. */
  skewed?: { zeros: number } | undefined;
}

export interface FitOptions {
  seed: number;
  /** Rows to stop early on, for learners that can. Without them the settings are followed to the end. */
  validation?: Examples;
  /** Past it, a fit that proceeds in steps stops after the first, and `settings` says how far it got. */
  deadline?: Deadline | undefined;
}

/** `Model` is plain data: objects, arrays, finite numbers, strings and typed arrays. */
export interface Learner<Model = unknown> {
  /** `dense`: imputed, scaled and one-hot encoded. `native`: missing values and category codes as they are. */
  input: 'dense' | 'native';
  /** The least effort at which it is tried unasked. Default: normal. */
  from?: Effort;
  /** Its part of the budget for further settings. Default: 1. */
  share?: number;
  /** Settings to try, most promising first, so that a search can stop anywhere. */
  grid(shape: Shape): Settings[];
  /** Whether these settings of the grid go with the keys that a recipe sets. Default: all do. */
  takes?(settings: Settings, keys: string[]): boolean;
  /** The cost of one fit, counted from sizes alone so that budgets repeat; 1e9 is about a second of one core. */
  work(shape: Shape, settings: Settings): number;
  /** `settings` comes back complete, with what early stopping chose, ready for a refit without validation rows. */
  fit(train: Examples, settings: Settings, options: FitOptions): { model: Model; settings: Settings };
}

/** One value per row for regression; otherwise class probabilities, row-major. */
export type Predictor<Model> = (model: Model, x: Matrix) => Float64Array;
