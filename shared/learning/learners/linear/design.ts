import { listOnes, type Ones } from '../../../base/table/flags.ts';
import type { Matrix } from '../learner.ts';
import { powerOfTwoAbove } from '../trees/exact-sums.ts';

/**
 * The features by rows. Terms are numbered: the intercept, the quantities, then the indicators. The first `dense`
 * terms are stored in full, centred and scaled. Of the others, only the ones are listed.
 */
export interface Design extends Ones {
  rows: number;
  terms: number;
  dense: number;
  values: Float64Array;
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
  if (width === 1) multiplyOne(design, weights, scores);
  else multiplyMany(design, weights, width, scores);
}

function multiplyMany(design: Design, weights: Float64Array, width: number, scores: Float64Array): void {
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
  if (width === 1 && !squared) addTransposedOne(design, scores, out);
  else addTransposedMany(design, scores, width, out, squared);
}

function addTransposedMany(design: Design, scores: Float64Array, width: number, out: Float64Array, squared: boolean) {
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

// With one score, indicators go column by column: long loops, where a row's few ones cost a missed branch each time.

function multiplyOne({ rows, dense, values, lists }: Design, weights: Float64Array, scores: Float64Array): void {
  for (let row = 0, at = 0; row < rows; row++) {
    let sum = 0;
    for (let j = 0; j < dense; j++) sum += values[at++]! * weights[j]!;
    scores[row] = sum;
  }
  for (let c = 0; c < lists.length; c++) {
    const list = lists[c]!;
    const weight = weights[dense + c]!;
    for (let i = 0; i < list.length; i++) scores[list[i]!]! += weight;
  }
}

function addTransposedOne({ rows, dense, values, lists }: Design, scores: Float64Array, out: Float64Array): void {
  let row = 0;
  for (; row + 4 <= rows; row += 4) {
    const a = scores[row]!;
    const b = scores[row + 1]!;
    const c = scores[row + 2]!;
    const d = scores[row + 3]!;
    for (let j = 0, at = row * dense; j < dense; j++, at++)
      out[j]! +=
        a * values[at]! + b * values[at + dense]! + (c * values[at + 2 * dense]! + d * values[at + 3 * dense]!);
  }
  for (; row < rows; row++) for (let j = 0; j < dense; j++) out[j]! += scores[row]! * values[row * dense + j]!;
  for (let c = 0; c < lists.length; c++) {
    const list = lists[c]!;
    let even = 0;
    let odd = list.length & 1 ? scores[list[0]!]! : 0;
    for (let i = list.length & 1; i < list.length; i += 2) {
      even += scores[list[i]!]!;
      odd += scores[list[i + 1]!]!;
    }
    out[dense + c]! += even + odd;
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
