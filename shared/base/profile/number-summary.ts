import { type ColumnSchema, DAY } from '../table/table.ts';
import { bucketRanks } from './bucket-ranks.ts';
import type { ColumnFigures } from './column-profile.ts';
import { type DistinctSketch, estimateDistinct, mergeDistinct, sketchNumbers } from './distinct-sketch.ts';
import { openFinite } from './finite-values.ts';
import { histogramOf } from './histogram.ts';
import { type Moments, mergeMoments, momentsInKernel, momentsOf } from './moments.ts';
import {
  MERGED_GAP,
  mergeRanks,
  quantile,
  type RankSketch,
  ranksOfTally,
  thinRanks,
  widestGap,
} from './rank-sketch.ts';
import { mostFrequent } from './string-summary.ts';
import { tally } from './tally.ts';

/** A number, boolean or date column. Infinities count as missing. */
export interface NumberSummary {
  kind: 'numbers';
  moments: Moments;
  integer: boolean;
  ranks: RankSketch;
  /** Absent while `ranks` is exact. */
  distinct?: DistinctSketch;
}

export function summariseNumbers(column: Float64Array, exactLimit: number): NumberSummary {
  const finite = openFinite(column, exactLimit);
  const few = tally(finite);
  if (few) {
    const { values, counts } = few;
    const integer = values.every(Number.isInteger);
    return { kind: 'numbers', moments: momentsOf(values, counts), integer, ranks: ranksOfTally(values, counts) };
  }
  const { run, values, out } = finite;
  return {
    kind: 'numbers',
    moments: momentsInKernel(run, values, out),
    integer: run.allWhole(values.byteOffset, values.length) === 1,
    distinct: sketchNumbers(finite),
    ranks: bucketRanks(finite),
  };
}

export function mergeNumbers(a: NumberSummary, b: NumberSummary, exactLimit: number): NumberSummary {
  const ranks = mergeRanks(a.ranks, b.ranks);
  const merged = { ...a, moments: mergeMoments(a.moments, b.moments), integer: a.integer && b.integer, ranks };
  if (!a.distinct && !b.distinct && ranks.values.length <= exactLimit) return merged;
  const distinctOf = (part: NumberSummary) => part.distinct ?? sketchNumbers(openFinite(part.ranks.values));
  return { ...merged, ranks: thinRanks(ranks, MERGED_GAP), distinct: mergeDistinct(distinctOf(a), distinctOf(b)) };
}

export function describeNumbers(summary: NumberSummary, { type, labels, time }: ColumnSchema): ColumnFigures {
  const { moments, integer, ranks, distinct } = summary;
  const { count } = moments;
  if (count === 0) return { distinct: 0 };
  const [min, max] = [ranks.values[0]!, ranks.values.at(-1)!];
  const mean = moments.origin + moments.offset;
  const std = Math.sqrt(moments.squares / (count - 1));
  const figures = {
    distinct: distinct ? Math.min(count, estimateDistinct(distinct)) : ranks.values.length,
    // One value has no spread, and JSON has no infinity.
    ...(Number.isFinite(mean) && { mean }),
    ...(Number.isFinite(std) && { std }),
    min,
    max,
    integer,
  };
  if (type === 'boolean') {
    const names = Array.from(ranks.values, (value) => (labels ?? ['false', 'true'])[value]!);
    return { ...figures, top: mostFrequent(names, (i) => ranks.upTo[i]! - ranks.below[i]!) };
  }
  const at = (share: number) => quantile(ranks, share);
  const inDays = type === 'date' && (!time || max - min > 20 * DAY);
  return {
    ...figures,
    quantiles: { p01: at(0.01), p25: at(0.25), p50: at(0.5), p75: at(0.75), p99: at(0.99) },
    histogram: histogramOf(ranks, inDays ? DAY : Number(integer)),
    ...(distinct && {
      approximate: ['distinct', 'quantiles', 'histogram'],
      rank_error: Math.ceil(widestGap(ranks) / 2) / count,
    }),
  };
}
