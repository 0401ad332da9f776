import { total } from '../../../base/statistics.ts';
import type { Tail } from '../tail.ts';

/** Shapes of a generalised Pareto tail, from exponential to heavier than Cauchy's, each with its prior weight. */
const SHAPES = [
  [0.001, 0.66],
  [0.1, 0.16],
  [0.2, 0.08],
  [0.35, 0.05],
  [0.5, 0.03],
  [0.75, 0.012],
  [1, 0.006],
  [1.5, 0.002],
] as const;
/** Far values are set aside only while they are this few. More of them are a kind of row, and no fault. */
const MOST_ASIDE = { rows: 2, share: 0.015, withCopies: 0.04 };
const GAPS_TRIED = 4;
/** A gap sets the values above it aside if the tail below it would leave one so wide this seldom. */
const GAP_CHANCE = 1e-3;
/** Shares of rows at or above each knot, until the fitted tail takes over. */
const BODY = [1, 0.9, 0.75, 0.5, 0.35, 0.2, 0.1, 0.05, 0.02, 0.01, 0.003, 0.001];

export interface TailOptions {
  /** The least scale that the tail may have, such as the step between counts. */
  floor: number;
  /** Whether equal values count once among those set aside. */
  copiesCountOnce?: boolean;
}

/**
 * The chance of exceeding a value, from the highest of `sorted`. It is averaged over shapes and scales by how well
 * each fits, so that few rows, or a hint of a heavy tail, make far values less surprising.
 */
function upperTail(sorted: Float64Array, floor: number) {
  const rows = sorted.length;
  const size = Math.min(300, Math.floor(0.4 * rows), Math.max(12, Math.round(3 * Math.sqrt(rows))));
  const start = sorted[rows - 1 - size]!;
  const excesses = sorted
    .slice(rows - size)
    .map((value) => value - start)
    .filter((excess) => excess > 0);
  // Round numbers and hard limits bunch the highest values, which says little of how far the next may lie.
  const least = Math.max(floor, 0.08 * (start - sorted[rows >> 1]!), 1e-12 * Math.abs(start), 1e-300);
  const typical = excesses[excesses.length >> 1] ?? 0;
  const scales = new Set(Array.from({ length: 16 }, (_, i) => Math.max(least, typical * 2 ** ((i - 8) / 4))));
  const fits = [...scales].flatMap((scale) =>
    SHAPES.map(([shape, prior]) => {
      let sum = 0;
      for (const excess of excesses) sum += Math.log1p((shape * excess) / scale);
      return { shape, scale, fit: Math.log(prior) - excesses.length * Math.log(scale) - (1 + 1 / shape) * sum };
    }),
  );
  const best = Math.max(...fits.map(({ fit }) => fit));
  const weights = fits.map(({ fit }) => Math.exp(fit - best) || 0);
  const share = (excesses.length + 0.5) / (rows + 1) / total(weights);
  const chance = (value: number) =>
    share *
    total(fits.map(({ shape, scale }, i) => weights[i]! * (1 + (shape * (value - start)) / scale) ** (-1 / shape)));
  return { start, scale: Math.max(least, typical), chance };
}

/** How many of the highest values lie beyond a gap. Left in, they would make the tail heavy and so hide themselves. */
function countAside(sorted: Float64Array, { floor, copiesCountOnce }: TailOptions): number {
  const rows = sorted.length;
  const middle = sorted[rows >> 1]!;
  const most = Math.max(MOST_ASIDE.rows, MOST_ASIDE.share * rows);
  const limit = Math.min(rows / 8, copiesCountOnce ? Math.max(most, MOST_ASIDE.withCopies * rows) : most);
  const gaps: { above: number; width: number }[] = [];
  for (let above = 1, distinct = 0; above <= limit; above++) {
    const [high, low] = [sorted[rows - above]!, sorted[rows - above - 1]!];
    if (high > low && ++distinct > most) break;
    const width = (high - low) / (low - middle + floor);
    if (width > 0.3) gaps.push({ above, width });
  }
  const widest = gaps.sort((a, b) => b.width - a.width).slice(0, GAPS_TRIED);
  for (const { above } of widest.sort((a, b) => b.above - a.above)) {
    const { chance } = upperTail(sorted.subarray(0, rows - above), floor);
    const ratio = chance(sorted[rows - above]!) / chance(sorted[rows - above - 1]!);
    if (ratio ** Math.min(above, 4) < GAP_CHANCE) return above;
  }
  return 0;
}

/** `sorted` rises and is not empty. `kept` is how many of its values are not set aside. */
export function fitTail(sorted: Float64Array, options: TailOptions): { tail: Tail; kept: number } {
  const kept = sorted.length - countAside(sorted, options);
  const { start, scale, chance } = upperTail(sorted.subarray(0, kept), options.floor);
  const [at, surprises] = [[sorted[0]!], [0]];
  const add = (value: number, share: number) => {
    const surprise = -Math.log10(share);
    if (!(value > at.at(-1)! && surprise > surprises.at(-1)! && Number.isFinite(value + surprise))) return;
    at.push(value);
    surprises.push(surprise);
  };
  const addSeen = (value: number) => add(value, 1 - sorted.indexOf(value) / kept);
  for (const share of BODY) addSeen(Math.min(start, sorted[Math.floor((1 - share) * kept)]!));
  addSeen(start);
  for (let power = -2; power <= 16; power++) add(start + scale * 2 ** power, chance(start + scale * 2 ** power));
  return { tail: { at: Float64Array.from(at), surprises: Float64Array.from(surprises) }, kept };
}
