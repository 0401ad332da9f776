import { presentValues } from '../../base/statistics.ts';
import { csvCell, csvLine } from '../../base/table/csv.ts';
import { meanOf } from '../../learning/forecasting/method.ts';
import { uniqueNames } from '../../reading/reader/shape/names.ts';
import type { Bounded } from './backtests/combine.ts';
import type { Setup } from './backtests/trials.ts';
import { periodOf } from './backtests/windows.ts';
import type { ShownSeries } from './result.ts';
import { timeText } from './time/step.ts';

const SHOWN_SERIES = 6;
const SHOWN_HISTORY = 400;
const SHOWN_STEPS = 400;

export const nameOf = ({ keys }: Setup, series: number) => keys[series]!.join(' / ');

/** More digits would only be noise, but a large total keeps its units. */
const rounded = (value: number) => +value.toPrecision(Math.abs(value) < 1e9 ? 10 : 15) + 0;

function rowsOf({ panel, step }: Setup, series: number, { forecast, lower, upper }: Bounded): ShownSeries['forecast'] {
  const { start, values } = panel.series[series]!;
  return Array.from(forecast, (value, ahead) => ({
    time: timeText(step, start + values.length + ahead),
    forecast: rounded(value),
    lower: rounded(lower[ahead]!),
    upper: rounded(upper[ahead]!),
  }));
}

/** Where several columns tell series apart, they follow too, so that the file can be joined on them. */
export function forecastCsv(setup: Setup, forecasts: readonly Bounded[]): string {
  const keys = setup.columns.series;
  const [named, parted] = [keys.length > 0, keys.length > 1];
  const header = uniqueNames([
    ...(named ? ['series'] : []),
    'time',
    'forecast',
    'lower',
    'upper',
    ...(parted ? keys : []),
  ]);
  const parts = forecasts.map((bounded, series) => {
    const before = named ? `${csvCell(nameOf(setup, series))},` : '';
    const after = parted ? `,${csvLine(setup.keys[series]!)}` : '\n';
    return rowsOf(setup, series, bounded)
      .map(({ time, forecast, lower, upper }) => `${before}${time},${forecast},${lower},${upper}${after}`)
      .join('');
  });
  return csvLine(header) + parts.join('');
}

/** The series whose recent values are largest. */
export function shownSeries(setup: Setup, forecasts: readonly Bounded[], mase: Map<number, number>): ShownSeries[] {
  const { series, horizon } = setup.panel;
  const length = Math.min(SHOWN_HISTORY, Math.max(48, 4 * horizon, 3 * periodOf(setup.panel)));
  const sizes = series.map(({ values }) => meanOf(presentValues(values.subarray(-length)).map(Math.abs)));
  const largest = [...series.keys()].sort((a, b) => sizes[b]! - sizes[a]!).slice(0, SHOWN_SERIES);
  return largest.map((index) => {
    const { start, values } = series[index]!;
    const from = Math.max(0, values.length - length);
    const history = Array.from(values.subarray(from), (value, t) => ({
      time: timeText(setup.step, start + from + t),
      value: Number.isNaN(value) ? null : rounded(value),
    }));
    const forecast = rowsOf(setup, index, forecasts[index]!).slice(0, SHOWN_STEPS);
    return { name: nameOf(setup, index), mase: mase.get(index) ?? null, history, forecast };
  });
}
