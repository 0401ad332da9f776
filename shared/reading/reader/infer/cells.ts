import { columnKey, type Findings } from '../findings.ts';
import type { ColumnOptions } from '../options.ts';
import type { ColumnFormat } from '../values/format.ts';

/** How often each cell text occurs. Counts are scaled, so fractional, when they come from a sample. */
export type Tally = Map<string, number>;

/** What is known of a column before its cells are. */
export interface Given {
  name: string;
  options: ColumnOptions;
  /** Who set `options.type`, unless it was a saved model. */
  typeFrom?: 'recipe' | 'file';
  /** Whether a workbook or JSON stored its numbers as numbers. Nobody typed their spelling, so it shows nothing. */
  stored?: boolean;
  /** Whether the recipe computes with it. Then digits stay numbers and months stay text, as they look in the file. */
  computed?: boolean;
  /** How a saved model read this column in training. */
  trained?: ColumnFormat;
  /** Whether the cells are a sample, which the whole file is yet to bear out. */
  partial?: boolean;
}

export const forcesNumber = ({ options }: Given) => options.type === 'number' || options.units !== undefined;

/** Whether a saved model set the column's type. */
export const isForModel = ({ options, typeFrom }: Given) => options.type !== undefined && typeFrom === undefined;

/** Whether the spelling of its numbers is somebody's choice, and its type is open. */
export const isTyped = (column: Given) => !column.stored && !column.options.type && !forcesNumber(column);

/** One column while its format is worked out. */
export interface Candidate extends Given {
  /** As in the file, spaces and all. */
  raw: Tally;
  /** Tidied, without the recipe's missing values. */
  cells: Tally;
  /** Of `cells`, those that a number or date column would have to read. */
  values: Tally;
  findings: Findings;
}

export function add(tally: Tally, text: string, weight = 1): void {
  tally.set(text, (tally.get(text) ?? 0) + weight);
}

export function total(tally: Tally): number {
  let sum = 0;
  for (const weight of tally.values()) sum += weight;
  return sum;
}

/** The part of the cells that pass a test, from 0 to 1. */
export function share(tally: Tally, test: (text: string) => boolean): number {
  let sum = 0;
  for (const [text, weight] of tally) if (test(text)) sum += weight;
  return sum && sum / total(tally);
}

/** Most frequent first; ties stay in order of appearance. */
export function ranked(tally: Tally): string[] {
  return [...tally].sort((a, b) => b[1] - a[1]).map(([text]) => text);
}

/**
 * How many of a column's cells may be bad before it stops being a column of numbers or dates. In a short table,
 * often kept by hand, more than a handful of words are the author's own values.
 */
export function tolerance(cells: number): number {
  return cells >= 300 ? cells * 0.05 : Math.min(cells >= 50 ? 5 : 3, Math.floor(cells / 4));
}

export function note(column: Candidate, subject: string, choice: string, reason: string, option: string): void {
  const override = columnKey(column.name, option);
  column.findings.decisions.push({ column: column.name, subject, choice, reason, override });
}

export function caution(column: Candidate, code: string, message: string): void {
  column.findings.warnings.push({ code, columns: [column.name], message });
}
