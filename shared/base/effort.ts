import { InputError } from './errors.ts';
import { quote } from './text.ts';

/** How hard a run looks for a good model, from least to most. */
export const EFFORTS = ['quick', 'normal', 'best'] as const;
export type Effort = (typeof EFFORTS)[number];

/** In seconds. */
export const TIME_LIMITS = { least: 1, most: 86_400 };

const UNITS: [RegExp, number][] = [
  [/^(s|secs?|seconds?)?$/, 1],
  [/^(m|mins?|minutes?)$/, 60],
  [/^(h|hours?)$/, 3600],
];

/** `subject` is what the user called it, such as a flag. */
export function readEffort(given: unknown, subject: string): Effort | undefined {
  if (given === undefined) return undefined;
  const effort = EFFORTS.find((name) => name === String(given).trim().toLowerCase());
  if (effort) return effort;
  throw new InputError(`${subject} is ${quote(String(given))}, but must be quick, normal or best.`);
}

/** The seconds in 90, "90s", "1.5m" or "2 hours". Undefined if it is no such thing, or out of bounds. */
export function secondsIn(given: unknown): number | undefined {
  const [, amount, unit = ''] = /^(\d{1,9}(?:\.\d{1,20})?) ?([a-z]*)$/.exec(String(given).trim().toLowerCase()) ?? [];
  const seconds = Number(amount) * (UNITS.find(([names]) => names.test(unit))?.[1] ?? NaN);
  return seconds >= TIME_LIMITS.least && seconds <= TIME_LIMITS.most ? seconds : undefined;
}

export const TIME_LIMIT_RULE = 'must be from 1 second to 24 hours, written as 90 (seconds), 90s, 5m or 1h';

export function readTimeLimit(given: unknown, subject: string): number | undefined {
  if (given === undefined) return undefined;
  const seconds = secondsIn(given);
  if (seconds !== undefined) return seconds;
  throw new InputError(`${subject} is ${quote(String(given))}, but ${TIME_LIMIT_RULE}.`);
}
