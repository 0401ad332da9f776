import { count } from '../../../base/text.ts';
import { MODEL_TITLES } from '../../../learning/forecasting/names.ts';
import { INK, PALE, TEXT } from '../../../reporting/charts/palette.ts';
import { chartFigure } from '../../../reporting/charts/svg.ts';
import { clip, figure, percent } from '../../../reporting/format.ts';
import type { Content } from '../../../reporting/html.ts';
import { html } from '../../../reporting/html.ts';
import type { Cell } from '../../../reporting/parts.ts';
import { block, folded, grid, named, note, table } from '../../../reporting/parts.ts';
import type { Setting } from '../../../reporting/task-report.ts';
import type { ForecastResult } from '../result.ts';
import { seriesText, spanText } from '../time/words.ts';
import { errorChart, legend, seriesChart } from './charts.ts';
import { SCORES } from './names.ts';

const LISTED_STEPS = 60;

function scores({ metrics, baseline, naive, range }: ForecastResult): Content {
  const rows = (['mae', 'wape', 'mase', 'coverage'] as const).map((key): Cell[] => [
    SCORES.of(key).name,
    {
      figure: html`<b>${SCORES.text(key, metrics[key])}</b>${key === 'coverage' && html`<small>Aim: ${percent(range)}</small>`}`,
    },
    { figure: SCORES.text(key, key === 'coverage' ? null : baseline[key]) },
    SCORES.of(key).meaning,
  ]);
  return block(
    'Scores in backtests',
    table(['Score', 'Forecast', `Repeating the ${naive}`, 'Meaning'], rows, 'scores'),
  );
}

function models({ models: all, series }: ForecastResult): Content {
  const rows = all
    .toSorted((a, b) => b.share - a.share)
    .map(({ name, share, mase, series: tested }): Cell[] => [
      MODEL_TITLES[name],
      { figure: percent(share) },
      { figure: SCORES.text('mase', mase) },
      ...(series > 1 ? [tested] : []),
    ]);
  return block(
    'Models',
    table(['Model', 'Part in the forecast', 'MASE alone', ...(series > 1 ? ['Series tested'] : [])], rows),
  );
}

function hardest({ hardest: all }: ForecastResult): Content {
  const rows = all.map(({ name, mase, naive }) => [named(name), mase, naive]);
  return (
    rows.length > 0 && folded('The series that were hardest to forecast', table(['Series', 'MASE', 'Naive MASE'], rows))
  );
}

function values({ shown: [only], series, file }: ForecastResult): Content {
  const rows = only!.forecast
    .slice(0, LISTED_STEPS)
    .map(({ time, forecast, lower, upper }) => [time.replace('T', ' '), forecast, lower, upper]);
  const rest = only!.forecast.length > LISTED_STEPS && note(html`<code>${file}</code> has the later steps.`);
  return (
    series === 1 && folded('The forecast, step by step', table(['Time', 'Forecast', 'Lower', 'Upper'], rows), rest)
  );
}

export function section(result: ForecastResult, { notes, canvas: { room } }: Setting): Content {
  const { target, horizon, step, series, backtests, range, shown } = result;
  const key = legend([TEXT, 'History'], [INK, 'Forecast'], [PALE, `${percent(range)} range`]);
  const beaten =
    series > 1 &&
    ` It beat the naive forecast in ${percent(backtests.beaten)} of the ${seriesText(backtests.series)} tested.`;
  const intro = room.fit(
    'description',
    () =>
      html`<p>Forecasts ${named(target)} for ${spanText(horizon, step)}. It was tested by forecasting from ${count(backtests.origins, 'earlier point')}, each time with only what came before, and with a blend that was chosen on other points.${beaten}</p>`,
  );
  const [measured, errors] = [
    room.fit('scores', () => scores(result)),
    room.fit('error by step', () => errorChart(result)),
  ];
  const charts = shown.map((one) =>
    room.fit('further series', () =>
      chartFigure(
        'forecast',
        series > 1 ? html`<bdi>${clip(one.name)}</bdi>` : 'History and forecast',
        [seriesChart(result, one), key],
        [
          one.mase !== null && `MASE in backtests: ${figure(one.mase)}.`,
          one.forecast.length < horizon && ` The first ${one.forecast.length} steps are drawn.`,
        ],
      ),
    ),
  );
  return [
    intro,
    notes,
    measured,
    series > shown.length && note(`The ${shown.length} largest of the ${seriesText(series)} are drawn.`),
    grid(charts, errors),
    room.fit('models', () => models(result)),
    room.fit('values', () => values(result)),
    room.fit('hardest series', () => hardest(result)),
  ];
}
