import { scoresPerRow } from '../classes.ts';
import type { Settings, Shape } from '../learner.ts';
import type { FullSettings } from '../settings.ts';
import { roundUp } from './network.ts';
import { REFRESH } from './optimiser.ts';

export type NetSettings = FullSettings<'net'>;
type Size = Pick<Shape, 'rows' | 'features' | 'classes'>;
type Design = Omit<NetSettings, 'rounds' | 'schedule'>;

/** A round on a larger table passes over this many of its rows, so that it can still be stopped in good time. */
const ROUND_ROWS = 32_768;
/** On fewer rows a net adds nothing to the other learners. */
const LEAST_ROWS = 500;

export const stepsPerRound = (rows: number, batch: number) => Math.ceil(Math.min(rows, ROUND_ROWS) / batch);

/** The work that a default fit may take: 15 ms on 200 rows, 1.2 s on 6,000, 4 s on 100,000 and 11 s on a million. */
function budget(rows: number): number {
  return 1.2e9 * (rows / 6000) ** (rows > 6000 ? 0.43 : 1.3);
}

function designFor({ rows, features }: Size): Design {
  return {
    width: rows < LEAST_ROWS ? 16 : 48,
    layers: rows < LEAST_ROWS ? 2 : 3,
    members: rows < LEAST_ROWS ? 1 : 2,
    embedding: features > 100 ? 1 : 2,
    detail: 0.3,
    learning_rate: 0.05,
    weight_decay: 0.1,
    dropout: 0,
    batch: Math.min(128, roundUp(rows / 8, 4)),
  };
}

/** Fills in what is left out. Rounds are as many as `effort` times the budget pays for. */
export function complete(size: Size, given: Partial<NetSettings>, effort = 1): NetSettings {
  const design = { ...designFor(size), ...given };
  const affordable = Math.round((effort * budget(size.rows)) / roundWork(size, design));
  const rounds = given.rounds ?? given.schedule ?? Math.max(8, Math.min(100 * effort, affordable));
  return { ...design, rounds, schedule: given.schedule ?? rounds };
}

export function grid(shape: Shape): Settings[] {
  if (shape.features === 0 || shape.rows < LEAST_ROWS) return [];
  return [complete(shape, {})];
}

/** Counts every round, so it is an upper bound for a fit that stops early. */
export function work(shape: Shape, given: Settings): number {
  const settings = complete(shape, given);
  return 1e5 + shape.rows * (50 + 20 * shape.features) + settings.rounds * roundWork(shape, settings);
}

const PRODUCT = 1 / 15;

function roundWork({ rows, features, classes }: Size, { width, layers, members, embedding, batch }: Design): number {
  const outputs = scoresPerRow(classes);
  const first = roundUp(features * embedding + 1, 8);
  const weights = width * (first + (layers - 1) * width + roundUp(outputs, 8));
  const row = 3 * PRODUCT * weights + 1.2 * layers * width + 8 * features + 20 * outputs + 30;
  const whitening =
    PRODUCT * width * (weights + (layers - 1) * width ** 2 + (2 * layers * width * (batch + 2 * width)) / REFRESH);
  const step = batch * row + whitening + 1.5 * weights + 1000 * features + 3000;
  return members * stepsPerRound(rows, batch) * step;
}
