import { deriveSeed, Random } from '../../../base/random.ts';
import { countOnes } from '../../../base/statistics.ts';
import type { Column } from '../../../base/table/table.ts';
import { isStringColumn, takeRows } from '../../../base/table/table.ts';
import { prepareTraining } from '../../../learning/features/fit-preparation.ts';
import type { PreparationSpec } from '../../../learning/features/spec.ts';
import type { Learner, Shape } from '../../../learning/learners/learner.ts';
import { sampleRows } from '../splitting/folds.ts';
import { skewOf } from './skew.ts';
import type { TargetColumn } from './target.ts';
import { targetOf } from './target.ts';

/** The table as each kind of learner sees it, over all rows that have a target. */
export type Shapes = Record<Learner['input'], Shape> & {
  /** The work of preparing one row. */
  preparing: number;
};

/** Of preparing: for each feature of a row, and each character of a different text. */
const WORK = { feature: 30, character: 1400 };
/** Further characters cost little. */
const LONG_TEXT = 600;

/** Undefined if no feature varies. This also brings out faults in the recipe's preparation before any trial runs. */
export function measureShapes(
  seed: number,
  spec: PreparationSpec,
  target: TargetColumn,
  columns: Column[],
): Shapes | undefined {
  const rows = sampleRows(target.rows, 50_000, new Random(deriveSeed(seed, 'shapes')));
  const sample = takeRows({ rows: target.values.length, columns }, rows);
  const y = targetOf(target, rows);
  const skewed = y.classes === 0 ? skewOf(y.values) : undefined;
  const texts = new Set<string>();
  const shape = (form: Learner['input']): Shape => {
    const { preparation, x } = prepareTraining(sample, spec, form, y);
    for (const { column, source } of preparation.features) if (source.kind === 'text') texts.add(column);
    const dense = x.columns.reduce(
      (sum, values) => sum + (values instanceof Uint8Array ? countOnes(values) / rows.length : 1),
      0,
    );
    return { rows: target.rows.length, features: x.columns.length, dense, classes: y.classes, skewed };
  };
  const native = shape('native');
  if (native.features === 0) return undefined;
  const dense = shape('dense');
  const characters = columns
    .flatMap((column) => (texts.has(column.name) && isStringColumn(column) ? column.levels : []))
    .reduce((sum, text) => sum + Math.min(text.length, LONG_TEXT), 0);
  return {
    native,
    dense,
    preparing: WORK.feature * dense.features + (WORK.character * characters) / target.values.length,
  };
}
