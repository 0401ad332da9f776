import type { AnalysisResult } from '../../base/run/metrics.ts';
import type { ModelName } from '../../learning/forecasting/names.ts';

export type ForecastScores = {
  /** The mean absolute error over the mean change from one season to the next, averaged over series. */
  mase: number | null;
  /** In the target's own unit. */
  mae: number;
  /** All errors over all values, by size. */
  wape: number | null;
};

/** A series as the report draws it. Times are as in the forecast file, and a gap is null. */
export interface ShownSeries {
  name: string;
  mase: number | null;
  history: { time: string; value: number | null }[];
  forecast: { time: string; forecast: number; lower: number; upper: number }[];
}

export interface ForecastResult extends AnalysisResult {
  task: 'forecast';
  /** `blend`, or the one model that was asked for. */
  model: string;
  target: string;
  /** From the backtests. `coverage` is the share of their values that the ranges held. */
  metrics: ForecastScores & { coverage: number | null };
  baseline: ForecastScores;
  /** Which naive forecast is the baseline: the one that did better. */
  naive: 'last season' | 'last value';
  /** The columns that give the time, tell series apart and are known in advance. */
  columns: { time: string[]; series: string[]; known: string[] };
  series: number;
  step: string;
  /** Their lengths in steps. */
  seasons: number[];
  horizon: number;
  range: number;
  /** The run's file of forecasts. */
  file: string;
  /** `steps` is how far ahead they reached, and `beaten` the share of their series in which the naive forecast was. */
  backtests: { origins: number; series: number; steps: number; beaten: number };
  /** `share` is a model's part in the forecast, and `mase` its own score on the `series` that it suits. */
  models: { name: ModelName; share: number; mase: number | null; series: number }[];
  /** The mean absolute error, and the naive forecast's. With many steps, each entry stands for a run that ends at `step`. */
  by_step: { step: number; mae: number; naive: number }[];
  /** The sum over all series and steps, and over as many steps before them. Only where all series end together. */
  totals?: { forecast: number; before: number | null };
  /** The largest series, and those with the highest MASE. */
  shown: ShownSeries[];
  hardest: { name: string; mase: number; naive: number }[];
}
