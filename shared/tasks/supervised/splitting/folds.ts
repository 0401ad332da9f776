import type { Random } from '../../../base/random.ts';
import { pickValues, selectAt } from '../../../base/statistics.ts';
import type { TargetColumn } from '../training/target.ts';
import { countUp, keepRows, listUnits, rowsBefore, type Units } from './units.ts';

/** Rows of the table, ascending. */
export interface Fold {
  train: Uint32Array;
  test: Uint32Array;
}

/** By row of the table: its class, or the tenth of the target's range of values that it falls in. */
export function strataOf({ labels, values, rows }: TargetColumn): Uint8Array {
  if (labels.length > 0) return new Uint8Array(values);
  const edges = tenths(pickValues(values, rows));
  const strata = new Uint8Array(values.length);
  for (let row = 0; row < values.length; row++) {
    let stratum = 0;
    for (let i = 0; i < edges.length; i++) stratum += +(edges[i]! < values[row]!);
    strata[row] = stratum;
  }
  return strata;
}

/** The largest value of each tenth but the last. It rearranges `values`. */
function tenths(values: Float64Array): Float64Array {
  const edges = new Float64Array(9);
  for (let i = 0, from = 0; i < edges.length; i++) {
    const place = Math.floor(((i + 1) / 10) * (values.length - 1));
    edges[i] = selectAt(values.subarray(from), place - from);
    from = place;
  }
  return edges;
}

/** One fold for each share, which tests on about that share of every stratum. Shares add up to 1. */
export function dealFolds(
  rows: Uint32Array,
  units: Units,
  strata: Uint8Array,
  shares: number[],
  random: Random,
): Fold[] {
  const { starts, members } = listUnits(rows, units);
  const sizeOf = (unit: number) => starts[unit + 1]! - starts[unit]!;
  const order = random.shuffle(countUp(new Uint32Array(starts.length - 1)));
  // Large units go first, so that small ones can even out what they leave.
  if (order.length < rows.length) largestFirst(order, sizeOf);
  // Read in a pass of their own, where the processor need not wait for one before it fetches the next.
  const sizes = new Uint32Array(order.length);
  const dealing = new Uint32Array(rows.length);
  const kinds = new Uint8Array(rows.length);
  for (let dealt = 0, to = 0; dealt < order.length; dealt++) {
    sizes[dealt] = sizeOf(order[dealt]!);
    for (let at = starts[order[dealt]!]!, end = at + sizes[dealt]!; at < end; at++) dealing[to++] = at;
  }
  for (let at = 0; at < rows.length; at++) dealing[at] = members[dealing[at]!]!;
  for (let at = 0; at < rows.length; at++) kinds[at] = strata[dealing[at]!]!;
  const held = shares.map(() => new Uint32Array(256));
  const totals = shares.map(() => 0);
  const foldOf = new Uint8Array(units.length);
  let empties = shares.length;
  for (let dealt = 0, from = 0; dealt < order.length; from += sizes[dealt++]!) {
    const size = sizes[dealt]!;
    let least = Infinity;
    let chosen = 0;
    for (let fold = 0; fold < shares.length; fold++) {
      if (totals[fold]! > 0 && order.length - dealt <= empties) continue;
      let alike = 0;
      for (let at = from; at < from + size; at++) alike += held[fold]![kinds[at]!]!;
      const crowding = (alike / size + 0.5 + totals[fold]! / (4 * rows.length)) / shares[fold]!;
      if (crowding >= least) continue;
      least = crowding;
      chosen = fold;
    }
    if (totals[chosen] === 0) empties--;
    totals[chosen]! += size;
    for (let at = from; at < from + size; at++) {
      foldOf[dealing[at]!] = chosen;
      held[chosen]![kinds[at]!]!++;
    }
  }
  return totals
    .map((size, fold) => {
      const [train, test] = [new Uint32Array(rows.length - size), new Uint32Array(size)];
      for (let i = 0, tested = 0; i < rows.length; i++) {
        if (foldOf[rows[i]!] === fold) test[tested++] = rows[i]!;
        else train[i - tested] = rows[i]!;
      }
      return { train, test };
    })
    .filter(isUsable);
}

/** A stable sort, in place. Most units are single rows, which need none. */
function largestFirst(order: Uint32Array, sizeOf: (unit: number) => number): void {
  const large: number[] = [];
  for (let i = order.length - 1, to = i; i >= 0; i--) {
    if (sizeOf(order[i]!) > 1) large.push(order[i]!);
    else order[to--] = order[i]!;
  }
  order.set(large.reverse().sort((a, b) => sizeOf(b) - sizeOf(a)));
}

/** Cuts the latest `share` of the rows into periods, latest first. Each is tested after training on all before it. */
export function forwardFolds(rows: Uint32Array, units: Units, share: number, periods: number): Fold[] {
  const before = rowsBefore(rows, units);
  // The time of the row at this place in order of time.
  const timeAt = (place: number) => (place < rows.length ? before.findIndex((size) => size > place) - 1 : Infinity);
  const second = timeAt(before[timeAt(0) + 1] ?? Infinity);
  const start = (period: number) =>
    period < 0 ? Infinity : Math.max(second, timeAt(Math.floor(rows.length * (1 - (share * (period + 1)) / periods))));
  return Array.from({ length: periods }, (_, period) => {
    const [from, to] = [start(period), start(period - 1)];
    return { train: keepRows(rows, units, 0, from), test: keepRows(rows, units, from, to) };
  }).filter(isUsable);
}

const isUsable = ({ train, test }: Fold) => train.length > 0 && test.length > 0;

/** At most `size` of the rows, in their order. */
export function sampleRows(rows: Uint32Array, size: number, random: Random): Uint32Array {
  return rows.length <= size ? rows : random.sample(rows.length, size).map((i) => rows[i]!);
}
