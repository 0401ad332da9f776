import { DAY } from '../../../base/table/table.ts';
import type { Calendar } from '../../../learning/forecasting/trees.ts';
import type { Step } from './step.ts';
import { HOUR, lengthOf, MINUTE, MONTH, modulo, timeAt, WEEK, YEAR } from './step.ts';
import { stepName } from './words.ts';

/** The seasons that a step can have, shortest first, by name and length in steps. */
export function calendarSeasons(step: Step): { name: string; period: number }[] {
  if (step.unit === 'number') return [];
  if (step.unit === 'month')
    return 12 % step.size === 0 && step.size < 12 ? [{ name: 'year', period: 12 / step.size }] : [];
  const { size, open } = step;
  const week = open?.length ?? WEEK / size;
  const days = open ? new Set(open.map((stretch) => Math.floor((stretch * size) / DAY))).size : 7;
  const all = [
    { name: 'hour', period: size < MINUTE ? HOUR / size : 0 },
    { name: 'day', period: week / days },
    { name: 'week', period: week },
    { name: 'year', period: size >= HOUR ? (week * YEAR) / WEEK : 0 },
  ];
  return all.filter(({ period }, i) => period >= 2 && period !== all[i - 1]?.period);
}

/** As far ahead as people usually plan at this step. */
export function usualHorizon(step: Step): number {
  if (step.unit === 'number') return stepName(step).includes('year') ? 5 : 10;
  if (step.unit === 'month') return step.size === 1 ? 12 : step.size <= 3 ? 8 : 5;
  const [first] = calendarSeasons(step);
  if (step.size < DAY) return Math.min(200, Math.round((step.size < HOUR ? 1 : 2) * (first?.period ?? 24)));
  return step.size === DAY ? 4 * (first?.period ?? 7) : 13;
}

/** The parts of the calendar that vary at this step, but none that `steps` of history have not shown twice. */
export function calendarOf(step: Step, steps: number): Calendar {
  const length = lengthOf(step);
  const parts: [cycle: number, finest: number, part: (date: Date) => number][] = [
    [DAY, DAY / 2, (date) => modulo(+date, DAY) / HOUR],
    [WEEK, DAY, (date) => (date.getUTCDay() + 6) % 7],
    [3 * MONTH, WEEK, (date) => date.getUTCDate()],
    [YEAR, YEAR / 2, (date) => date.getUTCMonth() + (date.getUTCDate() - 1) / 32],
  ];
  const used = parts.filter(
    ([cycle, finest]) => step.unit !== 'number' && length <= finest && steps * length >= 2 * cycle,
  );
  return (index) => {
    const date = new Date(used.length > 0 ? timeAt(step, index) : 0);
    return used.map(([, , part]) => part(date));
  };
}
