import { type Column, DAY, findColumn, type Table } from '../../../base/table/table.ts';
import { surpriseAt, type Tail } from '../tail.ts';
import { cellWords, numberText, rangeText, shareText, spanText, type Usual } from '../words.ts';
import { numbersIn, type Reader } from './reader.ts';

/** A number or a date that lies far from the others of its column. */
export interface RangeCheck {
  kind: 'range';
  column: string;
  /** Another date column. The check is then of the days since that date. */
  since?: string;
  high: Tail;
  /** Of the negated values. */
  low: Tail;
  /** For amounts with a long tail, which can also be too small by a factor: of -log(value + step). */
  small?: { tail: Tail; step: number };
  /** For dates, as time moves on: a late one counts only from `horizon`, or if it was `far` in training. */
  late?: { horizon: number; far: Float64Array };
  /** Outside these bounds, a number such as 9999 or -999 is likely to stand for "unknown". */
  ordinary?: { low: number; high: number };
  usual: Usual;
}

/** Few values that lie far out would be all nines by chance. */
const SENTINEL = 3;

export const isNines = (value: number) => Math.abs(value) % 100 === 99 && /^-?9{3,}$|^-99$/.test(String(value));

export const isSentinel = (value: number, ordinary: RangeCheck['ordinary']) =>
  ordinary !== undefined && (value < ordinary.low || value > ordinary.high) && isNines(value);

export function daysBetween(from: Column, to: Column): Float64Array {
  const starts = numbersIn(from);
  return numbersIn(to).map((end, row) => Math.round((100 * (end - starts[row]!)) / DAY) / 100);
}

export function readRange(check: RangeCheck, { columns }: Table): Reader {
  const { high, low, small, late, ordinary, usual } = check;
  const column = findColumn(columns, check.column);
  const since = check.since === undefined ? undefined : findColumn(columns, check.since);
  const values = since ? daysBetween(since, column) : numbersIn(column);
  const far = new Set(late?.far);
  return {
    columns: since ? [column.name, since.name] : [column.name],
    surprise(row) {
      const value = values[row]!;
      if (isSentinel(value, ordinary)) return SENTINEL + Math.max(surpriseAt(high, value), surpriseAt(low, -value));
      if (value > usual.high) return late && value < late.horizon && !far.has(value) ? 0 : surpriseAt(high, value);
      if (!(value < usual.low)) return 0;
      const byFactor = small && value >= 0 ? surpriseAt(small.tail, -Math.log(value + small.step)) : 0;
      return Math.max(surpriseAt(low, -value), byFactor);
    },
    reason(row) {
      const value = values[row]!;
      if (!(value > usual.high || value < usual.low)) return undefined;
      const most = `where ${shareText(usual.share)} of rows have`;
      if (!since) return `${cellWords(column, row)}, ${most} ${rangeText(column, usual.low, usual.high)}`;
      const span = spanText(numberText(usual.low), numberText(usual.high));
      return `${column.name} ${numberText(value)} ${value === 1 ? 'day' : 'days'} after ${since.name}, ${most} ${span}`;
    },
  };
}
