import { median, presentValues, quantile } from '../../../base/statistics.ts';
import { DAY, type NumericColumn } from '../../../base/table/table.ts';
import { daysBetween, isNines, isSentinel, type RangeCheck } from '../readers/range.ts';
import type { Tail } from '../tail.ts';
import { type Usual, widened } from '../words.ts';
import { fitTail } from './tail.ts';

/** What the detectors know of a column of numbers or dates. */
export interface Survey {
  sorted: Float64Array;
  /** Without the values beyond a gap at either end. */
  kept: Float64Array;
  /** The power of ten that the values are rounded to. */
  step: number;
  /** The least scale that its tails may have. */
  floor: number;
  ordinary: RangeCheck['ordinary'];
  high: Tail;
  low: Tail;
}

/** A date that is later than training by less than this, or than training's own span, is only new. */
const FUTURE = 3653 * DAY;
const MOST_FAR_DATES = 2000;
const MOST_DATE_COLUMNS = 5;
/** A sentinel in a larger share of rows is the table's way of saying something. */
const MOST_SENTINELS = 0.05;

function stepOf(sorted: Float64Array): number {
  const stride = Math.ceil(sorted.length / 500);
  const some = sorted.filter((_, i) => i % stride === 0);
  const finest = Math.min(0, Math.floor(Math.log10(Math.abs(quantile(sorted, 0.75)) || 1)) - 6);
  let power = 0;
  const isWhole = (value: number) =>
    Math.abs(value / 10 ** power - Math.round(value / 10 ** power)) < 1e-6 &&
    (value === 0 || Math.abs(value) > 10 ** power / 2);
  while (power > finest && !some.every(isWhole)) power--;
  return Number(`1e${power}`);
}

/** The gap between neighbouring values, or in a column that is mostly constant, how far its other values lie. */
function floorOf(sorted: Float64Array, step: number): number {
  const middle = sorted[sorted.length >> 1]!;
  const others = sorted.filter((value) => value !== middle);
  if (others.length > Math.max(2, 0.1 * sorted.length)) {
    const gaps = sorted.map((value, i) => value - sorted[i - 1]!).filter((gap) => gap > 0);
    return gaps.sort()[(gaps.length - 1) >> 2]! / 2;
  }
  const apart = others.map((value) => Math.abs(value - middle)).sort();
  const typical = apart[(apart.length - 1) >> 1] ?? Math.max(step, Math.abs(middle) / 10);
  if (middle !== 0) return Math.min(typical, Math.max(step, Math.abs(middle)));
  return apart.length > 1 ? typical : Math.max(Math.min(typical, 1), (30 * typical) / sorted.length);
}

/** Nines are a sentinel where they lie well outside these bounds. Not so among prices such as 499 and 799. */
function sentinelBounds(sorted: Float64Array): Survey['ordinary'] {
  const others = sorted.filter((value) => !isNines(value));
  const endInNine = others.filter((value) => Math.abs(value % 10) === 9).length;
  if (others.length < (1 - MOST_SENTINELS) * sorted.length || endInNine > others.length / 3) return undefined;
  const margin = (others.at(-1)! - others[0]!) / 5;
  return { low: others[0]! - (others[0]! >= 0 ? 0 : margin), high: others.at(-1)! + margin };
}

/** Undefined if the column is empty. */
export function surveyOf({ type, values }: Pick<NumericColumn, 'type' | 'values'>): Survey | undefined {
  const sorted = presentValues(values).sort();
  if (sorted.length === 0) return undefined;
  const ordinary = type === 'number' ? sentinelBounds(sorted) : undefined;
  const isReal = (value: number) => !isSentinel(value, ordinary);
  const real = sorted.every(isReal) ? sorted : sorted.filter(isReal);
  const step = stepOf(real);
  const floor =
    type === 'date' ? Math.max(7 * DAY, (quantile(real, 0.9) - quantile(real, 0.1)) / 20) : floorOf(real, step);
  const high = fitTail(real, floor);
  const low = fitTail(real.map((value) => -value).reverse(), floor);
  const kept = real.subarray(real.length - low.kept, high.kept);
  return { sorted, kept, step, floor, ordinary, high: high.tail, low: low.tail };
}

/** The range of all but the outer hundredths of `kept`, and the share of `sorted` in it. */
export function usualOf(sorted: Float64Array, kept: Float64Array, round = widened): Usual {
  const outer = Math.floor(0.01 * kept.length);
  const ends = [kept[outer]!, kept[kept.length - 1 - outer]!] as const;
  const [low, high] = round(...ends);
  return { low, high, share: sorted.filter((value) => value >= low && value <= high).length / sorted.length };
}

const wholeDays = (low: number, high: number): [number, number] =>
  high - low < 10 * DAY ? [low, high] : [Math.floor(low / DAY) * DAY, Math.ceil(high / DAY) * DAY];

function smallTail({ sorted, step }: Survey): RangeCheck['small'] {
  const [low, middle, high] = [quantile(sorted, 0.02), median(sorted), quantile(sorted, 0.98)];
  if (!(low > 0 && high - middle > 1.5 * (middle - low))) return undefined;
  const logs = sorted.filter((value) => value >= 0).map((value) => -Math.log(value + step));
  return { tail: fitTail(logs.reverse(), 0.15).tail, step };
}

export function rangeCheck({ name, type }: Pick<NumericColumn, 'name' | 'type'>, survey: Survey): RangeCheck {
  const { sorted, kept, high, low } = survey;
  const check = {
    kind: 'range',
    column: name,
    high,
    low,
    usual: usualOf(sorted, kept, type === 'date' ? wholeDays : widened),
  } as const;
  if (type !== 'date') return { ...check, small: smallTail(survey), ordinary: survey.ordinary };
  const last = kept.at(-1)!;
  const far = Float64Array.from(new Set(sorted.filter((value) => value > last))).slice(0, MOST_FAR_DATES);
  return { ...check, late: { horizon: last + Math.max(FUTURE, last - kept[0]!), far } };
}

/** For dates that follow each other closely, as shipping follows an order: checks of the days between them. */
export function delayChecks(dates: NumericColumn[], surveys: Map<string, Survey>): RangeCheck[] {
  const width = ({ sorted }: Survey) => quantile(sorted, 0.9) - quantile(sorted, 0.1);
  return dates.slice(0, MOST_DATE_COLUMNS).flatMap((to, i) =>
    dates.slice(0, i).flatMap((from) => {
      const survey = surveyOf({ type: 'number', values: daysBetween(from, to) });
      if (!survey || width(survey) * DAY >= width(surveys.get(to.name)!) / 2) return [];
      const check = rangeCheck({ name: to.name, type: 'number' }, survey);
      return [{ ...check, small: undefined, since: from.name }];
    }),
  );
}
