import { type Feature, presentValues } from '../../../base/statistics.ts';
import { countFlags } from '../../../base/table/flags.ts';

export interface Knot {
  value: number;
  /** The value, robustly scaled and smoothly clipped. */
  scaled: number;
  /** From 0 to 1: half its rank, and half where its scaled value lies in their range. */
  place: number;
  /** The share of the rows for which it stands. */
  share: number;
}

/** The most stretches between knots. */
const STRETCHES = 32;
/** No scaled value goes beyond this. */
const CLIP = 3;

/** Values of the sampled `rows`, from the least to the greatest, about evenly spaced by their `place`. */
export function chooseKnots(column: Feature, rows: Uint32Array): Knot[] {
  const sorted = column instanceof Uint8Array ? sortedFlags(column, rows) : sortedSample(column, rows);
  const count = sorted.length;
  if (count === 0) return [];
  const scale = robustScale(sorted);
  const low = scale(sorted[0]!);
  const span = scale(sorted[count - 1]!) - low || 1;
  const knots: Knot[] = [];
  for (let from = 0, to = 1, covered = 0; from < count; from = to++) {
    const value = sorted[from]!;
    while (to < count && sorted[to] === value) to++;
    const scaled = scale(value);
    const place = ((from + to) / 2 / count + (scaled - low) / span) / 2;
    if (from > 0 && to < count && place < knots.at(-1)!.place + 1 / STRETCHES) continue;
    knots.push({ value, scaled, place, share: (to - covered) / count });
    covered = to;
  }
  return knots;
}

/** As `sortedSample`, by counting. */
function sortedFlags(column: Uint8Array, rows: Uint32Array): Uint8Array {
  let ones = 0;
  for (let i = 0; i < rows.length; i++) ones += column[rows[i]!]!;
  let zeros = rows.length - ones;
  if (ones === 0) ones = Math.min(rows.length, countFlags(column));
  else if (zeros === 0) zeros = Math.min(rows.length, column.length - countFlags(column));
  return new Uint8Array(zeros + ones).fill(1, zeros);
}

function sortedSample(column: Float64Array, rows: Uint32Array): Float64Array {
  const sample = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) sample[i] = column[rows[i]!]!;
  const sorted = presentValues(sample).sort();
  if (sorted[0] !== sorted.at(-1)) return sorted;
  // A sample may miss the few rows that differ.
  const others = presentValues(column.filter((value) => value !== sorted[0])).subarray(0, rows.length);
  return Float64Array.from([...sorted, ...others]).sort();
}

/** Gives a normal distribution a deviation of about 1. It works on halves, whose differences cannot overflow. */
function robustScale(sorted: Feature): (value: number) => number {
  const at = (share: number) => sorted[Math.round(share * (sorted.length - 1))]! / 2;
  const range = (tail: number) => at(1 - tail) - at(tail);
  const spread = Math.max(range(0.25) / 1.35, range(0.05) / 3.3) || range(0.01) / 2 || range(0) / 2 || 1;
  const middle = at(0.5);
  return (value) => {
    const z = Math.max(-1e6, Math.min(1e6, (value / 2 - middle) / spread));
    return z / Math.sqrt(1 + (z / CLIP) ** 2);
  };
}
