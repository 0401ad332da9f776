import { type Moments, mergeMoments, momentsOf, NO_MOMENTS } from '../../base/profile/moments.ts';
import { mergePairs, type PairSummary, summarisePairs } from '../../base/profile/pair-summary.ts';
import { deriveSeed, Random } from '../../base/random.ts';
import { type Column, findColumn, type NumericColumn, type Table } from '../../base/table/table.ts';
import { groupKeys } from './grouping.ts';
import type { Chart } from './plan.ts';

/** A chart's data from some shards. Means and correlations count every row; other charts keep a sample. */
export interface Gathered {
  /** The sampled rows' values, one list for each of the chart's columns. */
  values: number[][];
  /** The sampled rows' group keys. All are 0 where there is no grouping. */
  keys: number[];
  moments: Map<number, Moments>;
  pairs: PairSummary[];
}

export type ChartData = Chart & Gathered;

export interface Shard {
  /** It has at least the `chartColumns`. */
  table: Table;
  /** Each analysis's scored columns. */
  scores: ReadonlyMap<string, Column[]>;
  /** The number of its first row among the table's `total`. */
  first: number;
  total: number;
  seed: number;
}

const SAMPLE_ROWS = 20_000;
/** For all charts together. */
const SAMPLE_VALUES = 3_000_000;

/** One row from each of `size` equal stretches of the table, so that the cost does not grow with `total`. */
export function sampleRows(total: number, size: number, seed: number): number[] {
  const random = new Random(deriveSeed(seed, 'charts'));
  const stretches = Math.min(size, total);
  const start = (stretch: number) => Math.floor((stretch * total) / stretches);
  return Array.from({ length: stretches }, (_, i) => start(i) + random.int(start(i + 1) - start(i)));
}

/** The columns that the charts draw, once for each chart that does. */
export const chartColumns = (charts: readonly Chart[]) =>
  charts
    .flatMap(({ columns, grouping }) => (grouping && 'column' in grouping ? [...columns, grouping.column] : columns))
    .map(({ name }) => name);

export function gatherCharts(charts: readonly Chart[], shard: Shard): Gathered[] {
  if (charts.length === 0) return [];
  const { table } = shard;
  const size = Math.min(SAMPLE_ROWS, Math.floor(SAMPLE_VALUES / (chartColumns(charts).length + charts.length)));
  const rows = sampleRows(shard.total, size, shard.seed)
    .map((row) => row - shard.first)
    .filter((row) => row >= 0 && row < table.rows);
  const pick = (values: Float64Array) => rows.map((row) => values[row]!);

  return charts.map(({ spec, columns, grouping, failed }) => {
    const nothing: Gathered = { values: [], keys: [], moments: new Map(), pairs: [] };
    if (failed) return nothing;
    const values = columns.map(({ name }) => (findColumn(table.columns, name) as NumericColumn).values);
    if (spec.chart === 'heatmap') return { ...nothing, pairs: summarisePairs(values, table.rows) };
    if (!grouping) return { ...nothing, values: values.map(pick), keys: rows.map(() => 0) };
    const source =
      'column' in grouping ? findColumn(table.columns, grouping.column.name) : shard.scores.get(grouping.analysis)![0]!;
    const keys = groupKeys(grouping, source);
    if (spec.chart === 'means') return { ...nothing, moments: momentsByKey(values[0]!, keys) };
    return { ...nothing, values: values.map(pick), keys: pick(keys) };
  });
}

function momentsByKey(values: Float64Array, keys: Float64Array): Map<number, Moments> {
  const groups = new Map<number, number[]>();
  for (let row = 0; row < values.length; row++) {
    const key = keys[row]!;
    if (Number.isNaN(key) || Number.isNaN(values[row])) continue;
    const own = groups.get(key);
    if (own) own.push(values[row]!);
    else groups.set(key, [values[row]!]);
  }
  return new Map([...groups].map(([key, own]) => [key, momentsOf(new Float64Array(own))]));
}

/** Adds the next shard's parts to `totals`, which starts empty. */
export function addGathered(totals: Gathered[], parts: readonly Gathered[]): void {
  parts.forEach((part, index) => {
    const total = totals[index];
    if (!total) {
      totals[index] = part;
      return;
    }
    total.keys.push(...part.keys);
    for (const [column, values] of part.values.entries()) total.values[column]!.push(...values);
    for (const [key, moments] of part.moments)
      total.moments.set(key, mergeMoments(total.moments.get(key) ?? NO_MOMENTS, moments));
    total.pairs = total.pairs.map((pair, i) => mergePairs(pair, part.pairs[i]!));
  });
}
