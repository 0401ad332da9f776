import { InputError } from '../../../../base/errors.ts';
import { symmetric as compiled } from '../../../../base/kernels/compiled.ts';
import { Kernel, layoutBytes } from '../../../../base/kernels/load.ts';
import type { BinnedTable } from '../../trees/bins.ts';
import { KEPT_BYTES, MOST_BYTES } from '../../trees/workspace.ts';
import { rareFlagsOf } from './flags.ts';

type LayerKernel = Kernel<
  | 'quadsOfPairs'
  | 'measure'
  | 'sample'
  | 'fillFour'
  | 'spread'
  | 'scan'
  | 'descend'
  | 'scatter'
  | 'sumLeaves'
  | 'scanFlag'
  | 'measureResiduals'
  | 'fillResiduals'
  | 'fillLogistic'
  | 'sumPairs'
  | 'sketch'
  | 'sumClasses'
  | 'reshare'
>;

let idle: LayerKernel | undefined;

export type Workspace = ReturnType<typeof openWorkspace>;

/** The arrays that one fit shares with the kernel, until `release`. `width` is the number of scores to a row. */
export function openWorkspace(table: BinnedTable, depth: number, width: number) {
  const { rows, columns, offsets } = table;
  const flags = rareFlagsOf(table);
  const leafCount = 2 ** depth;
  const lanes = width > 1 ? 4 * Math.ceil(width / 4) : 0;
  const labelled = width > 1 ? rows : 0;
  const layout = {
    found: [Float32Array, 1],
    starts: [Uint32Array, 4],
    maps: [Uint8Array, 4 * 256],
    order: [Uint8Array, 256],
    right: [Uint32Array, 8],
    scores: [Float32Array, 4 * 256],
    histogram: [Float32Array, (leafCount / 2) * 4 * 256 * 4],
    positions: [Float32Array, offsets[columns.length]! + 4],
    bins: [Uint8Array, rows * columns.length + 16],
    leaves: [Uint8Array, rows + 16],
    rows: [Uint32Array, rows],
    sizes: [Float32Array, rows],
    quads: [Float32Array, 4 * rows],
    flagRows: [Uint32Array, flags.rows.length],
    quadsByRow: [Float32Array, flags.rows.length > 0 ? 4 * rows : 0],
    targets: [Float64Array, rows - labelled],
    rowScores: [Float64Array, rows - labelled],
    pairs: [Float64Array, 2 * (rows - labelled)],
    pairSums: [Float64Array, 2 * leafCount],
    labels: [Uint32Array, labelled],
    weights: [Float32Array, labelled],
    shares: [Float32Array, rows * lanes],
    axes: [Float32Array, 4 * lanes],
    gradients: [Float32Array, leafCount * lanes],
    curvatures: [Float32Array, leafCount * lanes],
    factors: [Float32Array, leafCount * lanes],
  } as const;
  if (layoutBytes(layout) > MOST_BYTES) {
    throw new InputError(
      `${rows} rows of ${columns.length} features are more than a tree model can hold. Use fewer rows or columns.`,
    );
  }
  const kernel: LayerKernel = idle ?? new Kernel(compiled);
  idle = undefined;
  const { run, ...arrays } = kernel.open(layout);
  for (const [c, { bins }] of columns.entries()) arrays.bins.set(bins, c * rows);
  arrays.flagRows.set(flags.rows);
  // Reading `byteOffset` is slow beside the work on a small table.
  const entries = Object.entries(arrays).map(([name, { byteOffset }]) => [name, byteOffset]);
  const at = Object.fromEntries(entries) as Record<keyof typeof layout, number>;
  const release = () => {
    if (arrays.bins.buffer.byteLength <= KEPT_BYTES) idle = kernel;
  };
  return { run, arrays, at, rows, lanes, flagStarts: flags.starts, release };
}
