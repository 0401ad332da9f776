/** Turns a value into its surprise: 3 if one row in 10³ is expected to be as high. Both arrays rise. */
export interface Tail {
  at: Float64Array;
  surprises: Float64Array;
}

/** 0 for a missing value. Past the last knot it grows by 1 for each tenfold, so that far values keep their order. */
export function surpriseAt({ at, surprises }: Tail, value: number): number {
  if (!(value > at[0]!)) return 0;
  const last = at.length - 1;
  if (value >= at[last]!) {
    const beyond = Math.log10(Math.min(value - at[0]!, Number.MAX_VALUE)) - Math.log10(at[last]! - at[0]!);
    return surprises[last]! + (Number.isFinite(beyond) ? beyond : 0);
  }
  let next = 1;
  while (at[next]! < value) next++;
  const part = (value - at[next - 1]!) / (at[next]! - at[next - 1]!);
  return surprises[next - 1]! + part * (surprises[next]! - surprises[next - 1]!);
}
