import type { Table } from '../../base/table/table.ts';
import { findColumn } from '../../base/table/table.ts';
import { asLevels } from '../features/source.ts';
import { repeatRow } from '../learners/baseline/predict.ts';
import type { Link } from '../learners/boosting/link.ts';
import type { Loss } from '../learners/boosting/loss.ts';
import type { Examples, Matrix, Target } from '../learners/learner.ts';
import type { Tree } from '../learners/trees/tree.ts';
import { addTrees } from '../learners/trees/tree.ts';
import type { Checkpoint } from './checkpoint.ts';
import { asFitted, mostEffect, treesOf } from './checkpoint.ts';
import type { LevelSums } from './effects.ts';
import { effectsOf } from './effects.ts';
import type { Part } from './part.ts';
import type { Packing } from './pieces.ts';

/** Rows to stop early on. `x` is `table` prepared. */
export interface Watched extends Examples {
  table: Table;
}

/** A share of the loss that is not worth the rounds of `patience`. */
const NEGLIGIBLE = 5e-4;

/** Follows the loss of rows that a visit does not fit on. */
export class Watch {
  readonly #x: Matrix;
  readonly #y: Target;
  readonly #link: Link;
  readonly #loss: Loss;
  readonly #codes: Int32Array[];
  readonly #byTrees: Float64Array;
  readonly #byEffects: Float64Array;
  /** The least so far, after each `add`. */
  readonly #losses: number[] = [];

  constructor({ table, x, y }: Watched, packing: Packing, part: Part, from: Checkpoint, loss: Loss) {
    this.#x = x;
    this.#y = asFitted(y, from);
    this.#link = from.link;
    this.#loss = loss;
    this.#codes = packing.effects.map((name, e) => {
      const { codes, levels } = asLevels(findColumn(table.columns, name));
      return codes.map((code) => (code < 0 ? -1 : part.dictionaries[e]!.find(levels[code]!)));
    });
    this.#byTrees = repeatRow(from.link.start, x.rows);
    this.#byEffects = new Float64Array(this.#byTrees.length);
    addTrees(treesOf(from.rounds), x, this.#byTrees, from.link.start.length);
  }

  setEffects(columns: LevelSums[]): void {
    const width = this.#link.start.length;
    this.#byEffects.fill(0);
    for (const [e, sums] of columns.entries()) {
      for (let place = 0; place < width; place++) {
        const effects = effectsOf(sums, place, mostEffect(this.#link));
        for (const [row, code] of this.#codes[e]!.entries())
          if (code >= 0) this.#byEffects[row * width + place]! += effects[code]!;
      }
    }
  }

  /** Adds a round, and notes the loss. */
  add(trees: Tree[]): void {
    addTrees(trees, this.#x, this.#byTrees, this.#link.start.length);
    const scores = this.#byTrees.map((score, at) => score + this.#byEffects[at]!);
    this.#losses.push(Math.min(this.#loss.measure(scores, this.#y), this.#losses.at(-1) ?? Infinity));
  }

  hasStalled(patience: number): boolean {
    const [now, then] = [this.#losses.at(-1)!, this.#losses.at(-1 - patience) ?? Infinity];
    return !(now < then - Math.max(this.#loss.negligible, NEGLIGIBLE * Math.abs(now)));
  }

  /** Which `add`, from 0, gave the least loss. */
  get best(): number {
    return this.#losses.indexOf(this.#losses.at(-1)!);
  }
}
