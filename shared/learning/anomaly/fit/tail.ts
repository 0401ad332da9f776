import { quantile, total } from '../../../base/statistics.ts';
import type { Tail } from '../tail.ts';

/** Shapes of a generalised Pareto tail, from exponential to heavier than Cauchy's, each with its prior weight. */
const SHAPES = [
  [0.001, 0.55],
  [0.1, 0.17],
  [0.2, 0.12],
  [0.35, 0.09],
  [0.5, 0.045],
  [0.75, 0.017],
  [1, 0.006],
  [1.5, 0.002],
] as const;
/** Far values are set aside only while they are this few. More of them are a kind of row, and no fault. */
const MOST_ASIDE = { rows: 3, share: 0.02 };
/** Beyond a gap this many times as wide as the values below it, a larger share can be faults: a batch in the wrong unit. */
const GULF = { width: 30, share: 0.045 };
const GAPS_TRIED = 4;
/** Up to this many of the values set aside still count as being above the rest, or the tail would seem too light. */
const CENSORED = 2;
/** A gap sets the values above it aside if the tail below it would leave one so wide this seldom. */
const GAP_CHANCE = 1e-3;
/** Shares of rows at or above each knot, until the fitted tail takes over. */
const BODY = [1, 0.9, 0.75, 0.5, 0.35, 0.2, 0.1, 0.05, 0.02, 0.01, 0.003, 0.001];

/**
 * The chance of exceeding a value, from the highest of `sorted`. It is averaged over shapes and scales by how well
 * each fits, so that few rows, or a hint of a heavy tail, make far values less surprising.
 */
function upperTail(all: Float64Array, aside: number, floor: number) {
  const sorted = all.subarray(0, all.length - aside);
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
  const [low, middle, high] = [0.1, 0.5, 0.9].map((share) => quantile(sorted, share)) as [number, number, number];
  // A lopsided body foretells a heavy tail before any far value has shown it.
  const lean = Math.max(0, Math.min(5, 3 * Math.log((high - middle + floor) / (middle - low + floor) / 1.5))) || 0;
  const scales = new Set(Array.from({ length: 16 }, (_, i) => Math.max(least, typical * 2 ** ((i - 8) / 4))));
  const fits = [...scales].flatMap((scale) =>
    SHAPES.map(([shape, prior]) => {
      let sum = 0;
      for (const excess of excesses) sum += Math.log1p((shape * excess) / scale);
      const above = (Math.min(aside, CENSORED) * Math.log1p((shape * (excesses.at(-1) ?? 0)) / scale)) / shape;
      const fit = -excesses.length * Math.log(scale) - (1 + 1 / shape) * sum - above;
      return { shape, scale, fit: fit + Math.log(prior) + lean * Math.min(shape, 1) };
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
function countAside(sorted: Float64Array, floor: number): number {
  const rows = sorted.length;
  const middle = sorted[rows >> 1]!;
  const most = Math.max(MOST_ASIDE.rows, MOST_ASIDE.share * rows);
  const limit = Math.min(rows / 12, Math.max(most, GULF.share * rows));
  const gaps: { above: number; width: number }[] = [];
  for (let above = 1; above <= limit; above++) {
    const [high, low] = [sorted[rows - above]!, sorted[rows - above - 1]!];

    const width = (high - low) / (low - middle + floor);
    if (width > (above <= most ? 0.3 : GULF.width)) gaps.push({ above, width });
  }
  const widest = gaps.sort((a, b) => b.width - a.width).slice(0, GAPS_TRIED);
  for (const { above } of widest.sort((a, b) => b.above - a.above)) {
    const { chance } = upperTail(sorted, above, floor);
    const ratio = chance(sorted[rows - above]!) / chance(sorted[rows - above - 1]!);
    if (ratio ** Math.min(above, 4) < GAP_CHANCE) return above;
  }
  return 0;
}

/**
 * `sorted` rises and is not empty. `floor` is the least scale that the tail may have, such as the step between counts.
 * `kept` is how many of the values are not set aside.
 */
export function fitTail(sorted: Float64Array, floor: number): { tail: Tail; kept: number } {
  const kept = sorted.length - countAside(sorted, floor);
  const { start, scale, chance } = upperTail(sorted, sorted.length - kept, floor);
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
