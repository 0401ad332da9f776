import { DAY } from '../../../base/table/table.ts';
import { count } from '../../../base/text.ts';
import type { Step } from './step.ts';
import { HOUR, MINUTE, WEEK } from './step.ts';

/** A step as a recipe gives it. */
export interface AskedStep {
  unit: 'month' | 'ms';
  size: number;
  weekdays?: boolean;
}

/** Longest first. */
const UNITS: [name: string, unit: AskedStep['unit'], size: number][] = [
  ['year', 'month', 12],
  ['quarter', 'month', 3],
  ['month', 'month', 1],
  ['week', 'ms', WEEK],
  ['day', 'ms', DAY],
  ['hour', 'ms', HOUR],
  ['minute', 'ms', MINUTE],
  ['second', 'ms', 1000],
  ['millisecond', 'ms', 1],
];

export const STEP_RULE =
  'must be minute, hour, day, business day, week, month, quarter or year, or several, as in 15 minutes';

export function parseStep(text: string): AskedStep | undefined {
  const [, amount = '1', word = ''] = /^([1-9]\d{0,3})? ?([a-z _-]+?)s?$/.exec(text.trim().toLowerCase()) ?? [];
  if (/^business[ _-]day$/.test(word) && amount === '1') return { unit: 'ms', size: DAY, weekdays: true };
  const found = UNITS.find(([name]) => name === word);
  return found && { unit: found[1], size: Number(amount) * found[2] };
}

/** "month", "15 minutes", "business day". */
export function stepName(step: Step): string {
  if (step.unit === 'number' && step.origin >= 1700 && step.origin < 2200)
    return step.size === 1 ? 'year' : `${step.size} years`;
  if (step.unit === 'number') return step.size === 1 ? 'step' : `step of ${step.size}`;
  const [name, , size] = UNITS.find(([, unit, size]) => unit === step.unit && step.size % size === 0)!;
  if (step.size !== size) return `${step.size / size} ${name}s`;
  return step.unit === 'ms' && step.open && name === 'day' ? 'business day' : name;
}

/** "28 days", "8 steps of 15 minutes". */
export function spanText(steps: number, step: string): string {
  if (/^\d/.test(step)) return `${count(steps, 'step')} of ${step}`;
  return step.startsWith('step') ? count(steps, 'step') + step.slice(4) : count(steps, step);
}

export const seriesText = (series: number) => count(series, 'series', 'series');
