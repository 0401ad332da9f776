import { sparse } from '../../base/kernels/compiled.ts';
import { addressesOf, Kernel } from '../../base/kernels/load.ts';
import type { Sparse } from './corpus.ts';

/** The kernel works on this many dense columns at once. */
export const LANES = 8;

const kernel = new Kernel<'multiply' | 'addBack' | 'descend'>(sparse);

/**
 * Puts the matrix's first `width` columns in the kernel's memory, with a further column that holds `constant`.
 * `weights` has `LANES` cells for each column, and `scores`, `targets`, `masses` and `duals` for each row.
 */
export function openLanes({ starts, places, values }: Sparse, width: number, constant: number) {
  const rows = starts.length - 1;
  const perRow = [Float32Array, rows * LANES] as const;
  const opened = kernel.open({
    starts: [Int32Array, rows + 1],
    places: [Int32Array, places.length + rows],
    values: [Float32Array, places.length + rows],
    weights: [Float32Array, (width + 1) * LANES],
    order: [Int32Array, rows],
    squares: [Float32Array, rows],
    scores: perRow,
    targets: perRow,
    masses: perRow,
    duals: perRow,
  });
  const { run, weights, order, squares, scores, targets, masses, duals, places: ownPlaces, values: ownValues } = opened;
  let size = 0;
  for (let row = 0; row < rows; row++) {
    opened.starts[row] = size;
    let square = constant ** 2;
    for (let at = starts[row]!; at < starts[row + 1]!; at++) {
      if (places[at]! >= width) continue;
      ownPlaces[size] = places[at]!;
      ownValues[size++] = values[at]!;
      square += values[at]! * values[at]!;
    }
    ownPlaces[size] = width;
    ownValues[size++] = constant;
    squares[row] = square;
  }
  opened.starts[rows] = size;
  const matrix = [rows, ...addressesOf(opened.starts, ownPlaces, ownValues, weights)];
  return {
    ...{ weights, order, scores, targets, masses, duals },
    /** `scores` becomes the matrix times `weights`. */
    multiply: () => run.multiply(...matrix, scores.byteOffset),
    /** Adds the transposed matrix times `scores` to `weights`. */
    addBack: () => run.addBack(...matrix, scores.byteOffset),
    descend: (trust: number, hinge: boolean) =>
      run.descend(...matrix, ...addressesOf(order, squares, targets, masses, duals), trust, +hinge),
  };
}
