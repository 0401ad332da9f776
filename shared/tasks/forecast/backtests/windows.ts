import { extent, presentValues } from '../../../base/statistics.ts';
import { isIntermittent } from '../../../learning/forecasting/intermittent.ts';
import { meanOf } from '../../../learning/forecasting/method.ts';
import { seasonalNaive } from '../../../learning/forecasting/naive.ts';
import type { ModelName } from '../../../learning/forecasting/names.ts';
import type { Panel } from '../../../learning/forecasting/series.ts';
import { meanChange, pastOf } from '../../../learning/forecasting/series.ts';
import type { Finished } from '../../../learning/training.ts';
import { takesPart } from './origins.ts';
import type { Forecasts, Setup, Trial } from './trials.ts';

/** One series from one origin. */
export interface Window {
  series: number;
  /** Its place in `Setup.cuts`. */
  origin: number;
  sparse: boolean;
  /** What came, which may have gaps and end before the horizon. Empty for the forecast itself. */
  actual: Float64Array;
  /** In the order of `Setup.models`. Undefined where a model gave none. */
  forecasts: (Float64Array | undefined)[];
  /** The same step of the last season, and the last value. */
  naive: [seasonal: Float64Array, level: Float64Array];
  /** MASE's unit, 0 for a series that never changed. */
  scale: number;
  /** How much the series has moved of late, which is never 0. Ranges are measured in it. */
  spread: number;
  /** 0 for a series that has never been below it. */
  floor: number;
  /** Its recent mean if it has a floor, and otherwise 0. */
  level: number;
}

/** The lag of MASE's unit and of the naive forecast. */
export const periodOf = ({ seasons: [first = 1] }: Panel) => Math.round(first);

/** Zeros at the same steps of every season, as on the days that a shop is shut, are no sign of sparse demand. */
function isSparse(values: Float64Array, seasons: readonly number[]): boolean {
  const showsWhenOpen = (period: number) => {
    if (!Number.isInteger(period) || values.length < 4 * period) return true;
    const open = new Set<number>();
    for (const [t, value] of values.entries()) if (value > 0) open.add(t % period);
    return open.size === 0 || isIntermittent(values.filter((_, t) => open.has(t % period)));
  };
  return isIntermittent(values) && seasons.every(showsWhenOpen);
}

function spreadOf(past: Float64Array, actual: Float64Array, panel: Panel, sparse: boolean): number {
  const period = periodOf(panel);
  const recent = past.subarray(-(period + Math.max(12, 2 * period, 2 * panel.horizon) * (sparse ? 4 : 1)));
  const moved = (values: Float64Array) => Math.sqrt(meanChange(values, period)) * Math.sqrt(meanChange(values, 1));
  return (
    0.7 * moved(recent) + 0.3 * moved(past.subarray(-6 * recent.length)) ||
    // A flat past has no unit for what followed it, and errors in next to none would make every range endless.
    Math.max(
      Math.abs(past.at(-1)!) / 100,
      extent(presentValues(actual).map((value) => Math.abs(value - past.at(-1)!))).max,
      0,
    ) ||
    Number.MIN_VALUE
  );
}

/** A series that has only just begun to move has not yet shown by how much, so its errors are measured as the latest are. */
const wasFlat = (past: Float64Array) =>
  past.subarray(0, Math.max(6, past.length / 2)).every((value) => value === past[0]);

/** Every series at every origin in which it takes part. A trial that failed leaves its models out. */
export function windowsOf({ panel, cuts, models }: Setup, finished: readonly Finished<Trial, Forecasts>[]): Window[] {
  const { series: all, horizon, seasons } = panel;
  const done = finished.flatMap((each) => ('result' in each ? { ...each.trial, result: each.result } : []));
  const bySeries = new Map(
    done.flatMap((run) =>
      run.of === 'series' ? Array.from({ length: run.to - run.from }, (_, i) => [run.from + i, run] as const) : [],
    ),
  );
  const byOrigin = cuts.map((_, origin) =>
    done.find(({ of, from, to }) => of === 'origins' && from <= origin && origin < to),
  );
  const forecastOf = (name: ModelName, series: number, origin: number) => {
    const run = name === 'boosting' ? byOrigin[origin] : bySeries.get(series);
    if (!run) return undefined;
    const at =
      name === 'boosting'
        ? series * (run.to - run.from) + origin - run.from
        : (series - run.from) * cuts.length + origin;
    const forecast = run.result[name]?.subarray(at * horizon, (at + 1) * horizon);
    return forecast?.every(Number.isFinite) ? forecast : undefined;
  };
  return all.flatMap((one, series) => {
    const { values } = one;
    const sparse = isSparse(values, seasons);
    const latestSpread = () => spreadOf(pastOf(values, values.length, seasons), new Float64Array(), panel, sparse);
    return cuts.flatMap((cut, origin): Window | [] => {
      const length = values.length - cut;
      const actual = values.subarray(length, length + horizon);
      if (!takesPart(one, cut) || (cut > 0 && actual.every(Number.isNaN))) return [];
      const past = pastOf(values, length, seasons);
      const floor = extent(past).min >= 0 ? 0 : -Infinity;
      return {
        series,
        origin,
        sparse,
        actual,
        forecasts: models.map((name) => forecastOf(name, series, origin)),
        naive: [
          seasonalNaive({ values: past, seasons }, horizon),
          seasonalNaive({ values: past, seasons: [] }, horizon),
        ],
        scale: meanChange(values.subarray(0, length), periodOf(panel)),
        spread: Math.max(spreadOf(past, actual, panel, sparse), cut > 0 && wasFlat(past) ? latestSpread() : 0),
        floor,
        level: floor === 0 ? meanOf(past.subarray(-Math.max(12, 2 * periodOf(panel), 2 * horizon))) : 0,
      };
    });
  });
}

/** The mean size of a forecast's errors, or with `power` 2 the root of their mean square. */
export function errorOf({ actual }: Window, forecast: Float64Array, power: 1 | 2 = 1): number {
  let [sum, steps] = [0, 0];
  for (let step = 0; step < actual.length; step++) {
    const error = Math.abs(actual[step]! - forecast[step]!);
    if (Number.isNaN(error)) continue;
    sum += power === 1 ? error : error * error;
    steps++;
  }
  return (sum / steps) ** (1 / power);
}

/** Whether two origins' windows share no step. */
export const apart = ({ cuts, panel }: Setup, a: number, b: number) =>
  Math.abs(cuts[a]! - cuts[b]!) >= Math.min(panel.horizon, Math.max(cuts[a]!, cuts[b]!));

/** How many windows that do not overlap these are worth. */
export function evidenceIn({ cuts, panel }: Setup, windows: readonly Window[]): number {
  const series = new Set(windows.map((window) => window.series)).size;
  const stride = cuts.length > 2 ? cuts[2]! - cuts[1]! : 0;
  return series + (windows.length - series) * Math.min(1, stride / panel.horizon);
}
