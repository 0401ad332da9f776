import type { Effort } from '../../../base/effort.ts';
import { median, total } from '../../../base/statistics.ts';
import type { Deadline } from '../../../learning/deadline.ts';
import { withoutKnown } from '../../../learning/forecasting/known.ts';
import { METHODS } from '../../../learning/forecasting/list.ts';
import type { ModelName } from '../../../learning/forecasting/names.ts';
import { MODEL_NAMES } from '../../../learning/forecasting/names.ts';
import type { Panel, Series } from '../../../learning/forecasting/series.ts';
import { pastOf } from '../../../learning/forecasting/series.ts';
import { examplesFor, fitTrees, forecastByTrees, treeSettings } from '../../../learning/forecasting/trees.ts';
import { boosting } from '../../../learning/learners/boosting/fit.ts';
import type { FitOptions } from '../../../learning/learners/learner.ts';
import type { Built } from '../panel/build.ts';
import type { ForecastSpec } from '../recipe.ts';
import { calendarOf } from '../time/calendar.ts';
import { takesPart } from './origins.ts';

export interface Setup extends Built {
  /** As `chooseCuts` gives them. */
  cuts: number[];
  models: ModelName[];
}

/** Each local model on a run of series at every origin, or one fit of the trees for a run of origins. */
export type Trial = { of: 'series' | 'origins'; from: number; to: number };

/** Per model: by series, then origin, then step ahead, for the trial's run of them. NaN where it gave none. */
export type Forecasts = Partial<Record<ModelName, Float64Array>>;

const EXAMPLES: Record<Effort, number> = { quick: 10_000, normal: 30_000, best: 120_000 };
/** How often the trees are fitted for the backtests. Each fit serves the origins up to the next. */
const REFITS: Record<Effort, number> = { quick: 1, normal: 2, best: 6 };
/** With fewer values than this, trees only learn noise, unless there are known columns. */
const FEWEST_FOR_TREES = 400;
const TRIAL_WORK = 0.3e9;
const SERIES_AT_ONCE = 500;

const valuesIn = ({ series }: Panel) => total(series.map(({ values }) => values.length));
const seriesWork = ({ values: { length } }: Series, { cuts }: Setup) =>
  cuts.length * (4e5 + 2e4 * Math.min(length, 600) + 600 * Math.min(length, 60_000));

export function chooseModels(spec: ForecastSpec, panel: Panel): ModelName[] {
  const learnable = valuesIn(panel) >= (panel.knownLevels.length > 0 ? FEWEST_FOR_TREES / 4 : FEWEST_FOR_TREES);
  return MODEL_NAMES.filter((name) => spec.models?.includes(name) ?? (name !== 'boosting' || learnable));
}

export function workOf(setup: Setup, { of, from, to }: Trial, effort: Effort): number {
  const { panel } = setup;
  if (of === 'series') return total(panel.series.slice(from, to).map((series) => seriesWork(series, setup)));
  const rows = examplesFor(valuesIn(panel), EXAMPLES[effort]);
  const fit = boosting.work({ rows, features: 24, dense: 24, classes: 0 }, treeSettings(rows));
  return fit + 8000 * (rows + (to - from) * panel.series.length * panel.horizon);
}

/** The trees come first, as they are the longest. */
export function listTrials(setup: Setup, effort: Effort): Trial[] {
  const { panel, cuts, models } = setup;
  const trials: Trial[] = [];
  const run = Math.ceil((cuts.length - 1) / REFITS[effort]);
  for (let from = 0; models.includes('boosting') && from < cuts.length; from += from === 0 ? 1 : run)
    trials.push({ of: 'origins', from, to: Math.min(cuts.length, from + (from === 0 ? 1 : run)) });
  let [from, work] = [0, 0];
  for (const [index, series] of panel.series.entries()) {
    work += seriesWork(series, setup);
    if (work < TRIAL_WORK && index < panel.series.length - 1) continue;
    trials.push({ of: 'series', from, to: index + 1 });
    [from, work] = [index + 1, 0];
  }
  return trials;
}

function runMethods({ panel, cuts, models }: Setup, { from, to }: Trial, deadline?: Deadline): Forecasts {
  const { horizon, seasons, knownLevels } = panel;
  const names = models.filter((name) => name !== 'boosting');
  const results = names.map(() => new Float64Array((to - from) * cuts.length * horizon).fill(Number.NaN));
  for (const [index, series] of panel.series.slice(from, to).entries()) {
    const hurried = deadline?.hasPassed();
    for (const [origin, cut] of cuts.entries()) {
      if (!takesPart(series, cut)) continue;
      const past = { values: pastOf(series.values, series.values.length - cut, seasons), seasons };
      const adjusted = knownLevels.length > 0 ? withoutKnown(past, series.known, knownLevels) : undefined;
      for (const [model, name] of names.entries()) {
        if (hurried && name !== 'theta' && name !== 'intermittent') continue;
        // The baseline stays naive, and mostly zero demand must keep its zeros.
        const own = name === 'seasonal-naive' || name === 'intermittent' ? undefined : adjusted;
        const forecast = METHODS[name](own?.history ?? past, horizon);
        if (forecast) results[model]!.set(own?.restore(forecast) ?? forecast, (index * cuts.length + origin) * horizon);
      }
    }
  }
  return Object.fromEntries(names.map((name, model) => [name, results[model]!]));
}

function runTrees({ panel, cuts, step }: Setup, { from, to }: Trial, effort: Effort, options: FitOptions): Forecasts {
  const { series, horizon } = panel;
  const calendar = calendarOf(step, median(Float64Array.from(series, ({ values }) => values.length)));
  const model = fitTrees(panel, calendar, cuts[to - 1]!, EXAMPLES[effort], options);
  if (!model) return {};
  const results = new Float64Array(series.length * (to - from) * horizon).fill(Number.NaN);
  for (const [origin, cut] of cuts.slice(from, to).entries()) {
    const taking = [...series.keys()].filter(
      (index) => takesPart(series[index]!, cut) && series[index]!.values.length - cut >= 4,
    );
    for (let at = 0; at < taking.length; at += SERIES_AT_ONCE) {
      const some = taking.slice(at, at + SERIES_AT_ONCE);
      const forecasts = forecastByTrees(
        model,
        panel,
        calendar,
        some.map((index) => series[index]!),
        cut,
      );
      for (const [i, index] of some.entries())
        results.set(forecasts.subarray(i * horizon, (i + 1) * horizon), (index * (to - from) + origin) * horizon);
    }
  }
  return { boosting: results };
}

export function runTrial(setup: Setup, trial: Trial, effort: Effort, options: FitOptions): Forecasts {
  return trial.of === 'series' ? runMethods(setup, trial, options.deadline) : runTrees(setup, trial, effort, options);
}
