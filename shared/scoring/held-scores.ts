import type { SupervisedModel } from '../analyses/supervised/model.ts';
import type { Warning } from '../checks/warning.ts';
import { positionIn } from '../features/encoders/category.ts';
import { readSource } from '../features/source.ts';
import { classificationMetrics } from '../metrics/classification.ts';
import { regressionMetrics } from '../metrics/regression.ts';
import { Random } from '../random.ts';
import type { ModelFile } from '../run/model-file.ts';
import { cellText, findColumn, isMissing, type NumericColumn } from '../table/table.ts';
import { count, quote, quoteList } from '../text.ts';
import type { Scored } from './scorer.ts';

/** Predicted values that are held at once: 32 MB. */
const MAX_VALUES = 4_000_000;

export interface NewScores {
  metrics: Record<string, number | null>;
  /** Scored rows that have a target. */
  rows: number;
  /** Rows of a class that training did not have. They count as mistakes in `accuracy`, and in nothing else. */
  unseen_classes?: number;
  sample?: { rows: number; of: number };
}

/** Measures a model on new rows that have their target: on all of them, or past a limit on a uniform sample. */
export class HeldScores {
  readonly #file: ModelFile;
  readonly #labels: string[];
  readonly #width: number;
  readonly #actual: Float64Array;
  readonly #predicted: Float64Array;
  readonly #random = new Random(1);
  #known = 0;
  #unseen = 0;
  #unread = 0;
  #example: string | undefined;

  constructor(file: ModelFile) {
    this.#file = file;
    this.#labels = (file.model as SupervisedModel).labels;
    this.#width = Math.max(1, this.#labels.length);
    this.#actual = new Float64Array(Math.floor(MAX_VALUES / this.#width));
    this.#predicted = new Float64Array(MAX_VALUES);
  }

  add({ table, scores, badTargets }: Scored, rows: readonly number[]): void {
    const target = findColumn(table.columns, this.#file.target!);
    const order = this.#labels.length > 0 ? this.#labels : this.#file.target_order;
    const actual =
      order && target.type !== 'boolean' ? readSource(positionIn(order), target) : (target as NumericColumn).values;
    const predicted = (this.#labels.length > 0 ? scores.slice(1) : scores) as NumericColumn[];
    for (const row of rows) {
      if (badTargets.has(row)) {
        this.#unread++;
        this.#example ??= badTargets.get(row);
        continue;
      }
      if (isMissing(target, row)) continue;
      if (Number.isNaN(actual[row])) {
        this.#unseen++;
        this.#example ??= cellText(target, row);
        continue;
      }
      const slot = this.#known < this.#actual.length ? this.#known : this.#random.int(this.#known + 1);
      this.#known++;
      if (slot >= this.#actual.length) continue;
      this.#actual[slot] = actual[row]!;
      for (let k = 0; k < this.#width; k++) this.#predicted[slot * this.#width + k] = predicted[k]!.values[row]!;
    }
  }

  /** Says why rows that have a target are not in the scores, or why there are no scores. */
  warnings(): Warning[] {
    // Beside known classes, a new one is only a mistake, which `unseen_classes` counts.
    if (this.#unread === 0 && (this.#unseen === 0 || this.#known > 0)) return [];
    const target = this.#file.target!;
    const known = this.#labels.length > 0 ? this.#labels : this.#file.target_order;
    const message =
      `In ${count(this.#unread + this.#unseen, 'row')}, ${quote(target)} is ${known ? `none of ${quoteList(known)}` : 'not a number as in training'}, ` +
      `such as ${quote(this.#example!)}. The predictions stand, but ${this.#known > 0 ? 'the scores do not cover all rows' : 'they could not be checked'}. ` +
      'Write the target as the training file did, or leave the column out.';
    return [{ code: 'unknown-targets', columns: [target], message }];
  }

  /** Undefined when no row had a target that the model knows. */
  finish(): NewScores | undefined {
    const held = Math.min(this.#known, this.#actual.length);
    if (held === 0) return undefined;
    const [actual, predicted] = [this.#actual.subarray(0, held), this.#predicted.subarray(0, held * this.#width)];
    const rows = this.#known + this.#unseen;
    const counts = {
      rows,
      ...(this.#unseen > 0 && { unseen_classes: this.#unseen }),
      ...(held < this.#known && { sample: { rows: held, of: this.#known } }),
    };
    if (this.#labels.length === 0) {
      // R² is a share of the target's variation, and one row has none.
      const varies = actual.some((value) => value !== actual[0]);
      return { metrics: { ...regressionMetrics(actual, predicted), ...(!varies && { r2: null }) }, ...counts };
    }
    const metrics = classificationMetrics(actual, predicted, this.#width);
    return { metrics: { ...metrics, accuracy: metrics.accuracy * (this.#known / rows) }, ...counts };
  }
}
