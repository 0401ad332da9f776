import type { Random } from '../../../base/random.ts';
import type { Forest } from '../isolation.ts';

const ROWS_PER_TREE = 256;
/** What an `Int16Array` can name. */
const MOST_DIMS = 2 ** 15;

/** The mean length of a failed search in a binary tree of this many points. */
const meanLength = (rows: number) =>
  rows <= 2 ? Math.max(0, rows - 1) : 2 * (Math.log(rows - 1) + 0.5772156649) - (2 * (rows - 1)) / rows;

export function growForest(points: Float32Array, rows: number, trees: number, random: Random): Forest {
  const [width, sampled] = [points.length / rows, Math.min(ROWS_PER_TREE, rows)];
  const depth = Math.ceil(Math.log2(sampled));
  const size = 2 << depth;
  const [dims, cuts] = [new Int16Array(trees * size).fill(-1), new Float32Array(trees * size)];
  const grow = (root: number, node: number, level: number, own: number[]): void => {
    // A coordinate in which these rows do not differ is drawn again.
    for (let tries = 0; level < depth && own.length > 1 && tries < 40; tries++) {
      const dim = random.int(Math.min(width, MOST_DIMS));
      const values = own.map((row) => points[row * width + dim]!);
      const [low, high] = [Math.min(...values), Math.max(...values)];
      const cut = Math.fround(low + random.next() * (high - low));
      if (cut >= high) continue;
      [dims[root + node], cuts[root + node]] = [dim, cut];
      for (const side of [0, 1])
        grow(
          root,
          2 * node + side,
          level + 1,
          own.filter((_, i) => +(values[i]! > cut) === side),
        );
      return;
    }
    cuts[root + node] = level + meanLength(own.length);
  };
  for (let tree = 0; tree < trees; tree++) grow(tree * size, 1, 0, [...random.sample(rows, sampled)]);
  return { depth, dims, cuts, usualLength: meanLength(sampled) };
}
