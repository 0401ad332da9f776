import { scoresPerRow } from '../classes.ts';
import type { Settings, Shape } from '../learner.ts';
import type { FullSettings } from '../settings.ts';
import { roundUp } from './network.ts';
import { REFRESH } from './optimiser.ts';

export type NetSettings = FullSettings<'net'>;
type Size = Pick<Shape, 'rows' | 'features' | 'dense' | 'classes'>;
type Design = Omit<NetSettings, 'rounds' | 'schedule'>;

/** A round on a larger table passes over this many of its rows, so that it can still be stopped in good time. */
const ROUND_ROWS = 32_768;
/** On fewer rows a net adds too little to the other learners. */
const LEAST_ROWS = 600;
/** Settings after the first of the grid may take this many times its work. */
const LATER_EFFORT = 5;

export const stepsPerRound = (rows: number, batch: number) => Math.ceil(Math.min(rows, ROUND_ROWS) / batch);

/** The work that a default fit may take: 10 ms on 200 rows, 1.2 s on 6,000, 4 s on 100,000 and 11 s on a million. */
function budget(rows: number): number {
  if (rows < LEAST_ROWS) return 5e4 * rows;
  return 1.2e9 * (Math.min(rows, 2e6) / 6000) ** (rows > 6000 ? 0.43 : 0.85);
}

function designFor({ rows, features, classes }: Size): Design {
  const small = rows < LEAST_ROWS;
  const large = rows > ROUND_ROWS;
  return {
    width: small ? 16 : large ? 64 : 48,
    layers: small ? 2 : 3,
    members: small || large ? 1 : 2,
    embedding: features > 100 ? 1 : 2,
    detail: 0.5,
    learning_rate: 0.05,
    weight_decay: Number((0.07 * Math.min(1, Math.sqrt(8000 / rows))).toPrecision(2)),
    noise: classes > 0 && !large ? 0.075 : 0,
    batch: Math.min(256, Math.max(32, roundUp(rows / 32, 4))),
  };
}

/** Fills in what is left out. Rounds are as many as `effort` times the budget pays for. */
export function complete(size: Size, given: Partial<NetSettings>, effort = 1): NetSettings {
  const design = { ...designFor(size), ...given };
  const affordable = Math.round((effort * budget(size.rows)) / roundWork(size, design));
  const rounds = given.rounds ?? given.schedule ?? Math.max(6, Math.min(200, affordable));
  const schedule = Math.max(rounds, given.schedule ?? 0);
  // A net that is stopped early is a noisy one, so the work that is saved goes into more members.
  const members = given.members ?? Math.floor(design.members * Math.min(3, schedule / rounds));
  return { ...design, rounds, schedule, members };
}

export function grid(shape: Shape): Settings[] {
  if (shape.features === 0 || shape.rows < LEAST_ROWS) return [];
  // The first leaves its members open, so that a refit of fewer rounds can have more.
  const { members, ...first } = complete(shape, {});
  const { width, batch, weight_decay, embedding } = first;
  const variants: Partial<NetSettings>[] = [
    { members: 5 * members, batch: roundUp(batch / 2.5, 4), weight_decay: weight_decay / 2 },
    { members: 2 * members, width: 2 * width },
    { members: 4 * members, embedding: 2 * embedding, detail: 2.5, noise: 0 },
    { members: 3 * members, width: width + 16, embedding: 1, detail: 0.1, noise: 0.15 },
    { members: 3 * members, layers: 5, learning_rate: 0.03 },
  ];
  return [first, ...variants.map((variant) => complete(shape, variant, LATER_EFFORT))];
}

/** Counts every round, so it is an upper bound for a fit that stops early. */
export function work(shape: Shape, given: Settings): number {
  const settings = complete(shape, given);
  return (
    1e5 + shape.features * (1e5 + 30 * shape.rows) + 50 * shape.rows + settings.rounds * roundWork(shape, settings)
  );
}

/** Nanoseconds for one multiplication and addition in a matrix product. */
const PRODUCT = 1 / 12;

function roundWork(
  { rows, features, dense, classes }: Size,
  { width, layers, members, embedding, batch }: Design,
): number {
  const outputs = scoresPerRow(classes);
  const first = roundUp(features + dense * (embedding - 1) + 1, 8);
  const weights = width * (first + (layers - 1) * width + roundUp(outputs, 8));
  const row = 3 * PRODUCT * weights + 1.2 * layers * width + 8 * features + 20 * outputs + 30;
  const whitening =
    PRODUCT * width * (weights + (layers - 1) * width ** 2 + (2 * layers * width * (batch + 2 * width)) / REFRESH);
  const step = batch * row + whitening + 1.5 * weights + 1500 * features + 6000;
  return members * stepsPerRound(rows, batch) * step;
}
