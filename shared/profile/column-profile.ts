import type { ColumnSchema } from '../table/table.ts';

/** A cleaned column as `metrics.json` describes it. Dates give their figures in milliseconds since 1970. */
export interface ColumnProfile extends ColumnSchema {
  missing: number;
  /** Different values; an estimate where `approximate` lists it. */
  distinct: number;
  mean?: number;
  /** Sample standard deviation. */
  std?: number;
  min?: number;
  max?: number;
  /** Whether every value is a whole number. */
  integer?: boolean;
  quantiles?: { p01: number; p25: number; p50: number; p75: number; p99: number };
  /** `counts[i]` values lie from `edges[i]` up to `edges[i + 1]`. */
  histogram?: { edges: number[]; counts: number[] };
  /** The most frequent values of a category, text or boolean column. */
  top?: { value: string; count: number }[];
  /** The fields above that come from a sketch rather than from every value. */
  approximate?: string[];
}

export interface Correlations {
  columns: string[];
  /** Pearson's r over the rows that have both values; null where it is undefined. */
  matrix: (number | null)[][];
}
