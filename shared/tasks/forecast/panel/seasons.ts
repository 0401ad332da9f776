import { median } from '../../../base/statistics.ts';
import { seasonOf, slotOf, standsOut } from '../../../learning/forecasting/seasons.ts';
import type { Series } from '../../../learning/forecasting/series.ts';
import { pastOf } from '../../../learning/forecasting/series.ts';
import { calendarSeasons } from '../time/calendar.ts';
import type { Step } from '../time/step.ts';

const JUDGED_SERIES = 200;
const JUDGED_STEPS = 40_000;
/** A season is kept if this share of the series that are long enough show it. Each model still weighs it for each series. */
const SHOWING = 0.08;
const LONGEST_SOUGHT = 60;

/** For steps with no calendar: the shortest length that stands out about as much as any. */
function seekSeason(histories: Float64Array[]): number[] {
  const longest = Math.min(LONGEST_SOUGHT, median(Float64Array.from(histories, ({ length }) => length)) / 3);
  const merits = Array.from({ length: Math.max(0, Math.floor(longest) - 1) }, (_, i) => {
    const ratios = histories.map((values) => (values.length >= 3 * (i + 2) ? seasonOf(values, i + 2).ratio : 0));
    return (median(Float64Array.from(ratios)) - 1) * Math.sqrt(i + 1);
  });
  const best = Math.max(...merits);
  return best > 15 ? [merits.findIndex((merit) => merit >= 0.8 * best) + 2] : [];
}

/** The calendar's seasons that the series show. The shortest also stays while the history is too short to tell. */
export function findSeasons(series: readonly Series[], step: Step): number[] {
  const stride = Math.ceil(series.length / JUDGED_SERIES);
  let histories = series
    .filter((_, index) => index % stride === 0)
    .map(({ values }) => pastOf(values, values.length, []).subarray(-JUDGED_STEPS));
  if (step.unit === 'number') return seekSeason(histories.map((values) => values.subarray(-2000)));
  const found: number[] = [];
  for (const [rank, { period }] of calendarSeasons(step).entries()) {
    const seasons = histories.map((values) => (values.length >= 2 * period + 2 ? seasonOf(values, period) : undefined));
    const judged = seasons.filter((season) => season !== undefined);
    // Neighbouring slots of a long season move together, so it has fewer that are independent.
    const showing = judged.filter((season) => standsOut(season, Math.min(period, 24))).length;
    const untold =
      rank === 0 &&
      histories.some(({ length }) => length > period) &&
      histories.every(({ length }) => length < 4 * period);
    if (!untold && showing <= SHOWING * judged.length) continue;
    found.push(period);
    histories = histories.map((values, i) =>
      values.map((value, t) => value - (seasons[i]?.effects[slotOf(t, period)] ?? 0)),
    );
  }
  return found;
}
