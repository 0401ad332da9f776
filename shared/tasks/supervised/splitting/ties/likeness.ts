import type { Random } from '../../../../base/random.ts';
import { isStringColumn } from '../../../../base/table/table.ts';
import { mean } from '../../../../learning/metrics/regression.ts';
import type { Scene } from './tie.ts';
import { spread } from './tie.ts';

export type Pair = readonly [row: number, row: number];

export const PAIRS = 2000;
const COLUMNS = 40;

/** How far apart the rows of some pairs are, where 1 is as far as those of other pairs. No model is needed for it. */
export interface Apart {
  target: number;
  /** The mean over the features. */
  features: number;
}

/** `except` is left out of the features. */
export function compare({ features, target }: Scene, pairs: Pair[], others: Pair[], except?: string): Apart {
  const ratios = spread(
    features.filter(({ name }) => name !== except),
    COLUMNS,
  )
    .map((column) =>
      isStringColumn(column) ? ratio(column.codes, true, pairs, others) : ratio(column.values, false, pairs, others),
    )
    .filter(Number.isFinite);
  const own = ratio(target.values, target.labels.length > 0, pairs, others);
  return { target: Number.isFinite(own) ? own : 1, features: ratios.length > 0 ? mean(Float64Array.from(ratios)) : 1 };
}

function ratio(cells: Int32Array | Float64Array, nominal: boolean, pairs: Pair[], others: Pair[]): number {
  const meanOf = (list: Pair[]) => {
    const distances = new Float64Array(list.length);
    let size = 0;
    for (const pair of list) {
      const a = cells[pair[0]]!;
      const b = cells[pair[1]]!;
      // The root keeps a few far values from deciding.
      const distance = nominal ? +(a !== b) : Math.sqrt(Math.abs(a - b));
      if (distance < Infinity) distances[size++] = distance;
    }
    return mean(distances.subarray(0, size));
  };
  return (meanOf(pairs) / meanOf(others)) ** (nominal ? 1 : 2);
}

/** `PAIRS` places below `size`, each turned into a pair. */
export function drawPairs(size: number, random: Random, pairAt: (place: number) => Pair): Pair[] {
  return Array.from({ length: PAIRS }, () => pairAt(random.int(size))).filter(([a, b]) => a !== b);
}
