import type { Effort } from '../../../base/effort.ts';
import { median } from '../../../base/statistics.ts';
import type { Panel, Series } from '../../../learning/forecasting/series.ts';
import { FEWEST_VALUES } from '../limits.ts';

/** How many origins there are at each effort: for one series, and for very many. */
const ORIGINS: Record<Effort, [alone: number, many: number]> = { quick: [12, 2], normal: [32, 3], best: [64, 6] };

/** Whether a series has enough before a cut to forecast from. Every series is forecast from its end. */
export const takesPart = ({ values: { length } }: Series, cut: number) =>
  cut === 0 || length - cut >= Math.max(3, 0.4 * length);

/**
 * How many steps each origin lies before the series' ends: 0 for the forecast itself, then the backtests from the
 * latest back. They overlap where the history is too short for them not to.
 */
export function chooseCuts({ series, horizon }: Panel, effort: Effort): number[] {
  const lengths = Float64Array.from(series, ({ values }) => values.length).filter((length) => length >= FEWEST_VALUES);
  const usual = median(lengths);
  const [alone, many] = ORIGINS[effort];
  const wanted = Math.max(many, Math.round(alone / series.length ** 0.4));
  const first = Math.max(1, Math.min(horizon, Math.floor(usual / 3)));
  const room = Math.floor(usual / 2) - first;
  // Short horizons are spread out, so that the tests do not all fall in one spell.
  const stride = Math.max(
    1,
    Math.min(Math.max(horizon, Math.ceil(usual / 8 / wanted)), Math.floor(room / (wanted - 1))),
  );
  const backtests = Math.min(wanted, Math.floor(room / stride) + 1);
  return [0, ...Array.from({ length: backtests }, (_, origin) => first + origin * stride)];
}
