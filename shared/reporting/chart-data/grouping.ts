import type { ColumnProfile } from '../../base/profile/column-profile.ts';
import { type Column, DAY, isStringColumn } from '../../base/table/table.ts';

/**
 * How rows fall into groups. It is fixed from the whole table's profile, so every shard gives a row the same numeric
 * key, and there are never many keys. NaN is no group.
 */
export type Grouping =
  /** The key is the cluster. */
  | { kind: 'clusters'; analysis: string }
  /** The key is the value itself. */
  | { kind: 'values'; column: ColumnProfile }
  /** The key indexes `levels`, and one past them stands for all the rarer ones. */
  | { kind: 'levels'; column: ColumnProfile; levels: string[] }
  /** The key is the number of `edges` at or below the value. */
  | { kind: 'ranges'; column: ColumnProfile; edges: number[] };

const FEW_VALUES = 20;
const DEFAULT_BINS = 8;
/** The profile keeps at least this much of a frequent value. */
const LEVEL_LENGTH = 199;

export function groupingOf(column: ColumnProfile, bins?: number): Grouping {
  if (column.type === 'category' || column.type === 'text') {
    const levels = [...new Set((column.top ?? []).map(({ value }) => value.slice(0, LEVEL_LENGTH)))];
    return { kind: 'levels', column, levels: levels.sort(new Intl.Collator('en', { numeric: true }).compare) };
  }
  if (column.distinct <= (bins ?? FEW_VALUES)) return { kind: 'values', column };
  return { kind: 'ranges', column, edges: edgesOf(column, bins ?? DEFAULT_BINS) };
}

/** Equal steps between round numbers. The outer ranges are open, so a few far values do not stretch the rest. */
function edgesOf({ min = 0, max = 0, quantiles, integer, type }: ColumnProfile, bins: number): number[] {
  const { p01 = min, p99 = max } = quantiles ?? {};
  const [low, high] = p99 > p01 && max - min > 1.5 * (p99 - p01) ? [p01, p99] : [min, max];
  const step = high / bins - low / bins;
  const round = 10 ** Math.floor(Math.log10(step / 3));
  const unit = type === 'date' && step >= DAY ? DAY : Math.max(round, integer ? 1 : 0);
  const edges = Array.from({ length: bins - 1 }, (_, i) => Math.round((low + (i + 1) * step) / unit) * unit);
  return [...new Set(edges.map((edge) => Number(edge.toPrecision(15))))];
}

/** Each row's key. For clusters, `column` holds the scored clusters. */
export function groupKeys(grouping: Grouping, column: Column): Float64Array {
  if (isStringColumn(column)) {
    const levels = grouping.kind === 'levels' ? grouping.levels : [];
    const known = new Map(levels.map((level, key) => [level, key]));
    const keyOf = column.levels.map((level) => known.get(level.slice(0, LEVEL_LENGTH)) ?? levels.length);
    const { codes } = column;
    const keys = new Float64Array(codes.length);
    for (let row = 0; row < codes.length; row++) keys[row] = codes[row]! < 0 ? Number.NaN : keyOf[codes[row]!]!;
    return keys;
  }
  const { values } = column;
  if (grouping.kind !== 'ranges') return values;
  const { edges } = grouping;
  const keys = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) {
    const value = values[row]!;
    let key = 0;
    while (key < edges.length && edges[key]! <= value) key++;
    keys[row] = Number.isNaN(value) ? value : key;
  }
  return keys;
}
