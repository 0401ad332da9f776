import { repeatRow } from '../baseline/predict.ts';
import type { FitOptions, Matrix } from '../learner.ts';
import type { Loss } from './loss.ts';
import type { BoostingSettings } from './settings.ts';

/** One way to grow trees, each on what those before it left. */
export interface Booster<Tree> {
  /** Grows the trees of this round. */
  next(round: number): Tree[];
  /** Adds whole rounds of trees to the scores of other rows. */
  add(trees: Tree[], x: Matrix, scores: Float64Array, width: number): void;
  /** Rounds between looks at the validation loss, which can cost more than a round. */
  checkEvery: number;
  close(): void;
}

/** Runs until the rounds, the patience or the time is used up, and keeps the trees up to the best round. */
export function runRounds<Tree>(
  booster: Booster<Tree>,
  loss: Loss,
  settings: BoostingSettings,
  { validation, deadline }: FitOptions,
): { trees: Tree[]; rounds: number } {
  const scores = validation?.x.rows ? repeatRow(loss.start, validation.x.rows) : undefined;
  const grown: Tree[][] = [];
  const losses: number[] = [];
  let added = 0;
  for (let round = 0; round < settings.rounds && !hasStalled(losses, settings.patience, loss.negligible); round++) {
    if (round > 0 && deadline?.hasPassed()) break;
    grown.push(booster.next(round));
    if (!validation || !scores) continue;
    const due = round % booster.checkEvery === 0 || round === settings.rounds - 1;
    if (due) {
      booster.add(grown.slice(added).flat(), validation.x, scores, loss.start.length);
      added = grown.length;
    }
    losses.push(Math.min(due ? loss.measure(scores, validation.y) : Infinity, losses.at(-1) ?? Infinity));
  }
  booster.close();
  const rounds = scores ? Math.max(1, losses.indexOf(losses.at(-1)!) + 1) : grown.length;
  return { trees: grown.slice(0, rounds).flat(), rounds };
}

/** `losses` holds the least validation loss so far, after each round. */
function hasStalled(losses: number[], patience: number, negligible: number): boolean {
  return losses.length > patience && !(losses.at(-1)! < losses.at(-1 - patience)! - negligible);
}
