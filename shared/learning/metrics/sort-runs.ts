/** With more ascending runs than this, merging them is no quicker than a sort. */
const MOST_RUNS = 16;

/** The values in ascending order, maybe in the same array. It is quick if they are a few ascending runs. */
export function sortRuns(values: Float64Array): Float64Array {
  let ends: number[] = [];
  for (let i = 1; i <= values.length; i++) {
    if (i < values.length && values[i - 1]! <= values[i]!) continue;
    if (ends.push(i) > MOST_RUNS) return values.sort();
  }
  let from = values;
  while (ends.length > 1) {
    const to = new Float64Array(from.length);
    for (let run = 0; run < ends.length; run += 2)
      merge(from, to, ends[run - 1] ?? 0, ends[run]!, ends[run + 1] ?? ends[run]!);
    ends = ends.filter((_, run, { length }) => run % 2 === 1 || run === length - 1);
    from = to;
  }
  return from;
}

function merge(from: Float64Array, to: Float64Array, start: number, middle: number, end: number): void {
  for (let at = start, a = start, b = middle; at < end; at++)
    to[at] = b === end || (a < middle && from[a]! <= from[b]!) ? from[a++]! : from[b++]!;
}
