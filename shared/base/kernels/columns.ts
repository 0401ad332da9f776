import { columns as compiled } from './compiled.ts';
import { Kernel } from './load.ts';

/** Passes over one column. Its users share its memory, so none may call another while it has arrays open. */
export const columnKernel = new Kernel<
  | 'countMissing'
  | 'keepFinite'
  | 'allWhole'
  | 'findExtent'
  | 'sumAround'
  | 'subtract'
  | 'dot'
  | 'tally'
  | 'lookUpCounts'
  | 'sketch'
  | 'fillBuckets'
  | 'gatherBuckets'
  | 'packWhole'
  | 'absorb'
>(compiled);

export type ColumnPasses = ReturnType<typeof columnKernel.open>['run'];

/** How many values are NaN. */
export function countMissing(column: Float64Array): number {
  const { run, values } = columnKernel.open({ values: [Float64Array, column.length] });
  values.set(column);
  return run.countMissing(values.byteOffset, values.length);
}
