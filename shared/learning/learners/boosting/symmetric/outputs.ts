import type { BoostingSettings } from '../settings.ts';

type OutputRules = Pick<BoostingSettings, 'l2' | 'smoothing' | 'min_leaf' | 'learning_rate'> & { maxStep: number };

/**
 * Turns the sums of a tree's leaves into its outputs. Each array holds the tree layer by layer, `width` numbers to a
 * node: a layer of `n` nodes starts at node `n`, and its node `i` has the children `i` and `n + i` in the next.
 */
export class Outputs {
  readonly gradients: Float64Array;
  readonly curvatures: Float64Array;
  readonly #steps: Float64Array;
  readonly #rows: number;
  readonly #width: number;
  readonly #rules: OutputRules;

  constructor(depth: number, rows: number, width: number, rules: OutputRules) {
    const length = 2 * 2 ** depth * width;
    this.gradients = new Float64Array(length);
    this.curvatures = new Float64Array(length);
    this.#steps = new Float64Array(length);
    this.#rows = rows;
    this.#width = width;
    this.#rules = rules;
  }

  /** Each node takes Newton's step, as if it had `smoothing` more rows that agree with its parent's. */
  make(leafCount: number): Float32Array {
    const { gradients, curvatures } = this;
    const steps = this.#steps;
    const width = this.#width;
    const { l2, smoothing, min_leaf: minLeaf, learning_rate: rate, maxStep } = this.#rules;
    sumUpwards(gradients, leafCount, width);
    sumUpwards(curvatures, leafCount, width);
    const perRow = this.#weight(1) / this.#rows;
    const pull = (smoothing * perRow) / width;
    const least = (minLeaf - 1) * (1 + 1e-9) * perRow;
    for (let layer = 1; layer <= leafCount; layer *= 2) {
      for (let node = layer; node < 2 * layer; node++) {
        // The root's parent is node 0, whose steps stay 0.
        const parent = layer === 1 ? 0 : layer / 2 + (node & (layer / 2 - 1));
        const prior = layer === 1 ? 0 : pull;
        const tooLight = this.#weight(node) <= least;
        for (let at = node * width, above = parent * width; at < (node + 1) * width; at++, above++) {
          const divisor = curvatures[at]! + l2 + prior;
          const step = tooLight || divisor === 0 ? steps[above]! : (gradients[at]! + prior * steps[above]!) / divisor;
          steps[at] = Math.max(-maxStep, Math.min(maxStep, step));
        }
      }
    }
    const outputs = new Float32Array(leafCount * width);
    for (let i = 0; i < outputs.length; i++) outputs[i] = rate * steps[outputs.length + i]!;
    return outputs;
  }

  #weight(node: number): number {
    let sum = 0;
    for (let k = 0; k < this.#width; k++) sum += this.curvatures[node * this.#width + k]!;
    return sum;
  }
}

function sumUpwards(sums: Float64Array, leafCount: number, width: number): void {
  for (let nodes = leafCount >> 1; nodes > 0; nodes >>= 1) {
    const size = nodes * width;
    for (let i = 0; i < size; i++) sums[size + i] = sums[2 * size + i]! + sums[3 * size + i]!;
  }
}
