import { dot, presentValues, quantile } from '../../../base/statistics.ts';
import { factorise, solve } from '../../learners/linear/cholesky.ts';

/** Each row's group, from 0 up to `size`, or -1 for none. */
export interface Groups {
  codes: Int32Array;
  size: number;
}

/** The mean in each group of the values that are present, in the rows that `use` marks. */
function groupMeans(values: Float64Array, { codes, size }: Groups, use?: Uint8Array): Float64Array {
  const [sums, counts] = [new Float64Array(size), new Float64Array(size)];
  for (let row = 0; row < values.length; row++) {
    if (codes[row]! < 0 || Number.isNaN(values[row]) || use?.[row] === 0) continue;
    sums[codes[row]!]! += values[row]!;
    counts[codes[row]!]!++;
  }
  return sums.map((sum, group) => sum / counts[group]!);
}

/** Less its group's mean. 0 where there is no value, or the row is not used. */
function centred(values: Float64Array, groups: Groups, use?: Uint8Array): Float64Array {
  const means = groupMeans(values, groups, use);
  const apart = new Float64Array(values.length);
  for (let row = 0; row < apart.length; row++)
    if (use?.[row] !== 0 && groups.codes[row]! >= 0) apart[row] = values[row]! - means[groups.codes[row]!]! || 0;
  return apart;
}

/** The sums of products of the columns about their groups' means. */
export function productsOf(columns: Float64Array[], groups: Groups, use?: Uint8Array): Float64Array[] {
  const apart = columns.map((values) => centred(values, groups, use));
  const products = apart.map(() => new Float64Array(apart.length));
  for (const [i, a] of apart.entries())
    for (let j = 0; j <= i; j++) products[i]![j] = products[j]![i] = dot(a, apart[j]!);
  return products;
}

/** Adds the column that explains most of `target`, while one takes `least` of what is left. Gives those, and what is left. */
export function chooseTerms(products: Float64Array[], target: number, most: number, least: number) {
  const left = Float64Array.from(products, (row, j) => row[j]!);
  const shared = products[target]!.slice();
  const factors: Float64Array[] = [];
  const terms: number[] = [];
  const gain = (j: number) => (j !== target && left[j]! > 1e-9 * products[j]![j]! ? shared[j]! ** 2 / left[j]! : 0);
  while (terms.length < most && left[target]! > 1e-12 * products[target]![target]!) {
    const best = left.reduce((leader, _, j) => (gain(j) > gain(leader) ? j : leader), target);
    if (!(gain(best) > least * left[target]!)) break;
    // One step of a Cholesky factorisation takes the chosen column out of all the others.
    const root = Math.sqrt(left[best]!);
    const factor = products[best]!.map(
      (sum, j) => factors.reduce((rest, earlier) => rest - earlier[j]! * earlier[best]!, sum) / root,
    );
    for (const [j, part] of factor.entries()) {
      left[j]! -= part ** 2;
      shared[j]! -= part * factor[target]!;
    }
    factors.push(factor);
    terms.push(best);
  }
  return { terms, left: Math.max(0, left[target]!) };
}

/** The size that four errors in five stay within. */
export const usualSize = (errors: Float64Array) => quantile(presentValues(errors).map(Math.abs).sort(), 0.8);

/** Least squares with an offset for each group, fitted again without the rows that it misses by far. */
export function fitTrimmed(target: Float64Array, inputs: Float64Array[], groups: Groups) {
  const size = inputs.length;
  let use = Uint8Array.from(
    target,
    (value, row) => +!Number.isNaN(inputs.reduce((sum, input) => sum + input[row]!, value)),
  );
  for (let round = 1; ; round++) {
    const products = productsOf([...inputs, target], groups, use);
    const matrix = Float64Array.from(products.slice(0, size).flatMap((row) => [...row.subarray(0, size)]));
    const weights = products[size]!.slice(0, size);
    factorise(matrix, size);
    solve(matrix, size, weights, 0);
    const rest = target.slice();
    for (const [j, input] of inputs.entries())
      for (let row = 0; row < rest.length; row++) rest[row]! -= weights[j]! * input[row]!;
    const offsets = groupMeans(rest, groups, use);
    const errors = rest.map((value, row) => value - (offsets[groups.codes[row]!] ?? NaN));
    const spread = usualSize(errors);
    const next = use.map((_, row) => +(Math.abs(errors[row]!) <= 4 * spread));
    if (round === 4 || next.every((used, row) => used === use[row])) return { weights, offsets, errors, spread };
    use = next;
  }
}
