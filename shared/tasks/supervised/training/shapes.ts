import { deriveSeed, Random } from '../../../base/random.ts';
import { countFlags } from '../../../base/table/flags.ts';
import { viewRows } from '../../../base/table/sparse.ts';
import type { Column } from '../../../base/table/table.ts';
import { isStringColumn } from '../../../base/table/table.ts';
import { prepareTraining } from '../../../learning/features/fit-preparation.ts';
import type { PreparationSpec } from '../../../learning/features/spec.ts';
import { textUse } from '../../../learning/features/text-columns.ts';
import type { Learner, Shape } from '../../../learning/learners/learner.ts';
import { sampleRows } from '../splitting/folds.ts';
import { skewOf } from './skew.ts';
import type { TargetColumn } from './target.ts';
import { targetOf } from './target.ts';

/** The table as each kind of learner sees it, over all rows that have a target. */
export type Shapes = Record<Learner['input'], Shape> & {
  /** The work of preparing one row. */
  preparing: number;
  /** Whether a column's words count. */
  text: boolean;
};

/** Of preparing: for each feature of a row, and each character of a different text. */
const WORK = { feature: 30, character: 1400 };
/** Rows enough to count the features. Text is slow to fit, and has all its features by then. */
const SAMPLES = { plain: 50_000, text: 1600 };
/** Further characters cost little. */
const LONG_TEXT = 600;

/** Undefined if no feature varies. This also brings out faults in the recipe's preparation before any trial runs. */
export function measureShapes(
  seed: number,
  spec: PreparationSpec,
  target: TargetColumn,
  columns: Column[],
): Shapes | undefined {
  const isText = (column: Column) => textUse(column, spec) !== undefined;
  const sampleOf = (own: Column[], size: number) => {
    const rows = sampleRows(target.rows, size, new Random(deriveSeed(seed, 'shapes')));
    return { table: viewRows({ rows: target.values.length, columns: own }, rows), y: targetOf(target, rows) };
  };
  const texts = columns.filter(isText);
  const samples = [
    sampleOf(
      columns.filter((column) => !isText(column)),
      SAMPLES.plain,
    ),
    sampleOf(texts, SAMPLES.text),
  ];
  const { classes, values } = samples[0]!.y;
  const skewed = classes === 0 ? skewOf(values) : undefined;
  const shape = (form: Learner['input']): Shape => {
    const features = samples.flatMap(({ table, y }) => prepareTraining(table, spec, form, y).x.columns);
    const dense = features.reduce(
      (sum, own) => sum + (own instanceof Uint8Array ? countFlags(own) / own.length : 1),
      0,
    );
    return { rows: target.rows.length, features: features.length, dense, classes, skewed };
  };
  const native = shape('native');
  if (native.features === 0) return undefined;
  const dense = shape('dense');
  const characters = texts
    .flatMap((column) => (isStringColumn(column) ? column.levels : []))
    .reduce((sum, text) => sum + Math.min(text.length, LONG_TEXT), 0);
  const preparing = WORK.feature * dense.features + (WORK.character * characters) / target.values.length;
  return { native, dense, preparing, text: texts.length > 0 };
}
