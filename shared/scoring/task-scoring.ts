import type { Column, Table } from '../base/table/table.ts';
import type { ClassChoice } from '../learning/metrics/judging.ts';
import type { TextModel } from '../learning/text/model.ts';

/** The start of the name of a score that is a class's probability. */
export const PROBABILITY = 'probability_';

/** How a saved model scores rows. */
export interface RowScoring<Model> {
  /** The columns that `score` reads. */
  inputs(model: Model): string[];
  /** For any table that has the inputs. The main score comes first; `probability_CLASS` is for classes. */
  score(model: Model, table: Table): Column[];
  /** By column, what each row's value did to its score. Default: the change when typical values replace it. */
  effects?(model: Model, table: Table, scores: Column[]): Iterable<[string, Float64Array]>;
  /** `lower` and `upper` around `scores`, which hold the truth for this share of new rows. Throws an InputError that says why if this model has none. */
  range?(model: Model, table: Table, scores: Column[], coverage: number): Column[];
  /** The target's classes, in the order of the probabilities. Default: none, for a number. */
  classes?(model: Model): string[];
  /** With two classes: the one that is sought, and its threshold. */
  choice?(model: Model): ClassChoice | undefined;
  /** By column, the model of its words. */
  texts?(model: Model): Map<string, TextModel>;
  /** The column in which new rows are expected to be later, which is then no drift. */
  clock?(model: Model): string | undefined;
  /** Whether values unlike those of training are what it looks for, and so no reason to doubt its scores. */
  seeksUnfamiliar?: boolean;
}

export interface NearItem {
  item: string;
  distance: number;
}

/** What a task's saved model can be asked. */
export interface TaskScoring<Model> {
  rows?: RowScoring<Model>;
  /** The `top` items nearest to `item`, nearest first, without itself. */
  nearest?(model: Model, item: string, top: number): NearItem[];
}
