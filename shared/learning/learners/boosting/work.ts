import { scoresPerRow } from '../classes.ts';
import type { Settings, Shape } from '../learner.ts';
import { binningWork, treeWork } from '../trees/work.ts';
import { type BoostingSettings, complete, questionsOf } from './settings.ts';

/** Counts every round, so it is an upper bound for a fit that stops early. */
export function work(shape: Shape, given: Settings): number {
  const settings = complete(given);
  return binningWork(shape) + settings.rounds * roundWork(shape, settings);
}

export function roundWork(shape: Shape, given: Settings): number {
  const settings = complete(given);
  const exponential = settings.loss === 'squared' ? 0 : 18 * shape.rows;
  return exponential + (settings.symmetric ? symmetricRound(shape, settings) : leafwiseRound(shape, settings));
}

function leafwiseRound(shape: Shape, settings: BoostingSettings): number {
  const rows = settings.row_share * shape.rows;
  const leaves = Math.min(settings.max_leaves, rows / (1.5 * settings.min_leaf));
  const perRow = (shape.classes === 0 ? 10 : 25) + (settings.row_share < 1 ? 15 : 0);
  const full = perRow * shape.rows + treeWork(shape, { ...settings, rows, leaves, outputs: 1 });
  const tree = settings.thresholds <= 16 ? 1200 * leaves + 0.6 * full : full;
  // Among many classes most rows are soon settled for each, and trees stay small.
  return scoresPerRow(shape.classes) ** 0.8 * tree;
}

function symmetricRound({ rows, features, classes }: Shape, settings: BoostingSettings): number {
  const depth = questionsOf(settings);
  const width = scoresPerRow(classes);
  // Histograms are filled four columns at a time.
  const tries = 4 * Math.ceil(Math.max(1, Math.round(settings.column_share * features)) / 4);
  const slots = Math.min(settings.thresholds + 1, 100);
  const perRow = classes === 0 ? 22 : classes === 2 ? 32 : 18 + 1.8 * width;
  const search = tries * (depth * (250 + 1.5 * settings.row_share * rows) + 2 ** depth * slots * 3);
  return 8000 + perRow * rows + search + 2 ** depth * width * 35;
}
