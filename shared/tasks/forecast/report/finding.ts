import { quoteList } from '../../../base/text.ts';
import type { Warning } from '../../../base/warning.ts';
import { figure, percent, roughly } from '../../../reporting/format.ts';
import type { Content } from '../../../reporting/html.ts';
import { html } from '../../../reporting/html.ts';
import { named, note } from '../../../reporting/parts.ts';
import type { Finding } from '../../../reporting/task-report.ts';
import type { ForecastResult } from '../result.ts';
import { seriesText, spanText } from '../time/words.ts';
import { seriesChart } from './charts.ts';

function answerOf({ shown: [largest], series, totals, horizon, step }: ForecastResult): Content {
  const { time, forecast, lower, upper } = largest!.forecast[0]!;
  if (series === 1)
    return `About ${roughly(forecast)} for ${time.replace('T', ' ')}, and likely from ${roughly(lower)} to ${roughly(upper)}.`;
  if (!totals?.before || totals.before < 0 || totals.forecast < 0)
    return `Each of the ${seriesText(series)} has its forecast and range.`;
  const change = totals.forecast / totals.before - 1;
  const compared =
    Math.abs(change) < 0.005 ? 'about level with' : `${percent(Math.abs(change))} ${change > 0 ? 'above' : 'below'}`;
  return `Together, the ${seriesText(series)} are forecast to be ${compared} the last ${spanText(horizon, step)}.`;
}

export function finding(result: ForecastResult, warnings: readonly Warning[]): Finding {
  const { target, horizon, step, metrics, baseline, naive, file, shown, series } = result;
  const share = metrics.wape === null ? '' : ` (${percent(metrics.wape)})`;
  return {
    question: html`What will ${named(target)} be over the next ${spanText(horizon, step)}?`,
    answer: answerOf(result),
    detail: html`In backtests it missed by ${roughly(metrics.mae)} on average${share}. Repeating the ${naive} missed by ${roughly(baseline.mae)}. Every step is in <code>${file}</code>.`,
    picture: [series > 1 && note('The largest series, ', named(shown[0]!.name)), seriesChart(result, shown[0]!, true)],
    doubtful: warnings.some(({ code }) => code === 'naive-not-beaten'),
  };
}

/** What it chose, and how well it did. */
export function inBrief({ horizon, step, series, seasons, columns, metrics, baseline, file }: ForecastResult): string {
  const time = columns.time.length > 0 ? quoteList(columns.time) : 'row order';
  return [
    `${spanText(horizon, step)} by ${time}`,
    series > 1 && `${seriesText(series)} by ${quoteList(columns.series)}`,
    seasons.length > 0
      ? `${seasons.length > 1 ? 'seasons' : 'season'} ${seasons.map((period) => +period.toFixed(2)).join(' and ')}`
      : 'no season',
    columns.known.length > 0 && `knowing ${quoteList(columns.known, 3)}`,
    `mae ${figure(metrics.mae)} (naive: ${figure(baseline.mae)})`,
    `in ${file}`,
  ]
    .filter(Boolean)
    .join(', ');
}
