import { InputError } from '../../base/errors.ts';
import { quote } from '../../base/text.ts';

export const MOST_HORIZON = 10_000;
export const MOST_KNOWN = 30;
export const MOST_SERIES = 100_000;
/** Of the table, and again of its series once their gaps are counted. */
export const MOST_CELLS = 30_000_000;
/** Series times horizon. Every model's forecast of each is held for every backtest. */
export const MOST_FORECASTS = 1_500_000;
/** Of the longest series. With fewer, nothing is left to test on. */
export const FEWEST_VALUES = 6;

/** `subject` is what the user called it, such as a flag. */
export function readHorizon(given: unknown, subject: string): number | undefined {
  if (given === undefined) return undefined;
  const text = String(given).trim();
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MOST_HORIZON) return Number(text);
  throw new InputError(
    `${subject} is ${quote(text)}, but must be a whole number of steps, from 1 to ${MOST_HORIZON.toLocaleString('en-US')}.`,
  );
}
