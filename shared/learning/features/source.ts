import { InputError } from '../../base/errors.ts';
import type { Feature } from '../../base/statistics.ts';
import { knownFlags } from '../../base/table/sparse.ts';
import { type Column, cellText, DAY, isStringColumn } from '../../base/table/table.ts';
import { quote } from '../../base/text.ts';
import { outputsOf, type TextModel, type Texts } from '../text/model.ts';
import type { DATE_PARTS } from './spec.ts';

export type DatePart = (typeof DATE_PARTS)[number];

/** How one feature is read from its column. Plain data, so null stands for a missing number. */
export type Source =
  | { kind: 'value' }
  | { kind: 'missing' }
  | { kind: 'level'; level: string; orMissing: boolean }
  | { kind: 'lookup'; levels: string[]; values: number[]; missing: number | null; unseen: number | null }
  | { kind: 'date'; part: DatePart; equals?: number }
  | { kind: 'text'; model: TextModel; output: number }
  | { kind: 'length'; least: number; most: number };

/** The result may be the column's own array, so it must not be changed. */
export function readSource(source: Source, column: Column): Feature {
  switch (source.kind) {
    case 'value':
      return knownFlags(column) ?? narrow(numbersOf(column));
    case 'missing':
      return isStringColumn(column) ? levelFlags(column.codes, -1, true) : gapFlags(column.values);
    case 'level': {
      const { codes, levels } = asLevels(column);
      return levelFlags(codes, levels.indexOf(source.level), source.orMissing);
    }
    case 'lookup': {
      const { codes, levels } = asLevels(column);
      const known = new Map(source.levels.map((level, i) => [level, source.values[i]!]));
      const byCode = Float64Array.from(
        [source.missing, ...levels.map((level) => known.get(level) ?? source.unseen)],
        (value) => value ?? NaN,
      );
      const values = new Float64Array(codes.length);
      for (let row = 0; row < values.length; row++) values[row] = byCode[codes[row]! + 1]!;
      return values;
    }
    case 'date': {
      const parts = numbersOf(column).map(READ_DATE[source.part]);
      return source.equals === undefined ? parts : indicator(parts.length, (row) => parts[row] === source.equals);
    }
    case 'text':
      return outputsOf(source.model, asLevels(column))[source.output]!;
    case 'length': {
      const { codes, levels } = asLevels(column);
      const held = (length = NaN) => Math.min(Math.max(length, source.least), source.most);
      return new Float64Array(codes).map((code) => Math.log1p(held(levels[code]?.length)));
    }
  }
}

const wrap = (value: number, period: number) => ((Math.floor(value) % period) + period) % period;

const READ_DATE: Record<DatePart, (time: number) => number> = {
  time: (time) => time / DAY,
  year: (time) => new Date(time).getUTCFullYear(),
  month: (time) => new Date(time).getUTCMonth() + 1,
  day: (time) => new Date(time).getUTCDate(),
  // Monday is 1, and 1970 began on a Thursday.
  weekday: (time) => wrap(time / DAY + 3, 7) + 1,
  hour: (time) => wrap(time / (DAY / 24), 24),
};

/** Any column as categories, spelled as Stockpot writes its cells. */
export function asLevels(column: Column): Texts {
  if (isStringColumn(column)) return column;
  const seen = new Map<number, number>();
  const levels: string[] = [];
  const codes = new Int32Array(column.values.length).fill(-1);
  const { values } = column;
  for (let row = 0; row < values.length; row++) {
    const value = values[row]!;
    if (Number.isNaN(value)) continue;
    codes[row] = seen.get(value) ?? seen.set(value, levels.push(cellText(column, row)) - 1).get(value)!;
  }
  return { codes, levels };
}

function levelFlags(codes: Int32Array, code: number, orMissing: boolean): Uint8Array {
  const flags = new Uint8Array(codes.length);
  if (code >= 0) for (let row = 0; row < codes.length; row++) flags[row] = +(codes[row] === code);
  if (orMissing) for (let row = 0; row < codes.length; row++) if (codes[row]! < 0) flags[row] = 1;
  return flags;
}

function gapFlags(values: Float64Array): Uint8Array {
  const flags = new Uint8Array(values.length);
  for (let row = 0; row < values.length; row++) if (Number.isNaN(values[row])) flags[row] = 1;
  return flags;
}

function numbersOf(column: Column): Float64Array {
  if (!isStringColumn(column)) return column.values;
  const row = column.codes.findIndex((code) => code >= 0);
  if (row < 0) return new Float64Array(column.codes.length).fill(NaN);
  throw new InputError(
    `${quote(column.name)} held numbers or dates in training, but here it holds text such as ${quote(cellText(column, row))}. Correct those cells.`,
  );
}

function indicator(rows: number, test: (row: number) => boolean): Uint8Array {
  const flags = new Uint8Array(rows);
  for (let row = 0; row < rows; row++) flags[row] = +test(row);
  return flags;
}

/** Bytes if every value is 0 or 1, which lets learners treat the feature as sparse. */
export function narrow(values: Feature): Feature {
  if (values instanceof Uint8Array || (values[0] !== 0 && values[0] !== 1)) return values;
  const flags = new Uint8Array(values.length);
  for (let row = 0; row < values.length; row++) {
    if (values[row] === 1) flags[row] = 1;
    else if (values[row] !== 0) return values;
  }
  return flags;
}

export function positionIn(levels: string[], fill?: string) {
  const missing = fill !== undefined && levels.includes(fill) ? levels.indexOf(fill) : null;
  return { kind: 'lookup' as const, levels, values: [...levels.keys()], missing, unseen: null };
}
