import type { Column } from '../../../../base/table/table.ts';
import type { TargetColumn } from '../../training/target.ts';
import type { Units } from '../units.ts';

/** How a cheap model fares under a tie's split, against a random one. Errors are roots of mean squares. */
export interface Gap {
  /** The lesser of two ratios: to the random split on the same rows, and on all rows. */
  ratio: number;
  /** What the random split hides, as a share of the error of guessing. */
  share: number;
  /** In standard errors, over entities or stretches of time. */
  z: number;
}

/** Something that may make rows alike, so that a random test row has a near twin among the training rows. */
export interface Tie {
  /** `order`: long stretches are tested apart, along the file or along `column`. */
  kind: 'group' | 'time' | 'order';
  column?: string;
  /** By row of the table. Times count up. */
  units: Units;
  /** The least gap that counts. Higher where the reason to suspect it is weaker. */
  bar: Gap;
  /** Columns that the cheap model must do without. */
  hidden?: string[];
  /** For a time: whether it is a date or a year, as opposed to a counter. */
  calendar?: boolean;
}

export const BARS = {
  likely: { ratio: 1.15, share: 0.015, z: 2 },
  plausible: { ratio: 1.3, share: 0.05, z: 2.5 },
  possible: { ratio: 1.5, share: 0.12, z: 2.5 },
} satisfies Record<string, Gap>;

/** What the search for ties looks at. */
export interface Scene {
  /** What a model may learn from. */
  features: Column[];
  /** Those, and the columns that were left out. */
  columns: Column[];
  /** The features that are free text. */
  texts?: string[];
  target: TargetColumn;
  /** In the file's order, with a target and without copies. */
  rows: Uint32Array;
  seed: number;
}

/** At most `size` of the items, evenly spread. */
export function spread<Item>(items: readonly Item[], size: number): Item[] {
  const kept = Math.min(size, items.length);
  return Array.from({ length: kept }, (_, i) => items[Math.floor((i * items.length) / kept)]!);
}

/** How many stretches are tested apart. */
export const STRETCHES = 20;
