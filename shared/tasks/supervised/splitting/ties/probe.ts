import { deriveSeed, Random } from '../../../../base/random.ts';
import { moments, tStatistic } from '../../../../base/statistics.ts';
import type { Column } from '../../../../base/table/table.ts';
import { takeRows } from '../../../../base/table/table.ts';
import { prepareTraining } from '../../../../learning/features/fit-preparation.ts';
import { applyPreparation } from '../../../../learning/features/preparation.ts';
import { classCounts } from '../../../../learning/learners/classes.ts';
import { forest } from '../../../../learning/learners/forest/fit.ts';
import { averageTrees } from '../../../../learning/learners/forest/predict.ts';
import type { Settings, Target } from '../../../../learning/learners/learner.ts';
import { mean } from '../../../../learning/metrics/regression.ts';
import { concatenate } from '../../judging/measure.ts';
import { targetOf } from '../../training/target.ts';
import type { Fold } from '../folds.ts';
import { dealFolds, forwardFolds, sampleRows, strataOf } from '../folds.ts';
import type { Units } from '../units.ts';
import { countUp, listUnits, rowsByUnit, timeBlocks } from '../units.ts';
import type { Gap, Scene, Tie } from './tie.ts';
import { spread } from './tie.ts';

/** Entities are given away by remembering single rows. Along time, such a forest would follow the last row's noise. */
const SETTINGS = {
  sharp: { trees: 12, min_leaf: 1, column_share: 0.34, bootstrap: false, row_share: 0.9 },
  smooth: { trees: 12, min_leaf: 2, column_share: 0.4 },
};
const FOLDS = 4;
const MOST_COLUMNS = 80;
const TEXT_TERMS = 10_000;
const MOST_CELLS = 400_000;
/** In a sample, neighbours in time stay together in this many stretches. */
const SAMPLED_STRETCHES = 200;

/** Compares splits. Ties that use the same rows and columns share their random split. */
export class Probe {
  readonly #scene: Scene;
  #strata: Uint8Array | undefined;
  readonly #controls = new Map<string, Float64Array>();

  constructor(scene: Scene) {
    this.#scene = scene;
  }

  measure(tie: Tie): Gap | undefined {
    const { features, target, seed } = this.#scene;
    const usable = features.filter(({ name }) => !tie.hidden?.includes(name));
    const own = usable.filter(({ name }) => name === tie.column);
    const columns = usable.length > MOST_COLUMNS ? [...new Set([...spread(usable, MOST_COLUMNS), ...own])] : usable;
    const random = () => new Random(deriveSeed(seed, 'probe'));
    const rows = this.#sample(tie, columns.length, random());
    this.#strata ??= strataOf(target);
    const strata = this.#strata;
    const deal = (units: Units) => dealFolds(rows, units, strata, new Array(FOLDS).fill(1 / FOLDS), random());
    const folds = tie.kind === 'time' ? forwardFolds(rows, tie.units, 0.4, 2) : deal(tie.units);
    if (columns.length === 0 || folds.length === 0) return undefined;

    const settings = tie.kind === 'time' ? SETTINGS.smooth : SETTINGS.sharp;
    const key = JSON.stringify([
      settings,
      columns.map(({ name }) => name),
      rows !== this.#scene.rows && [tie.kind, tie.column],
    ]);
    if (!this.#controls.has(key))
      this.#controls.set(key, this.#errors(columns, settings, deal(countUp(new Int32Array(tie.units.length)))));
    const [dealt, honest] = [this.#controls.get(key)!, this.#errors(columns, settings, folds)];
    const tested = Uint32Array.from(concatenate(folds.map(({ test }) => test)));
    const error = (errors: Float64Array, among: ArrayLike<number>) =>
      Math.sqrt(mean(Float64Array.from(among, (row) => errors[row]!)));
    const guessing = guessingError(targetOf(target, rows));
    // A flawless split would leave no ratio.
    const least = guessing / 100 || Number.MIN_VALUE;
    const flattering = Math.max(least, error(dealt, tested), error(dealt, rows));
    const real = Math.max(least, error(honest, tested));
    // Each block votes between -1 and 1, so that one wild entity neither makes nor hides a gap.
    const votes = Float64Array.from(
      rowsByUnit(tested, tie.kind === 'time' ? timeBlocks(tested, tie.units) : tie.units),
      (block) => {
        const [a, b] = [error(honest, block), error(dealt, block)];
        return (a - b) / (a + b) || 0;
      },
    );
    return {
      ratio: real / flattering,
      share: (real - flattering) / guessing,
      z: tStatistic(votes),
    };
  }

  /** Whole entities or stretches where they are small: rows drawn one by one would lose the twins that are sought. */
  #sample({ kind, units }: Tie, width: number, random: Random): Uint32Array {
    const { rows } = this.#scene;
    const size = Math.floor(Math.min(Math.max(6000, rows.length / 20), 20_000, MOST_CELLS / width));
    if (rows.length <= size) return rows;
    const whole =
      kind === 'group'
        ? units
        : timeBlocks(
            rows,
            kind === 'time' ? units : countUp(new Int32Array(units.length)),
            (SAMPLED_STRETCHES * rows.length) / size,
          );
    const { starts, members } = listUnits(rows, whole);
    const blocks = starts.length - 1;
    const wanted = Math.max(SAMPLED_STRETCHES, Math.ceil((blocks * size) / rows.length));
    const kept = Array.from(random.sample(blocks, wanted), (at) => members.subarray(starts[at], starts[at + 1]));
    return sampleRows(new Uint32Array(concatenate(kept)).sort(), size, random);
  }

  /** By row of the table: the squared error of the prediction, or of the probabilities. */
  #errors(columns: Column[], settings: Settings, folds: Fold[]): Float64Array {
    const { target, seed, texts = [] } = this.#scene;
    const others = columns.map(({ name }) => name).filter((name) => !texts.includes(name));
    const text = { exclude: others, max_terms: TEXT_TERMS, topics: 4 };
    const table = { rows: target.values.length, columns };
    const errors = new Float64Array(table.rows);
    for (const { train, test } of folds) {
      const y = targetOf(target, train);
      const { preparation, x } = prepareTraining(takeRows(table, train), { text }, 'native', y);
      const { model } = forest.fit({ x, y }, settings, { seed });
      const predictions = averageTrees(model, applyPreparation(preparation, takeRows(table, test)));
      const width = Math.max(1, y.classes);
      for (const [i, row] of test.entries()) {
        const actual = target.values[row]!;
        for (let k = 0; k < width; k++)
          errors[row]! += (predictions[i * width + k]! - (y.classes > 0 ? +(k === actual) : actual)) ** 2;
      }
    }
    return errors;
  }
}

function guessingError(y: Target): number {
  if (y.classes === 0) return moments(y.values).std;
  return Math.sqrt(classCounts(y).reduce((left, rows) => left - (rows / y.values.length) ** 2, 1));
}
