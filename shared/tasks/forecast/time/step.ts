import { cellText, DAY } from '../../../base/table/table.ts';

export const MINUTE = 60_000;
export const HOUR = 3_600_000;
export const WEEK = 7 * DAY;
export const YEAR = 365.25 * DAY;
export const MONTH = YEAR / 12;
/** A Monday, on which weeks start. */
export const MONDAY = 4 * DAY;

/** Calendar months, numbered from the year 0. */
interface Months {
  unit: 'month';
  size: number;
  /** The number of a month in which a step starts. */
  origin: number;
  /** The day that names a step. 31 is the last of any month. */
  day: number;
}

/** Equal stretches of milliseconds, or of a column of plain numbers. */
interface Stretches {
  unit: 'ms' | 'number';
  size: number;
  /** A time at which a step starts. */
  origin: number;
  /** Where not all have rows: the stretches of each week that do, counted from `origin`. Only those are steps. */
  open?: number[] | undefined;
}

/** How times turn into numbered steps. `gathers`: a step holds the times up to the next, rather than those nearest to it. */
export type Step = (Months | Stretches) & { gathers: boolean };

export const modulo = (value: number, by: number) => value - by * Math.floor(value / by);

export function monthOf(time: number): number {
  const date = new Date(time);
  return 12 * date.getUTCFullYear() + date.getUTCMonth();
}

/** The day of a month, or its last if it has too few. */
export function dayInMonth(month: number, day: number): number {
  const on = (index: number, date: number) => new Date(0).setUTCFullYear(0, index, date);
  return Math.min(on(month, day), on(month + 1, 0));
}

export function indexer(step: Step): (time: number) => number {
  const { size, origin, gathers } = step;
  // Local midnight on the first can lie in the month before, in UTC.
  if (step.unit === 'month')
    return (time) => Math.floor((monthOf(time + (!gathers && step.day === 1 ? DAY / 2 : 0)) - origin) / size);
  const stretchOf = (time: number) => Math.floor((time - origin) / size + (gathers ? 0 : 0.5));
  const { open } = step;
  if (!open) return stretchOf;
  // A time in a closed stretch belongs to the open one before it.
  const ranks = new Int32Array(WEEK / size).fill(-1);
  for (const [rank, stretch] of open.entries()) ranks.fill(rank, stretch, open[rank + 1]);
  return (time) =>
    Math.floor(stretchOf(time) / ranks.length) * open.length + ranks[modulo(stretchOf(time), ranks.length)]!;
}

export function timeAt(step: Step, index: number): number {
  const { size, origin } = step;
  if (step.unit === 'month') return dayInMonth(origin + index * size, step.day);
  const { open } = step;
  if (open) return origin + Math.floor(index / open.length) * WEEK + open[modulo(index, open.length)]! * size;
  return step.unit === 'ms' ? origin + index * size : +(origin + index * size).toPrecision(14);
}

/** In the time column's own unit, and on average for months. */
export const lengthOf = ({ unit, size }: Pick<Step, 'unit' | 'size'>) => (unit === 'month' ? size * MONTH : size);

/** A step's time as files and the report write it. */
export function timeText(step: Step, index: number): string {
  const time = timeAt(step, index);
  if (step.unit === 'number') return String(time);
  const clock = step.unit === 'ms' && (step.size % DAY !== 0 || step.origin % DAY !== 0);
  return cellText({ name: '', type: 'date', time: clock, values: Float64Array.of(time) }, 0);
}
