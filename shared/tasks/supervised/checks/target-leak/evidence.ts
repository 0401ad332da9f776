import { deriveSeed, Random } from '../../../../base/random.ts';
import { correlation, extent, moments, quantile, ranks } from '../../../../base/statistics.ts';
import { type Column, type ColumnType, isStringColumn, takeColumn } from '../../../../base/table/table.ts';
import { quote } from '../../../../base/text.ts';
import { sampleRows } from '../../splitting/folds.ts';
import type { TargetColumn } from '../../training/target.ts';

export interface Leak {
  columns: string[];
  /** What was seen, worded to follow the columns' names. */
  seen: string;
  /** Set when the column is the target under other names or in other units. */
  recoding?: boolean;
  /** Set when an honest column could look the same, so that only the user can tell. */
  suspected?: true;
  /** Set when the column was not offered to the model. */
  unused?: true;
}

/** What a test of one column saw, if anything. */
export type Finding = Omit<Leak, 'columns'> | undefined;

/** Which rows have equal values. */
export interface Grouping {
  /** From 0 up, and -1 for missing. */
  codes: Int32Array;
  levels: number;
}

export interface Suspect extends Grouping {
  name: string;
  type: ColumnType;
  /** For numbers, booleans and dates. */
  numbers?: Float64Array;
  /** For categories and text: the value of each code. */
  texts?: string[];
}

/** The classes, or for a quantity that is often 0, whether it is. */
export interface Outcomes extends Grouping {
  /** Worded to follow "the target is". */
  names: string[];
}

/** A sample of the rows, in the file's order. */
export interface Evidence {
  rows: number;
  /** Each row's place among those that the sample was drawn from. */
  places: Float64Array;
  suspects: Suspect[];
  /** The target's name. */
  name: string;
  target: Grouping;
  /** Class indexes, when classifying. */
  classes?: Float64Array;
  /** The target's values, when they are numbers of more than two kinds. */
  quantities?: Float64Array;
  /** The ranks of `quantities`. */
  order?: Float64Array;
  /** When classifying: the class of each of the target's codes. */
  labels?: string[];
  outcomes?: Outcomes;
}

const SAMPLE_ROWS = 3000;
/** Rare classes are topped up to this many rows, so that a column that marks them can be seen. */
const ROWS_PER_CLASS = 50;

export function gatherEvidence(
  columns: Column[],
  { name, labels, values, numeric }: TargetColumn,
  rows: Uint32Array,
  seed: number,
): Evidence {
  const random = new Random(deriveSeed(seed, 'target-leak'));
  const byClass = labels.map((): number[] => []);
  if (labels.length > 0) for (let i = 0; i < rows.length; i++) byClass[values[rows[i]!]!]!.push(rows[i]!);
  const topUps = byClass.flatMap((own) => [
    ...sampleRows(Uint32Array.from(own), Math.min(ROWS_PER_CLASS, SAMPLE_ROWS / labels.length), random),
  ]);
  const sample = Uint32Array.from(new Set([...sampleRows(rows, SAMPLE_ROWS, random), ...topUps])).sort();

  const y = Float64Array.from(sample, (row) => values[row]!);
  const { distinct, ...target } = groupingOf(y);
  const quantities = labels.length === 0 ? y : numeric ? y.map((label) => Number(labels[label])) : undefined;
  const suspects = columns.map((whole): Suspect => {
    const column = takeColumn(whole, sample);
    const { name, type } = column;
    if (!isStringColumn(column)) {
      const { codes, levels } = groupingOf(column.values);
      return { name, type, codes, levels, numbers: column.values };
    }
    const { distinct, ...grouping } = groupingOf(Float64Array.from(column.codes, (code) => (code < 0 ? NaN : code)));
    return { name, type, ...grouping, texts: distinct.map((code) => column.levels[code]!) };
  });
  const classNames = labels.length > 0 ? distinct.map((label) => labels[label]!) : undefined;
  return {
    rows: sample.length,
    places: placesAmong(rows, sample),
    name,
    labels: classNames,
    outcomes:
      classNames || target.levels === 2
        ? { ...target, names: (classNames ?? distinct.map(String)).map((label) => quote(label)) }
        : zeroOrNot(y),
    suspects: suspects.filter(({ levels, codes }) => levels + +codes.includes(-1) > 1),
    target,
    ...((labels.length > 0 || target.levels === 2) && {
      classes: labels.length > 0 ? y : Float64Array.from(target.codes),
    }),
    ...(quantities && target.levels > 2 && { quantities, order: ranks(quantities) }),
  };
}

function groupingOf(values: Float64Array): Grouping & { distinct: number[] } {
  const used = new Map<number, number>();
  const codes = new Int32Array(values.length).fill(-1);
  for (let row = 0; row < values.length; row++) {
    const value = values[row]!;
    // Most cells of a wide table are the 0 of a flag, like the one before.
    if (row > 0 && value === values[row - 1]) codes[row] = codes[row - 1]!;
    else if (!Number.isNaN(value)) codes[row] = used.get(value) ?? used.set(value, used.size).size - 1;
  }
  return { codes, levels: used.size, distinct: [...used.keys()] };
}

/** Both lists ascend. */
function placesAmong(rows: Uint32Array, sample: Uint32Array): Float64Array {
  let place = 0;
  return Float64Array.from(sample, (row) => {
    while (rows[place]! < row) place++;
    return place;
  });
}

function zeroOrNot(y: Float64Array): Outcomes | undefined {
  const codes = Int32Array.from(y, (value) => +(value !== 0));
  const outcomes = { codes, levels: 2, names: ['0', 'not 0'] };
  const [zeros, others] = groupSizes(outcomes);
  return zeros! >= y.length / 5 && others! > 0 ? outcomes : undefined;
}

export function groupSizes({ codes, levels }: Grouping): number[] {
  const sizes = new Array<number>(levels).fill(0);
  for (let row = 0; row < codes.length; row++) if (codes[row]! >= 0) sizes[codes[row]!]!++;
  return sizes;
}

/** The log of the number of ways to deal rows into groups of these sizes: how unlikely a match by chance is. */
export function surprise(sizes: number[]): number {
  const total = sizes.reduce((sum, size) => sum + size, 0);
  return sizes.reduce((sum, size) => (size > 0 ? sum + size * Math.log(total / size) : sum), 0);
}

/** The rows in which every array has a finite value. */
export function completeRows(arrays: Float64Array[]): Float64Array[] {
  const keep = new Uint8Array(arrays[0]!.length).fill(1);
  for (const values of arrays)
    for (let row = 0; row < keep.length; row++) if (!Number.isFinite(values[row])) keep[row] = 0;
  return keep.includes(0) ? arrays.map((values) => values.filter((_, row) => keep[row])) : arrays;
}

export type NumericSuspect = Suspect & { numbers: Float64Array };

/** The numeric columns that are likeliest to be part of a formula: those with many values, then the most correlated. */
export function likeliestNumbers(suspects: Suspect[], y: Float64Array, limit: number): NumericSuspect[] {
  const numeric = suspects.filter((suspect): suspect is NumericSuspect => {
    if (!suspect.numbers) return false;
    const { min, max } = extent(suspect.numbers);
    return max > min;
  });
  if (numeric.length <= limit) return numeric;
  const promise = ({ numbers, levels }: NumericSuspect) => {
    const [a, b] = completeRows([numbers, y]);
    return +(levels > 2) + Math.abs(correlation(a!, b!));
  };
  return numeric
    .map((suspect) => ({ suspect, promise: promise(suspect) }))
    .sort((a, b) => b.promise - a.promise)
    .slice(0, limit)
    .map(({ suspect }) => suspect);
}

/** The standard deviation, but not inflated by a few huge values, which would make any rough fit look exact. */
export function spreadOf(values: Float64Array): number {
  const sorted = values.toSorted();
  return Math.min(moments(values).std, 2 * (quantile(sorted, 0.75) - quantile(sorted, 0.25)) || Infinity);
}
