import { type ClassCoding, squash } from '../classes.ts';
import { Algebra, loadRows, padded, part, range } from '../distances/blocks.ts';
import { place, type Space } from '../distances/warp.ts';
import type { Predictor } from '../learner.ts';
import { type Cut, cellOf } from './cells.ts';
import { covary, measurePoints, setMixture, TABLE } from './covariance.ts';
import { linkScores, termsOf } from './link.ts';

export interface Cell {
  /** Rows of `points`. Every cell has as many. */
  members: Uint16Array;
  /** For each output in turn, one for each member. */
  coefficients: Float32Array | Float64Array;
}

/** Output `k` is `centres[k] + scale × Σ coefficient × covariance(the row, member)`, over the members of the row's cell. */
export interface GaussianProcessModel extends ClassCoding, Space {
  mixture: number[];
  /** Row-major: the training rows' places. */
  points: Float32Array;
  cuts: Cut[];
  cells: Cell[];
  centres: Float64Array;
  scale: number;
  /** The weights of the terms that turn outputs into the classes' scores. */
  link: number[];
}

/** Rows that are placed and sorted into cells together, and rows that are compared with a cell's members together. */
const SLAB = 8192;
const CHUNK = 16;

export const predictGaussianProcess: Predictor<GaussianProcessModel> = (model, x) => {
  const width = Math.max(1, model.classes);
  const out = new Float64Array(x.rows * width);
  for (let from = 0; from < x.rows; from += SLAB) {
    const rows = Math.min(SLAB, x.rows - from);
    const estimates = estimate(model, place(model, x.columns, from, from + rows), rows);
    out.set(model.classes === 0 ? estimates : toShares(estimates, rows, model), from * width);
  }
  return out;
};

function estimate(model: GaussianProcessModel, placed: Float64Array, rows: number): Float64Array {
  const { warps, cuts, cells, centres, scale } = model;
  const [dims, width, count] = [warps.length, centres.length, cells[0]!.members.length];
  const algebra = new Algebra({
    ...{ points: [count, dims], lengths: [1, count], table: TABLE, coefficients: [width, count] },
    ...{ queries: [CHUNK, dims], near: [CHUNK, count], sums: [CHUNK, width] },
  } as const);
  const { points, table, coefficients, queries, near, sums } = algebra.blocks;
  setMixture(table, model.mixture);
  const rowsIn = cells.map((): number[] => []);
  for (let row = 0; row < rows; row++) rowsIn[cellOf(cuts, placed, row)]!.push(row);

  const out = new Float64Array(rows * width);
  for (const [c, inside] of rowsIn.entries()) {
    if (inside.length === 0) continue;
    loadRows(points, model.points, dims, cells[c]!.members);
    loadRows(coefficients, cells[c]!.coefficients, count, range(0, width));
    measurePoints(algebra, algebra.blocks);
    for (let from = 0; from < inside.length; from += CHUNK) {
      const chunk = inside.slice(from, from + CHUNK);
      loadRows(queries, placed, dims, chunk);
      covary(algebra, near, part(queries, 0, padded(chunk.length)), algebra.blocks);
      algebra.multiply(sums, part(near, 0, padded(chunk.length)), coefficients);
      for (const [i, row] of chunk.entries()) {
        for (let k = 0; k < width; k++) out[row * width + k] = centres[k]! + scale * sums.values[i * sums.stride + k]!;
      }
    }
  }
  return out;
}

function toShares(estimates: Float64Array, rows: number, { classes, present, centres, link }: GaussianProcessModel) {
  const width = present.length;
  const shares = width > 1 ? linkScores(termsOf(estimates, centres), link) : new Float64Array(rows).fill(1);
  if (width > 1) squash(shares, width, shares);
  const out = new Float64Array(rows * classes);
  for (let i = 0; i < shares.length; i++) out[Math.floor(i / width) * classes + present[i % width]!] = shares[i]!;
  return out;
}
