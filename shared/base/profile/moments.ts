import type { ColumnPasses } from '../kernels/columns.ts';

/**
 * Count, mean and spread. The mean is `origin + offset`, with `origin` near the values, so that the distance between
 * two means keeps its precision when both are far from zero.
 */
export interface Moments {
  count: number;
  origin: number;
  offset: number;
  /** The sum of squared distances from the mean. */
  squares: number;
}

export const NO_MOMENTS: Moments = { count: 0, origin: 0, offset: 0, squares: 0 };

/** `values` has no missing ones. With `counts`, `values[i]` occurs `counts[i]` times. */
export function momentsOf(values: Float64Array, counts?: Float64Array): Moments {
  if (values.length === 0) return NO_MOMENTS;
  const first = values[0]!;
  let count = 0;
  let sum = 0;
  for (let i = 0; i < values.length; i++) {
    const weight = counts ? counts[i]! : 1;
    count += weight;
    sum += weight * (values[i]! - first);
  }
  const origin = first + sum / count;
  let rest = 0;
  let squares = 0;
  for (let i = 0; i < values.length; i++) {
    const apart = values[i]! - origin;
    const weighted = counts ? counts[i]! * apart : apart;
    rest += weighted;
    squares += weighted * apart;
  }
  return around(origin, count, rest, squares);
}

/** The same for `values` in the column kernel's memory, where `out` has room for two numbers. */
export function momentsInKernel(run: ColumnPasses, values: Float64Array, out: Float64Array): Moments {
  const { byteOffset, length } = values;
  if (length === 0) return NO_MOMENTS;
  run.sumAround(byteOffset, length, values[0]!, out.byteOffset);
  const origin = values[0]! + out[0]! / length;
  run.sumAround(byteOffset, length, origin, out.byteOffset);
  return around(origin, length, out[0]!, out[1]!);
}

function around(origin: number, count: number, rest: number, squares: number): Moments {
  return { count, origin, offset: rest / count, squares: Math.max(0, squares - (rest * rest) / count) };
}

/** The mean of `b` less the mean of `a`. */
export function meanShift(a: Moments, b: Moments): number {
  return b.origin - a.origin + (b.offset - a.offset);
}

/** Chan's pairwise update. */
export function mergeMoments(a: Moments, b: Moments): Moments {
  if (a.count === 0 || b.count === 0) return a.count === 0 ? b : a;
  const count = a.count + b.count;
  const shift = meanShift(a, b);
  const offset = a.offset + shift * (b.count / count);
  const origin = a.origin + offset;
  const squares = a.squares + b.squares + shift * shift * ((a.count * b.count) / count);
  return { count, origin, offset: offset - (origin - a.origin), squares };
}
