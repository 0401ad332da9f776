import { InputError } from '../../../base/errors.ts';
import { median, mostFrequent, total } from '../../../base/statistics.ts';
import { DAY } from '../../../base/table/table.ts';
import { quote } from '../../../base/text.ts';
import type { Step } from './step.ts';
import { HOUR, indexer, lengthOf, MINUTE, MONDAY, MONTH, modulo, monthOf, WEEK } from './step.ts';
import type { AskedStep } from './words.ts';
import { parseStep, stepName } from './words.ts';

/** What a table's times look like, within its series. */
export interface Spacing {
  /** Every different time, ascending. */
  times: Float64Array;
  /** From each time of a series to its next. */
  gaps: Float64Array;
  /** Rows for each different time of a series. */
  repeats: number;
}

const LADDER = [
  1000,
  ...[1, 2, 5, 10, 15, 20, 30].map((n) => n * MINUTE),
  ...[1, 2, 3, 4, 6, 8, 12].map((n) => n * HOUR),
  DAY,
  WEEK,
  2 * WEEK,
];

const shareOf = (values: Float64Array, test: (value: number) => boolean) => values.filter(test).length / values.length;
const dayOf = (time: number) => new Date(time).getUTCDate();
const endsMonth = (time: number, within: number) => monthOf(time + within * DAY) > monthOf(time);

function monthly({ times }: Spacing, size: number): Step {
  const day =
    shareOf(times, (time) => endsMonth(time, 4)) > 0.9 && shareOf(times, (time) => dayOf(time) === 28) < 0.5
      ? 31
      : undefined;
  const origin = mostFrequent(times.map((time) => monthOf(time) % size));
  return { unit: 'month', size, origin, day: day ?? mostFrequent(times.map(dayOf)), gathers: false };
}

/** The mean of the times' places within a step, taken round a circle. */
function phaseOf(times: Float64Array, size: number): number {
  const phases = times.map((time) => modulo(time, size));
  const usual = mostFrequent(phases);
  if (shareOf(phases, (phase) => phase === usual) > 0.3) return usual;
  const sumOf = (part: (angle: number) => number) => total(phases.map((phase) => part((2 * Math.PI * phase) / size)));
  const mean = (size * Math.atan2(sumOf(Math.sin), sumOf(Math.cos))) / (2 * Math.PI);
  const grain = size > DAY ? DAY : size / 4;
  return Math.round(mean / grain) * grain;
}

/** Leaves out the weekdays and the times of day that never have a row, where so many rows would have shown them. */
function withClosings(step: Step, times: Float64Array): Step {
  const { size } = step;
  if (step.unit !== 'ms' || DAY % size !== 0 || size < MINUTE) return step;
  const based = { ...step, origin: MONDAY + modulo(step.origin + size / 2, size) - size / 2 };
  const stretches = [...new Set(times.map(indexer(based)))];
  const perDay = DAY / size;
  const different = (length: number) => new Set(stretches.map((stretch) => Math.floor(stretch / length))).size;
  const seen = (part: (stretch: number) => number, enough: boolean) => {
    const found = new Set(stretches.map(part));
    const sure = enough && stretches.length >= 4 * found.size;
    return (stretch: number) => !sure || found.has(part(stretch));
  };
  const days = seen((stretch) => modulo(Math.floor(stretch / perDay), 7), different(7 * perDay) > 2);
  const hours = seen((stretch) => modulo(stretch, perDay), different(perDay) > 3);
  const open = [...Array(7 * perDay).keys()].filter((stretch) => days(stretch) && hours(stretch));
  return open.length < 7 * perDay ? { ...based, open } : step;
}

/** The step of times that keep to one, though some may be missing or a little off. */
function regularStep(spacing: Spacing): Step | undefined {
  const { times, gaps, repeats } = spacing;
  const usual = mostFrequent(gaps);
  const day = mostFrequent(times.map(dayOf));
  if (usual >= 28 * DAY && shareOf(times, (time) => dayOf(time) === day || endsMonth(time, 1)) > 0.95)
    return monthly(spacing, mostFrequent(gaps.map((gap) => Math.round(gap / MONTH) || 1)));
  // Sales that are stamped to the minute keep to whole minutes too, but that is no step of theirs.
  if (repeats > 1.2 && usual < 5 * MINUTE) return undefined;
  const stretches = (size: number) =>
    withClosings({ unit: 'ms', size, origin: phaseOf(times, size), gathers: false }, times);
  const dense = usual === DAY || usual === WEEK || shareOf(gaps, (gap) => gap === usual) > 0.5;
  const nearMonths = usual >= 28 * DAY && shareOf(gaps, (gap) => gap === usual) < 0.9;
  if (dense && !nearMonths && shareOf(gaps, (gap) => gap % usual === 0) > 0.9) return stretches(usual);
  const middle = median(gaps);
  if (shareOf(gaps, (gap) => Math.abs(gap / middle - 1) < 0.3) < 0.7) return undefined;
  if (middle > 25 * DAY) return monthly(spacing, Math.round(middle / MONTH));
  const size = LADDER.find((size) => Math.abs(middle / size - 1) < 0.15);
  return size === undefined ? undefined : stretches(size);
}

function gathering({ unit, size, weekdays }: AskedStep, times: Float64Array): Step {
  if (unit === 'month') return { unit, size, origin: 0, day: 1, gathers: true };
  const step = { unit, size, origin: MONDAY, gathers: true };
  return weekdays ? { ...step, open: [0, 1, 2, 3, 4] } : withClosings(step, times);
}

/** For events at any time: days if there are enough of them, and longer steps while most would be empty. */
function bucketFor({ times }: Spacing): AskedStep {
  const span = times.at(-1)! - times[0]!;
  if (span < 21 * DAY) return { unit: 'ms', size: span < 2 * DAY ? MINUTE : HOUR };
  const choices = ['day', 'week', 'month', 'year'].map((name) => parseStep(name)!);
  return choices.find((choice, i) => {
    const longer = choices[i + 1];
    return !longer || times.length > span / lengthOf(choice) / 2 || span < 12 * lengthOf(longer);
  })!;
}

/** `dated`: whether the times are dates rather than plain numbers. */
export function findStep(spacing: Spacing, dated: boolean, given: string | undefined): Step {
  const { times, gaps } = spacing;
  if (!dated) {
    if (given)
      throw new InputError('"step" needs a time column of dates, and this one holds numbers. Remove that key.');
    const size = mostFrequent(gaps.map((gap) => +gap.toPrecision(9)));
    return { unit: 'number', size, origin: times[0]!, gathers: false };
  }
  const regular = regularStep(spacing);
  const asked = given === undefined ? undefined : parseStep(given)!;
  if (!asked) return regular ?? gathering(bucketFor(spacing), times);
  const same = regular?.unit === asked.unit && regular.size === asked.size;
  if (regular && same && !asked.weekdays) return regular;
  if (regular && lengthOf(asked) < lengthOf(regular)) {
    throw new InputError(
      `"step" is ${quote(given!)}, but the rows come every ${stepName(regular)}, and nothing is known of the times between. Remove that key, or give a longer step.`,
    );
  }
  return gathering(asked, times);
}
