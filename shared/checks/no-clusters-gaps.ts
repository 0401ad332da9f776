import { clusterMeans, type Points, rowOf, squaredDistance } from '../models/clustering/points.ts';

/**
 * A gap is a thin stretch of rows between two denser ones. One blob has none along any line, whether it is flat,
 * bell-shaped, stretched or skewed. Scores are in standard deviations; this one is rarely reached by chance.
 */
export const CLEAR_GAP = 4;
/** Enough where every gap of a grouping must pass, rather than any gap of many groupings. */
const LIKELY_GAP = 3;

/** A dip that keeps more than this share of the density is a ripple, however many rows confirm it. */
const RIPPLE = 0.7;
const BINS = 40;
const WIDTHS = [1, 2, 3, 4, 6, 8, 11, 15, 20, 28];
/** The share of two clusters' rows that the tube between them is wide enough to hold. */
const TUBE_SHARE = 0.9;

const WINDOWS = WIDTHS.flatMap((width) =>
  Array.from({ length: BINS - width + 1 }, (_, start) => ({ start, end: start + width, width })),
);

/** The score of the clearest gap among the values from `low` to `high`. */
export function gapScore(values: Iterable<number>, low: number, high: number): number {
  const before = new Float64Array(BINS + 1);
  for (const value of values) {
    const bin = Math.floor(((value - low) / (high - low)) * BINS);
    if (bin >= 0 && bin < BINS) before[bin + 1]!++;
  }
  for (let bin = 0; bin < BINS; bin++) before[bin + 1]! += before[bin]!;
  const counts = WINDOWS.map(({ start, end }) => before[end]! - before[start]!);

  let best = 0;
  for (const [m, middle] of WINDOWS.entries()) {
    let left = 0;
    let right = 0;
    for (let s = 0; s < WINDOWS.length; s++) {
      const { start, end, width } = WINDOWS[s]!;
      if (end > middle.start && start < middle.end) continue;
      const evidence = denser(counts[s]!, width, counts[m]!, middle.width * RIPPLE);
      if (end <= middle.start) left = Math.max(left, evidence);
      else right = Math.max(right, evidence);
    }
    best = Math.max(best, Math.min(left, right));
  }
  return Math.sqrt(2 * best);
}

/** The log likelihood ratio for the first stretch being denser than the second. */
function denser(count: number, width: number, otherCount: number, otherWidth: number): number {
  if (count * otherWidth <= otherCount * width) return 0;
  const density = (count + otherCount) / (width + otherWidth);
  const other = otherCount && otherCount * Math.log(otherCount / (density * otherWidth));
  return count * Math.log(count / (density * width)) + other;
}

/**
 * The gap scores between neighbouring clusters: those joined in the shortest tree over the centres. Other pairs
 * prove nothing, as two arms of one skewed blob have empty space between them.
 */
export function neighbourGaps(points: Points, labels: Int32Array, k: number): number[] {
  const { means, sizes } = clusterMeans(points, labels, k);
  const waiting = [...sizes.keys()].filter((c) => sizes[c]! > 0);
  const joined = waiting.splice(0, 1);
  const scores: number[] = [];
  while (waiting.length > 0) {
    const pairs = joined.flatMap((a) => waiting.map((b) => ({ a, b, apart: squaredDistance(means, a, means, b) })));
    const { a, b, apart } = pairs.reduce((best, pair) => (pair.apart < best.apart ? pair : best));
    joined.push(...waiting.splice(waiting.indexOf(b), 1));
    const side = (label: number) => ({ label, centre: rowOf(means, label), size: sizes[label]! });
    scores.push(apart > 0 && Math.min(sizes[a]!, sizes[b]!) > 2 ? tubeGap(points, labels, side(a), side(b)) : 0);
  }
  return scores;
}

/** Whether a gap parts every cluster from its neighbours. */
export function areSeparated(points: Points, labels: Int32Array, k: number): boolean {
  const gaps = neighbourGaps(points, labels, k);
  return gaps.length === k - 1 && gaps.every((score) => score >= LIKELY_GAP);
}

interface Side {
  label: number;
  centre: Float64Array;
  size: number;
}

/**
 * Looks along a tube through two centres, at every row inside it. Taking only the two clusters' own rows would show
 * a waist where they meet even in uniform data; a tube is convex, so it cannot.
 */
function tubeGap(points: Points, labels: Int32Array, a: Side, b: Side): number {
  const { rows, dims, values } = points;
  const along = new Float64Array(rows);
  const aside = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    // A row is left out of its own centre, or in many dimensions it would pull that centre away from the middle.
    const pullA = labels[i] === a.label ? 1 / (a.size - 1) : 0;
    const pullB = labels[i] === b.label ? 1 / (b.size - 1) : 0;
    let product = 0;
    let length = 0;
    let reach = 0;
    for (let j = 0; j < dims; j++) {
      const value = values[i * dims + j]!;
      const from = a.centre[j]! + pullA * (a.centre[j]! - value);
      const line = b.centre[j]! + pullB * (b.centre[j]! - value) - from;
      product += (value - from) * line;
      length += line * line;
      reach += (value - from) ** 2;
    }
    along[i] = product / length;
    aside[i] = Math.max(0, reach * (1 - 1e-12) - (product * product) / length);
  }
  const own = aside.filter((_, i) => labels[i] === a.label || labels[i] === b.label).sort();
  const radius = own[Math.floor(own.length * TUBE_SHARE)]!;
  return gapScore(
    along.filter((_, i) => aside[i]! <= radius),
    -0.5,
    1.5,
  );
}
