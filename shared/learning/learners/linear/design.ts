import { listOnes } from '../../../base/table/flags.ts';
import type { Matrix } from '../learner.ts';
import { powerOfTwoAbove } from '../trees/exact-sums.ts';
import { byColumn, type Columns } from './by-column.ts';

/** The features as terms, which are numbered: the intercept, the quantities (centred and scaled), then the indicators. */
export interface Design extends Columns {
  /** By column of the matrix: its term, which is `(value - centre) / scale`. */
  termOf: Uint32Array;
  centres: Float64Array;
  scales: Float64Array;
}

export function buildDesign({ rows, columns }: Matrix): Design {
  const dense = 1 + columns.filter((column) => column instanceof Float64Array).length;
  const values = new Float64Array(rows * dense);
  const termOf = new Uint32Array(columns.length);
  const centres = new Float64Array(columns.length);
  const scales = new Float64Array(columns.length).fill(1);
  const indicators: Uint8Array[] = [];
  for (let row = 0; row < rows; row++) values[row * dense] = 1;
  for (const [c, column] of columns.entries()) {
    if (column instanceof Uint8Array) {
      termOf[c] = dense + indicators.length;
      indicators.push(column);
    } else {
      termOf[c] = 1 + c - indicators.length;
      [centres[c], scales[c]] = centreAndScale(column);
      placeQuantity(column, centres[c]!, scales[c]!, values, dense, termOf[c]!);
    }
  }
  const ones = listOnes(indicators, rows, dense);
  return { rows, terms: 1 + columns.length, dense, values, ...ones, termOf, centres, scales };
}

/** The mean, and a scale that only ever shrinks values, so that neither squares nor penalties overflow. */
function centreAndScale(column: Float64Array): [number, number] {
  let centre = 0;
  let seen = 0;
  let largest = 1;
  for (let row = 0; row < column.length; row++) {
    if (Number.isFinite(column[row])) centre += (column[row]! - centre) / ++seen;
  }
  for (let row = 0; row < column.length; row++) {
    if (Number.isFinite(column[row])) largest = Math.max(largest, Math.abs(column[row]! - centre));
  }
  return [centre, powerOfTwoAbove(largest)];
}

/** A value that preparation left missing counts as the mean. */
function placeQuantity(
  column: Float64Array,
  centre: number,
  scale: number,
  values: Float64Array,
  dense: number,
  term: number,
): void {
  for (let row = 0; row < column.length; row++) {
    if (Number.isFinite(column[row])) values[row * dense + term] = (column[row]! - centre) / scale;
  }
}

// In the products below, weights are `terms` numbers for one score after another, and scores are row-major.

/** `scores = X weights`. */
export function multiply(design: Design, weights: Float64Array, width: number, scores: Float64Array): void {
  const kernel = width === 1 && byColumn(design);
  if (kernel) {
    kernel.weights.set(weights);
    kernel.run.multiply(...kernel.args);
    scores.set(kernel.scores.subarray(0, scores.length));
  } else multiplyByRow(design, weights, width, scores);
}

function multiplyByRow(design: Design, weights: Float64Array, width: number, scores: Float64Array): void {
  const { rows, terms, dense, values, starts, ones } = design;
  for (let row = 0; row < rows; row++) {
    const first = row * dense;
    const end = starts[row + 1]!;
    for (let k = 0, base = 0; k < width; k++, base += terms) {
      let sum = 0;
      for (let j = 0; j < dense; j++) sum += values[first + j]! * weights[base + j]!;
      for (let i = starts[row]!; i < end; i++) sum += weights[base + ones[i]!]!;
      scores[row * width + k] = sum;
    }
  }
}

/** `out += Xᵀ scores`, or with `squared` the same for the squares of X. */
export function addTransposed(design: Design, scores: Float64Array, width: number, out: Float64Array, squared = false) {
  const kernel = width === 1 && byColumn(design);
  if (kernel) {
    kernel.scores.fill(0, scores.length).set(scores);
    kernel.weights.set(out);
    kernel.run.addTransposed(...kernel.args, +squared);
    out.set(kernel.weights);
  } else addTransposedByRow(design, scores, width, out, squared);
}

function addTransposedByRow(design: Design, scores: Float64Array, width: number, out: Float64Array, squared: boolean) {
  const { rows, terms, dense, values, starts, ones } = design;
  for (let row = 0; row < rows; row++) {
    const first = row * dense;
    const end = starts[row + 1]!;
    for (let k = 0, base = 0; k < width; k++, base += terms) {
      const score = scores[row * width + k]!;
      if (squared) for (let j = 0; j < dense; j++) out[base + j]! += score * values[first + j]! * values[first + j]!;
      else for (let j = 0; j < dense; j++) out[base + j]! += score * values[first + j]!;
      for (let i = starts[row]!; i < end; i++) out[base + ones[i]!]! += score;
    }
  }
}

/** Adds the lower triangle of `Xᵀ D X` to `out` (row-major), where D is place `k` of each row's `curvature`. */
export function addGram(design: Design, curvature: Float64Array, width: number, k: number, out: Float64Array): void {
  const { rows, terms, dense, values, starts, ones } = design;
  for (let row = 0; row < rows; row++) {
    const weight = curvature[row * width + k]!;
    const first = row * dense;
    for (let a = 0; a < dense; a++) {
      const scaled = weight * values[first + a]!;
      for (let b = 0, line = a * terms; b <= a; b++) out[line + b]! += scaled * values[first + b]!;
    }
    for (let start = starts[row]!, i = start; i < starts[row + 1]!; i++) {
      const line = ones[i]! * terms;
      for (let b = 0; b < dense; b++) out[line + b]! += weight * values[first + b]!;
      for (let other = start; other <= i; other++) out[line + ones[other]!]! += weight;
    }
  }
}
