import type { FullSettings } from '../settings.ts';
import { MAX_BINS } from '../trees/bins.ts';
import { MAX_QUESTIONS } from './symmetric/tree.ts';

export type BoostingSettings = FullSettings<'boosting'>;

export function complete(given: Partial<BoostingSettings>): BoostingSettings {
  const rate = given.learning_rate ?? 0.1;
  const symmetric = given.symmetric ?? false;
  return {
    rounds: given.rounds ?? 100,
    learning_rate: rate,
    max_depth: given.max_depth ?? 1000,
    max_leaves: given.max_leaves ?? (symmetric ? 64 : 31),
    min_leaf: given.min_leaf ?? (symmetric ? 1 : 20),
    l2: given.l2 ?? 1,
    column_share: given.column_share ?? 1,
    row_share: given.row_share ?? 1,
    patience: given.patience ?? Math.min(500, Math.max(10, Math.round(2 / rate))),
    symmetric,
    thresholds: given.thresholds ?? (symmetric ? 16 : MAX_BINS),
    smoothing: given.smoothing ?? 0,
    loss: given.loss ?? 'squared',
    power: given.power ?? 1.5,
  };
}

/** How many questions a symmetric tree may ask. */
export function questionsOf({ max_depth, max_leaves }: BoostingSettings): number {
  return Math.min(MAX_QUESTIONS, max_depth, Math.floor(Math.log2(max_leaves)));
}
