import type { Settings } from '../../../learning/learners/learner.ts';
import type { Finished } from '../../../learning/training.ts';

/** One visit to one part. Its lap is the last tier that takes part. */
export interface Visit {
  kind: 'visit';
  split: number;
  /** Counts from 0 for each split, and names what it leaves on the shelf. */
  number: number;
  lap: number;
  part: number;
  /** The part's rows by tier, and how many trials binned them. */
  sizes: number[];
  batches: number;
  settings: Settings;
  /** How many of the last visit's rounds it keeps, and the most that it adds. */
  keeps: number;
  adds: number;
  /** The last visit to the same part. */
  earlier?: number | undefined;
}

/** The trials of a fit on all rows. Each split has a fit of its own, as each holds back other rows. */
export type Step =
  /** Fixes the bins, and bins the sample as batch 0. */
  | { kind: 'bin sample'; split: number; parts: number }
  | { kind: 'bin shards'; split: number; parts: number; batch: number; from: number; to: number }
  | Visit;

export type StepResult =
  /** `rows` is by part and tier. `strangers` have a class that the sample lacks. */
  | { kind: 'binned'; rows: number[][]; strangers: number }
  /** In the first lap, with the validation rows' loss and predictions. */
  | { kind: 'visited'; rounds: number; stalled: boolean; loss?: number; predictions?: Float64Array };

export type FinishedStep = Finished<Step, StepResult>;

export const isStep = (trial: { kind: string }): trial is Step =>
  ['bin sample', 'bin shards', 'visit'].includes(trial.kind);

export const SHELF = {
  packing: (split: number) => `${split}/packing`,
  borders: (split: number) => `${split}/borders`,
  bundle: (split: number, part: number, batch: number) => `${split}/bundle/${part}/${batch}`,
  checkpoint: (split: number, visit: number) => `${split}/checkpoint/${visit}`,
  traces: (split: number, visit: number) => `${split}/traces/${visit}`,
};

/** A visit's model, the candidate that it is, and the rows that it learned from. */
export interface Shelved {
  index: number;
  split: number;
  visit: number;
  rows: number;
}
