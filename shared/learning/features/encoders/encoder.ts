import type { Feature } from '../../../base/statistics.ts';
import type { Column } from '../../../base/table/table.ts';
import type { Target } from '../../learners/learner.ts';
import type { Source } from '../source.ts';
import type { PreparationSpec } from '../spec.ts';

export interface FitContext {
  spec: PreparationSpec;
  form: 'dense' | 'native';
  target?: Target | undefined;
  /** Set when there would be no features without text that seems to say nothing. */
  lastResort: boolean;
}

/** A feature before it is capped, filled and scaled. */
export interface Draft {
  name: string;
  source: Source;
  /**
   * `continuous` and `binary`: the column's own numbers. `derived`: a quantity made from it.
   * `indicator`, `topic` and `codes` are final, and no step touches them.
   */
  role: 'continuous' | 'binary' | 'derived' | 'indicator' | 'topic' | 'codes';
  /** For `codes`: how many there are. */
  levels?: number;
  /** The training rows' values, where they are at hand or must differ from what `source` reads. */
  values?: Feature;
}

/** The features of a column, or undefined if the column is not of this encoder's kind. */
export type Encoder = (column: Column, context: FitContext) => Draft[] | undefined;

export function missingFlag({ name }: Column): Draft {
  return { name: `${name} is missing`, source: { kind: 'missing' }, role: 'indicator' };
}
