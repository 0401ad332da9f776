import { Random } from '../../base/random.ts';
import { total } from '../../base/statistics.ts';
import { boosting } from '../learners/boosting/fit.ts';
import type { BoostingModel } from '../learners/boosting/predict.ts';
import { predictBoosting } from '../learners/boosting/predict.ts';
import type { FitOptions, Matrix } from '../learners/learner.ts';
import { Lags } from './lags.ts';
import { meanOf } from './method.ts';
import type { Panel, Series } from './series.ts';
import { pastOf } from './series.ts';

/** Parts of the calendar, such as the weekday, for any step of a panel. */
export type Calendar = (step: number) => number[];

const FEWEST_PAST = 4;
/** Corrections beyond this many units are cut, so that a few spikes do not set the trees. */
const REACH = 4;
/** Examples overlap, so each value of a series may serve in several. */
const EXAMPLES_PER_VALUE = 10;

/** How many examples a panel's trees learn from. */
export const examplesFor = (values: number, most: number) => Math.min(most, EXAMPLES_PER_VALUE * values);

export function treeSettings(examples: number) {
  const leaves = Math.round(Math.min(48, Math.max(6, Math.sqrt(examples) / 6)));
  return {
    rounds: 150,
    learning_rate: 0.06,
    max_leaves: leaves,
    min_leaf: 30,
    l2: 30,
    column_share: 0.5,
    row_share: 0.7,
  };
}

/** Gathers examples as columns. */
class Rows {
  readonly columns: Float64Array[] = [];
  readonly bases: Float64Array;
  readonly units: Float64Array;
  rows = 0;
  readonly #panel: Panel;
  readonly #calendar: Calendar;

  constructor(panel: Panel, calendar: Calendar, capacity: number) {
    this.#panel = panel;
    this.#calendar = calendar;
    this.bases = new Float64Array(capacity);
    this.units = new Float64Array(capacity);
  }

  add({ start, known }: Series, lags: Lags, origin: number, ahead: number): void {
    const { base, unit, features } = lags.at(origin, ahead);
    const target = origin + ahead - 1;
    const recent = Math.max(0, origin - Math.max(4, Math.round(this.#panel.seasons[0] ?? 1)));
    features.push(...this.#calendar(start + target));
    for (const column of known) features.push(column[target]! - meanOf(column.subarray(recent, origin)));
    for (const column of known) features.push(column[target]!);
    for (let j = 0; j < features.length; j++) {
      this.columns[j] ??= new Float64Array(this.bases.length);
      this.columns[j]![this.rows] = features[j]!;
    }
    this.bases[this.rows] = base;
    this.units[this.rows++] = unit;
  }

  matrix(): Matrix {
    const { rows, columns } = this;
    const { knownLevels } = this.#panel;
    const levels = [...Array(columns.length - knownLevels.length).fill(0), ...knownLevels];
    return { rows, columns: columns.map((column) => column.subarray(0, rows)), levels };
  }
}

const lagsOf = ({ values }: Series, length: number, { seasons, horizon }: Panel) =>
  new Lags(pastOf(values, length, seasons), seasons, horizon);

/** Boosted trees across all series, each without its last `cut` steps. Undefined if that leaves nothing to learn from. */
export function fitTrees(panel: Panel, calendar: Calendar, cut: number, most: number, options: FitOptions) {
  const random = new Random(options.seed);
  const usable = panel.series.map(({ values }) => Math.max(0, values.length - cut - FEWEST_PAST));
  const all = total(usable);
  const wanted = examplesFor(all, most);
  const examples = new Rows(panel, calendar, wanted + 1);
  const corrections = new Float64Array(wanted + 1);
  let due = 0;
  for (const [index, series] of panel.series.entries()) {
    due += (wanted * usable[index]!) / all;
    const lags = due >= 1 ? lagsOf(series, series.values.length - cut, panel) : undefined;
    for (; lags && due >= 1; due--) {
      // Later values are drawn more often.
      const target = FEWEST_PAST + Math.floor(usable[index]! * random.next() ** 0.6);
      const ahead = 1 + random.int(Math.min(panel.horizon, target - FEWEST_PAST + 1));
      if (Number.isNaN(series.values[target])) continue;
      const row = examples.rows;
      examples.add(series, lags, target - ahead + 1, ahead);
      const correction = (series.values[target]! - examples.bases[row]!) / examples.units[row]!;
      corrections[row] = Math.max(-REACH, Math.min(REACH, correction));
    }
  }
  if (examples.rows === 0) return undefined;
  const y = { values: corrections.subarray(0, examples.rows), classes: 0 };
  return boosting.fit({ x: examples.matrix(), y }, treeSettings(examples.rows), options).model;
}

/** The forecasts of some series without their last `cut` steps, one after another. */
export function forecastByTrees(model: BoostingModel, panel: Panel, calendar: Calendar, some: Series[], cut: number) {
  const { horizon } = panel;
  const examples = new Rows(panel, calendar, some.length * horizon);
  for (const series of some) {
    const origin = series.values.length - cut;
    const lags = lagsOf(series, origin, panel);
    for (let ahead = 1; ahead <= horizon; ahead++) examples.add(series, lags, origin, ahead);
  }
  const corrections = predictBoosting(model, examples.matrix());
  return corrections.map((correction, row) => examples.bases[row]! + correction * examples.units[row]!);
}
