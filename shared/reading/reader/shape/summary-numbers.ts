import { quantile, total } from '../../../base/statistics.ts';
import { type DecimalMark, PLAIN_NUMBER, readDigits, splitNumber } from '../values/number.ts';
import { type Kind, kindOf, type Row } from './rows.ts';
import type { Statistic } from './summary-labels.ts';

/** A row's number, with those of its column in the rows that it may sum up. */
interface Figure {
  stated: number;
  /** Half of its last digit, which rounding may have added or taken. */
  slack: number;
  terms: number[];
  rows: number;
  /** Whether the column holds percentages or fractions. */
  rate: boolean;
}

/** One column under each decimal mark that fits, since the column's own is not known yet. */
export type Readings = Figure[];

function read(cell: string, mark: DecimalMark): number | undefined {
  if (mark === '.' && PLAIN_NUMBER.test(cell)) return Number(cell);
  const parts = splitNumber(cell);
  const value = parts && readDigits(parts.digits, mark)?.value;
  return value !== undefined && parts!.negative ? -value : value;
}

export function figuresOf(row: Row, others: readonly Row[], kinds: readonly Kind[]): Readings[] {
  return kinds.flatMap((kind, column) => {
    const cell = row.cells[column]!;
    if (kind !== 'number' || kindOf(cell) !== 'number') return [];
    const cells = others.map((other) => other.cells[column] ?? '');
    const marked = /[.,]/.test(cell) || cells.some((other) => /[.,]/.test(other));
    const readings = (marked ? (['.', ','] as const) : (['.'] as const)).flatMap((mark) => {
      const stated = read(cell, mark);
      if (stated === undefined) return [];
      const terms = cells.map((other) => read(other, mark)).filter((term) => term !== undefined);
      const decimals = cell.split(mark)[1]?.match(/^\d+/)?.[0].length ?? 0;
      const rate = cell.includes('%') || !Number.isInteger(stated) || !terms.every(Number.isInteger);
      return [{ stated, slack: 0.5 / 10 ** decimals + Math.abs(stated) * 1e-9, terms, rows: others.length, rate }];
    });
    const most = Math.max(...readings.map(({ terms }) => terms.length));
    return [readings.filter(({ terms }) => terms.length === most)];
  });
}

const meanOf = (terms: readonly number[]) => total(terms) / terms.length;
const least = (terms: readonly number[]) => terms.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
const most = (terms: readonly number[]) => terms.reduce((a, b) => Math.max(a, b), Number.NEGATIVE_INFINITY);

const quantileOf = (terms: readonly number[], share: number) => quantile(Float64Array.from(terms).sort(), share);

/** Of a sample, and of a population. */
function variances(terms: readonly number[]): number[] {
  const mean = meanOf(terms);
  const squares = total(terms.map((term) => (term - mean) ** 2));
  return [squares / (terms.length - 1), squares / terms.length];
}

function modes(terms: readonly number[]): number[] {
  const counts = new Map<number, number>();
  for (const term of terms) counts.set(term, (counts.get(term) ?? 0) + 1);
  const top = most([...counts.values()]);
  return top > 1 ? [...counts.keys()].filter((term) => counts.get(term) === top) : [];
}

/** The values that each word may stand for. */
const FORMULAS: Record<Statistic, (terms: number[], rows: number) => number[]> = {
  mean: (terms, rows) => [meanOf(terms), total(terms) / rows],
  median: (terms) => [quantileOf(terms, 0.5)],
  min: (terms) => [least(terms)],
  max: (terms) => [most(terms)],
  count: (terms, rows) => [terms.length, rows],
  deviation: (terms) => variances(terms).map(Math.sqrt),
  variance: variances,
  error: (terms) => variances(terms).map((variance) => Math.sqrt(variance / terms.length)),
  range: (terms) => [most(terms) - least(terms)],
  mode: modes,
  lowerQuartile: (terms) => [quantileOf(terms, 0.25)],
  upperQuartile: (terms) => [quantileOf(terms, 0.75)],
};

/** If the figure is this statistic of its column: the chance that a cell of data would pass for it too. */
export function passesFor(statistic: Statistic, readings: Readings): number | undefined {
  for (const { stated, slack, terms, rows, rate } of readings) {
    if (terms.length < 2) continue;
    // An average may have been taken before its terms were rounded.
    const rounded = rate && (statistic === 'mean' || statistic === 'deviation');
    const reach = slack * (rounded ? 2 : 1);
    const near = (value: number) => Math.abs(value - stated) <= reach;
    if (!FORMULAS[statistic](terms, rows).some(near)) continue;
    if (!Number.isInteger(stated) && terms.every(Number.isInteger)) return 0;
    const alike = terms.filter(near).length;
    const spread = Math.min(0.5, (6 * reach) / (most(terms) - least(terms)));
    return alike > 0 ? (alike + 1) / (terms.length + 1) : spread;
  }
  return undefined;
}

/** Whether the figure is the sum of `fewest` or more terms, which may each have been rounded. */
export function isSum(readings: Readings, fewest: number): boolean {
  return readings.some(({ stated, slack, terms }) => {
    const counted = terms.filter((term) => term !== 0);
    const rounding = Math.min(slack * (1 + Math.sqrt(counted.length)), Math.abs(stated) * 0.02);
    const off = Math.abs(total(counted) - stated);
    return counted.length >= fewest && off <= Math.max(Math.abs(stated) * 1e-3, counted.length > 2 ? rounding : 0);
  });
}

/** Whether the figure lies among its column's values, as a rate or a weighted average does. */
export const isAmong = (readings: Readings) =>
  readings.some(({ stated, terms }) => stated >= least(terms) && stated <= most(terms));

export const isRate = (readings: Readings) => readings.some(({ rate }) => rate) && isAmong(readings);

/** Whether the figure towers over its column, as the total of more rows than these would. */
export const towers = (readings: Readings) =>
  readings.some(
    ({ stated, terms }) =>
      terms.length >= 5 &&
      stated > 2 * most(terms) &&
      stated > 0.8 * total(terms) &&
      least(terms) >= 0 &&
      most(terms) > 0,
  );
