import { quantile } from '../../features/statistics.ts';
import type { Random } from '../../random.ts';
import type { TargetColumn } from './target.ts';
import { rowsByUnit, type Units } from './units.ts';

/** Rows of the table, ascending. */
export interface Fold {
  train: Uint32Array;
  test: Uint32Array;
}

/** By row of the table: its class, or the tenth of the target's range of values that it falls in. */
export function strataOf({ labels, values, rows }: TargetColumn): Uint8Array {
  if (labels.length > 0) return Uint8Array.from(values);
  const sorted = Float64Array.from(rows, (row) => values[row]!).sort();
  const edges = Array.from({ length: 9 }, (_, i) => quantile(sorted, (i + 1) / 10));
  return Uint8Array.from(values, (value) => edges.reduce((below, edge) => below + +(edge < value), 0));
}

/** One fold for each share, which tests on about that share of every stratum. Shares add up to 1. */
export function dealFolds(
  rows: Uint32Array,
  units: Units,
  strata: Uint8Array,
  shares: number[],
  random: Random,
): Fold[] {
  const groups: number[][] = random.shuffle(rowsByUnit(rows, units));
  // Large units go first, so that small ones can even out what they leave.
  groups.sort((a, b) => b.length - a.length);
  const held = shares.map(() => new Uint32Array(256));
  const totals = shares.map(() => 0);
  const foldOf = new Uint8Array(units.length);
  for (const [dealt, group] of groups.entries()) {
    const crowding = shares.map((share, fold) => {
      const empties = totals.filter((total) => total === 0).length;
      if (totals[fold]! > 0 && groups.length - dealt <= empties) return Infinity;
      const alike = group.reduce((sum, row) => sum + held[fold]![strata[row]!]!, 0) / group.length;
      return (alike + 0.5 + totals[fold]! / (4 * rows.length)) / share;
    });
    const fold = crowding.indexOf(Math.min(...crowding));
    totals[fold]! += group.length;
    for (const row of group) {
      foldOf[row] = fold;
      held[fold]![strata[row]!]!++;
    }
  }
  return shares
    .map((_, fold) => ({
      train: rows.filter((row) => foldOf[row] !== fold),
      test: rows.filter((row) => foldOf[row] === fold),
    }))
    .filter(isUsable);
}

/** Cuts the latest `share` of the rows into periods, latest first. Each is tested after training on all before it. */
export function forwardFolds(rows: Uint32Array, units: Units, share: number, periods: number): Fold[] {
  const times = Int32Array.from(rows, (row) => units[row]!).sort();
  const second = times.find((time) => time > times[0]!) ?? Infinity;
  const start = (period: number) =>
    period < 0 ? Infinity : Math.max(second, times[Math.floor(rows.length * (1 - (share * (period + 1)) / periods))]!);
  return Array.from({ length: periods }, (_, period) => {
    const [from, to] = [start(period), start(period - 1)];
    return {
      train: rows.filter((row) => units[row]! < from),
      test: rows.filter((row) => units[row]! >= from && units[row]! < to),
    };
  }).filter(isUsable);
}

const isUsable = ({ train, test }: Fold) => train.length > 0 && test.length > 0;

/** At most `size` of the rows, in their order. */
export function sampleRows(rows: Uint32Array, size: number, random: Random): Uint32Array {
  return rows.length <= size ? rows : random.sample(rows.length, size).map((i) => rows[i]!);
}
