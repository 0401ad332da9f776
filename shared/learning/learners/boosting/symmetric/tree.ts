import { answers as compiled } from '../../../../base/kernels/compiled.ts';
import { addressesOf, Kernel } from '../../../../base/kernels/load.ts';
import type { Feature } from '../../../../base/statistics.ts';
import type { Matrix } from '../../learner.ts';
import { CATEGORY, MISSING_LEFT, type Tree } from '../../trees/tree.ts';

/**
 * A tree that asks every row the same questions. `rule`, `column` and `value` have an entry for each, which reads as a
 * split of a `Tree`. Going right at question `q` adds `2 ** q` to a row's leaf.
 */
export interface SymmetricTree extends Omit<Tree, 'child'> {
  /** Leaf by leaf, an output for each score. */
  outputs: Float32Array;
}

/** A leaf is held in a byte. */
export const MAX_QUESTIONS = 8;

/** Rows are scored in blocks of about this many values and scores, so that those stay in the cache. */
const BLOCK_NUMBERS = 65_536;
/** The byte for a level that is missing or unknown. No category has so many. */
const NO_LEVEL = 255;

const kernel = new Kernel<'ask' | 'descend' | 'addOutputs'>(compiled);

/** Adds the trees' outputs to each row's `width` scores. */
export function addSymmetricTrees(
  trees: readonly SymmetricTree[],
  x: Matrix,
  scores: Float64Array,
  width: number,
): void {
  if (trees.length === 0) return;
  const { slotOf, asked } = listAsked(trees, x.columns.length);
  const size = 16 * Math.ceil(Math.min(x.rows, Math.max(256, BLOCK_NUMBERS / (asked.length + width))) / 16);
  const { run, ...arrays } = kernel.open({
    right: [Uint32Array, 8],
    outputs: [Float32Array, 2 ** MAX_QUESTIONS * width],
    leaves: [Uint8Array, size],
    scores: [Float64Array, size * width],
    // A slot for each column that is asked about. A category has its levels as bytes at the start of it.
    values: [Float64Array, size * asked.length],
  });
  const [right, outputs, leaves, block, values] = addressesOf(...Object.values(arrays)) as [
    number,
    number,
    number,
    number,
    number,
  ];
  const bytes = new Uint8Array(arrays.values.buffer, values);
  arrays.leaves.fill(0);
  for (let first = 0; first < x.rows; first += size) {
    const count = Math.min(size, x.rows - first);
    for (const [slot, { column, category }] of asked.entries()) {
      const part = x.columns[column]!.subarray(first, first + count);
      if (category) copyLevels(part, bytes, 8 * size * slot);
      else arrays.values.set(part, size * slot);
    }
    arrays.scores.set(scores.subarray(first * width, (first + count) * width));
    for (const tree of trees) {
      for (let q = 0; q < tree.rule.length; q++) {
        const at = values + 8 * size * slotOf[tree.column[q]!]!;
        if (tree.rule[q]! & CATEGORY) {
          listRight(tree, q, arrays.right);
          run.descend(at, count, right, 1 << q, leaves);
        } else run.ask(at, count, tree.value[q]!, tree.rule[q]! & MISSING_LEFT ? 1 : 0, 1 << q, leaves);
      }
      arrays.outputs.set(tree.outputs);
      run.addOutputs(outputs, width, leaves, count, block);
    }
    scores.set(arrays.scores.subarray(0, count * width), first * width);
  }
}

function listAsked(trees: readonly SymmetricTree[], columns: number) {
  const slotOf = new Int32Array(columns).fill(-1);
  const asked: { column: number; category: boolean }[] = [];
  for (const { rule, column } of trees) {
    for (let q = 0; q < rule.length; q++) {
      if (slotOf[column[q]!]! >= 0) continue;
      slotOf[column[q]!] = asked.length;
      asked.push({ column: column[q]!, category: (rule[q]! & CATEGORY) > 0 });
    }
  }
  return { slotOf, asked };
}

function copyLevels(levels: Feature, bytes: Uint8Array, to: number): void {
  for (let i = 0; i < levels.length; i++)
    bytes[to + i] = levels[i]! >= 0 && levels[i]! < NO_LEVEL ? levels[i]! : NO_LEVEL;
}

/** Sets a bit for each level that goes right at question `q`. */
function listRight({ rule, value, extra }: SymmetricTree, q: number, right: Uint32Array): void {
  const start = value[q]!;
  const flip = rule[q]! & MISSING_LEFT ? 0 : -1;
  for (let word = 0; word < 8; word++) right[word] = (word < extra[start]! ? extra[start + 1 + word]! : 0) ^ flip;
}
