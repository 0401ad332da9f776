import { areaY, dot, line, ruleX } from '@observablehq/plot';
import { extentOf, planeChart } from '../../../reporting/charts/axes.ts';
import { INK, MUTED, OPPOSITE, PALE, TEXT } from '../../../reporting/charts/palette.ts';
import { chartFigure, WIDTH } from '../../../reporting/charts/svg.ts';
import { clip } from '../../../reporting/format.ts';
import type { Content } from '../../../reporting/html.ts';
import { html } from '../../../reporting/html.ts';
import type { ForecastResult, ShownSeries } from '../result.ts';

const DOTTED = 12;

const isNumber = (time: string) => /^-?[\d.]+(e[-+]\d+)?$/.test(time);
const placeOf = (time: string) => (isNumber(time) ? Number(time) : Date.parse(time.includes('T') ? `${time}Z` : time));

export const legend = (...entries: [colour: string, meaning: string][]) =>
  html`<p class="legend">${entries.map(([colour, meaning]) => html`<span><i class="mark" style="color:${colour}">■</i>${meaning}</span>`)}</p>`;

/** A series' recent past, then its forecast inside its range. */
export function seriesChart({ target }: ForecastResult, { history, forecast }: ShownSeries, small = false): Content {
  const past = history.map(({ time, value }) => ({ x: placeOf(time), y: value ?? Number.NaN }));
  const last = past.at(-1)!;
  const ahead = forecast.map(({ time, forecast: y, lower, upper }) => ({ x: placeOf(time), y, lower, upper }));
  const joined = [{ ...last, lower: last.y, upper: last.y }, ...ahead];
  const at = { x: 'x', y: 'y' };
  const alone = past.filter(
    (_, i) => Number.isNaN(past[i - 1]?.y ?? Number.NaN) && Number.isNaN(past[i + 1]?.y ?? Number.NaN),
  );
  const marks = [
    areaY(joined, { x: 'x', y1: 'lower', y2: 'upper', fill: PALE }),
    ruleX([last.x], { stroke: MUTED, strokeDasharray: '2 3' }),
    line(past, { ...at, stroke: TEXT, strokeWidth: 1 }),
    dot(alone, { ...at, fill: TEXT, r: 1.3 }),
    line(joined, { ...at, stroke: INK, strokeWidth: 1.8 }),
    ahead.length <= DOTTED ? dot(ahead, { ...at, fill: INK, r: 2.2 }) : null,
  ];
  const date = !isNumber(history[0]!.time);
  const x = {
    label: '',
    domain: [past[0]!.x, ahead.at(-1)!.x] as const,
    date,
    whole: !date && Number.isInteger(last.x),
  };
  const values = [...past.map(({ y }) => y), ...ahead.flatMap(({ lower, upper }) => [lower, upper])];
  return planeChart(
    x,
    { label: clip(target), domain: extentOf(values) },
    marks,
    small ? 170 : 230,
    small ? WIDTH.third : WIDTH.half,
  );
}

export function errorChart({ by_step: points, step, naive }: ForecastResult): Content {
  if (points.length < 2) return undefined;
  const marks = [
    line(points, { x: 'step', y: 'naive', stroke: OPPOSITE, strokeWidth: 1.5, strokeDasharray: '4 3' }),
    line(points, { x: 'step', y: 'mae', stroke: INK, strokeWidth: 1.8 }),
  ];
  const [, highest] = extentOf(points.flatMap((point) => [point.mae, point.naive]));
  const x = { label: `Steps ahead (${step})`, domain: [points[0]!.step, points.at(-1)!.step] as const, whole: true };
  return chartFigure(
    'error-by-step',
    'Error by step ahead',
    [
      planeChart(x, { label: 'Typical miss', domain: [0, highest || 1] }, marks, 230),
      legend([INK, 'Forecast'], [OPPOSITE, `Repeating the ${naive} (dashed)`]),
    ],
    'The mean miss in the backtests. Lower is better.',
  );
}
