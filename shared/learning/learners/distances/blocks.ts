import { algebra } from '../../../base/kernels/compiled.ts';
import { Kernel } from '../../../base/kernels/load.ts';

/** A row-major matrix in the kernel's memory. Both of its sizes are multiples of 4. */
export interface Block {
  values: Float64Array;
  rows: number;
  columns: number;
  stride: number;
}

type Name = 'multiply' | 'forward' | 'backward' | 'factorise' | 'transpose' | 'rescale' | 'covary' | 'covarySlopes';

const KEPT = new Kernel<Name>(algebra);
/** A kernel's memory never shrinks, so work on more numbers than this gets one that is freed afterwards. */
const KEPT_CELLS = 2e6;
/** Rows that stay in the cache while a large matrix streams past. */
const BAND = 16;

export const padded = (count: number) => 4 * Math.ceil(count / 4);

/** A view of some of a block's rows and columns. */
export function part(block: Block, row: number, rows: number, column = 0, columns = block.columns - column): Block {
  return { values: block.values.subarray(row * block.stride + column), rows, columns, stride: block.stride };
}

export function rowOf({ values, stride, columns }: Block, row: number): Float64Array {
  return values.subarray(row * stride, row * stride + columns);
}

/** Copies the listed rows of a row-major array of `width` columns into a block's first rows. */
export function loadRows(
  block: Block,
  from: Float32Array | Float64Array,
  width: number,
  rows: ArrayLike<number>,
): void {
  const { values, stride } = block;
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0, at = rows[i]! * width; j < width; j++) values[i * stride + j] = from[at + j]!;
  }
}

export const range = (from: number, to: number) => new Uint32Array(to - from).map((_, i) => from + i);

export const addressOf = ({ values, stride }: Block, row = 0) => values.byteOffset + 8 * row * stride;

/** Blocks of zeros and the operations on them, good until the next `Algebra` is made. */
export class Algebra<Key extends string = never> {
  readonly blocks = {} as Record<Key, Block>;
  readonly run: Record<Name, (...values: number[]) => number>;

  constructor(sizes: Record<Key, readonly [rows: number, columns: number]>) {
    const shapes = (Object.keys(sizes) as Key[]).map((key) => {
      const [rows, columns] = [padded(sizes[key][0]), padded(sizes[key][1])];
      // Rows that lie a power of two apart would evict each other from the cache.
      return { key, rows, columns, stride: columns % 64 === 0 ? columns + 4 : columns };
    });
    const cells = shapes.reduce((sum, { rows, stride }) => sum + rows * stride, 0);
    const kernel = cells > KEPT_CELLS ? new Kernel<Name>(algebra) : KEPT;
    const { run, all } = kernel.open({ all: [Float64Array, cells] });
    if (kernel === KEPT) all.fill(0);
    this.run = run;
    let at = 0;
    for (const { key, rows, columns, stride } of shapes) {
      this.blocks[key] = { values: all.subarray(at, at + rows * stride), rows, columns, stride };
      at += rows * stride;
    }
  }

  /** C = A Bᵀ, or with a sign, C += sign × A Bᵀ. */
  multiply(c: Block, a: Block, b: Block, sign = 0): void {
    this.run.multiply(
      addressOf(c),
      8 * c.stride,
      addressOf(a),
      8 * a.stride,
      addressOf(b),
      8 * b.stride,
      a.rows,
      b.rows,
      a.columns,
      sign,
    );
  }

  /** The same, for the lower triangle of C and a little beyond. An `upper` A is zero left of its diagonal. */
  multiplyLower(c: Block, a: Block, b: Block, sign = 0, upper = false): void {
    for (let row = 0; row < a.rows; row += BAND) {
      const rows = Math.min(BAND, a.rows - row);
      const from = upper ? row : 0;
      this.multiply(part(c, row, rows), part(a, row, rows, from), part(b, 0, row + rows, from), sign);
    }
  }

  /** Overwrites the lower triangle of a symmetric matrix with L, where the matrix is L Lᵀ. */
  factorise(l: Block, least = 1e-14): void {
    for (let row = 0; row < l.rows; row += BAND) {
      this.run.factorise(addressOf(l), 8 * l.stride, row, Math.min(row + BAND, l.rows), least);
    }
  }

  /** X = X L⁻ᵀ */
  forward(x: Block, l: Block): void {
    for (let row = 0; row < x.rows; row += BAND) {
      this.run.forward(
        addressOf(x, row),
        8 * x.stride,
        Math.min(BAND, x.rows - row),
        addressOf(l),
        8 * l.stride,
        l.rows,
      );
    }
  }

  /** X = X L⁻¹, for the first `rows` rows. */
  backward(x: Block, l: Block, rows: number): void {
    this.run.backward(addressOf(x), 8 * x.stride, rows, addressOf(l), 8 * l.stride, l.rows);
  }

  /** U = L⁻ᵀ, so that U Uᵀ is the inverse of L Lᵀ. */
  invert(u: Block, l: Block): void {
    u.values.fill(0);
    for (let i = 0; i < l.rows; i++) u.values[i * u.stride + i] = 1;
    for (let row = 0; row < l.rows; row += BAND) {
      this.forward(part(u, row, Math.min(BAND, l.rows - row), row), part(l, row, l.rows - row, row));
    }
  }

  transpose(to: Block, from: Block): void {
    this.run.transpose(addressOf(to), 8 * to.stride, addressOf(from), 8 * from.stride, from.rows, from.columns);
  }

  /** Copies the lower triangle into the upper. */
  mirror({ values, rows, stride }: Block): void {
    for (let i = 0; i < rows; i++) for (let j = 0; j < i; j++) values[j * stride + i] = values[i * stride + j]!;
  }

  /** Multiplies a row by `factor`, and returns its squared length from before. */
  rescale(block: Block, row: number, factor: number): number {
    return this.run.rescale(addressOf(block, row), block.columns, factor);
  }

  squaredLength(block: Block, row: number): number {
    return this.rescale(block, row, 1);
  }
}
