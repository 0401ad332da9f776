import { scoresPerRow } from '../classes.ts';
import { spaceWork } from '../distances/relevance.ts';
import type { Settings, Shape } from '../learner.ts';
import type { FullSettings } from '../settings.ts';

export type ProcessSettings = FullSettings<'gaussian-process'>;
type Size = Pick<Shape, 'rows' | 'features' | 'classes'>;

/** Of a wider table, the most relevant columns are kept. */
export const MOST_DIMS = 96;
/** About the most numbers in a model with default settings. */
const MOST_NUMBERS = 800_000;
const MOST_ROWS = 24_000;
/** The share of a cell's rows that lie inside it. The others lie around it. */
const INSIDE = 0.65;
/** Rows left out to fit the link on: when all are solved at once, and among all cells. */
const TESTED = { once: 1000, cells: 3000 };

/** Nanoseconds for a multiplication and addition in the kernel, and for a covariance. */
const PRODUCT = 0.18;
const COVARIANCE = 6;

/** Fills in what is not given, with tuning that takes about 10 ms on 200 rows, 0.2 s on 1,000 and 0.4 s on 6,000. */
export function completeSettings(size: Size, given: Partial<ProcessSettings>): ProcessSettings {
  const perRow = Math.min(size.features, MOST_DIMS) + 2.4 * scoresPerRow(size.classes);
  const rows = given.rows ?? Math.min(MOST_ROWS, Math.ceil(MOST_NUMBERS / perRow));
  const used = Math.min(rows, size.rows);
  const batch = given.batch ?? (used < 300 ? 64 : used < 700 ? 128 : size.classes > 0 ? 200 : 240);
  const budget = 2e8 * (used / 1000) ** (used < 1000 ? 1.9 : 0.4);
  const steps = Math.max(12, Math.min(200, Math.round(budget / stepWork(size, Math.min(batch, used), used))));
  return { cell: 900, inducing: 96, steps, mix: true, ...given, rows, batch };
}

export function gridFor(size: Size): Settings[] {
  // Beyond these it would see too little of the table, or its estimates of so many classes would be mostly noise.
  if (size.features === 0 || size.features > 500 || size.rows > 200_000 || size.classes > 100) return [];
  const usual = completeSettings(size, {});
  const larger = { ...usual, cell: 2000, inducing: 160 };
  return [
    usual,
    { ...larger, steps: Math.min(120, 3 * usual.steps), batch: 2 * usual.batch },
    { ...larger, steps: Math.min(400, 6 * usual.steps) },
  ];
}

/** How rows are solved: `count` cells of `size` rows, of which each leaves `tested` out. */
export function layoutOf(rows: number, classes: number, { cell, inducing }: ProcessSettings) {
  if (rows <= 2 * cell)
    return { count: 1, size: rows, inducing: 0, tested: classes > 0 ? Math.min(rows, TESTED.once) : 0 };
  const count = Math.ceil(rows / cell / INSIDE);
  const tested = classes > 0 ? Math.floor(Math.min(rows, Math.max(count, TESTED.cells)) / count) : 0;
  return { count, size: cell, inducing: Math.min(inducing, rows), tested };
}

function stepWork({ features, classes }: Size, batch: number, rows: number): number {
  const dims = Math.min(features, MOST_DIMS);
  const cubic = (classes > 0 ? 1 : 0.5) * batch ** 3;
  const products = cubic + batch ** 2 * (1.5 * dims + 3 * scoresPerRow(classes)) + 3 * batch * dims ** 2;
  return (
    1e5 + PRODUCT * products + 18 * batch ** 2 + 25 * dims * (batch + dims) + Math.min(rows, 6000) * (30 + 2 * dims)
  );
}

export function workOf(shape: Size, given: Partial<ProcessSettings>): number {
  const settings = completeSettings(shape, given);
  const rows = Math.min(shape.rows, settings.rows);
  const dims = Math.min(shape.features, MOST_DIMS);
  const width = scoresPerRow(shape.classes);
  const { count, size, inducing: m, tested } = layoutOf(rows, shape.classes, settings);
  const products =
    (size ** 3 + tested ** 3) / 6 + (size ** 2 * (m + dims + 3 * width)) / 2 + 2.2 * size * m ** 2 + 1.4 * m ** 3;
  const solving = count * (PRODUCT * products + COVARIANCE * size * (size / 2 + 3 * m) + 4 * rows * (dims + 20));
  const linking = 1200 * count * tested * width;
  return (
    spaceWork(shape, rows, dims) +
    settings.steps * stepWork(shape, Math.min(rows, settings.batch), rows) +
    solving +
    linking
  );
}
