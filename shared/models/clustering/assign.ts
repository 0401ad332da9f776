import { BLOCK_ROWS, type Points } from './points.ts';

/** For each row of a list: its nearest centre, and the squared distances to that centre and to the runner-up. */
export interface Nearest {
  label: Int32Array;
  first: Float64Array;
  second: Float64Array;
}

export function emptyNearest(size: number): Nearest {
  return { label: new Int32Array(size), first: new Float64Array(size), second: new Float64Array(size) };
}

/**
 * The assignment step, where k-means spends its time: entry `n` of `out` answers for row `list[n]`, and ties go to
 * the lower centre. Four rows share each pass over a centre, as four SIMD lanes would; spare lanes repeat the last row.
 */
export function findNearest(points: Points, list: Int32Array, length: number, centres: Points, out: Nearest): void {
  const { dims, values } = points;
  const { rows: k, values: at } = centres;
  const { label, first, second } = out;
  for (let n = 0; n < length; n += 4) {
    const n1 = Math.min(n + 1, length - 1);
    const n2 = Math.min(n + 2, length - 1);
    const n3 = Math.min(n + 3, length - 1);
    const row0 = list[n]! * dims;
    const row1 = list[n1]! * dims;
    const row2 = list[n2]! * dims;
    const row3 = list[n3]! * dims;
    let [label0, label1, label2, label3] = [0, 0, 0, 0];
    let [first0, first1, first2, first3] = [Infinity, Infinity, Infinity, Infinity];
    let [second0, second1, second2, second3] = [Infinity, Infinity, Infinity, Infinity];
    for (let c = 0, cell = 0; c < k; c++) {
      let sum0 = 0;
      let sum1 = 0;
      let sum2 = 0;
      let sum3 = 0;
      for (let j = 0; j < dims; j++) {
        const centre = at[cell++]!;
        const apart0 = values[row0 + j]! - centre;
        const apart1 = values[row1 + j]! - centre;
        const apart2 = values[row2 + j]! - centre;
        const apart3 = values[row3 + j]! - centre;
        sum0 += apart0 * apart0;
        sum1 += apart1 * apart1;
        sum2 += apart2 * apart2;
        sum3 += apart3 * apart3;
      }
      if (sum0 < second0) {
        second0 = Math.max(sum0, first0);
        if (sum0 < first0) {
          first0 = sum0;
          label0 = c;
        }
      }
      if (sum1 < second1) {
        second1 = Math.max(sum1, first1);
        if (sum1 < first1) {
          first1 = sum1;
          label1 = c;
        }
      }
      if (sum2 < second2) {
        second2 = Math.max(sum2, first2);
        if (sum2 < first2) {
          first2 = sum2;
          label2 = c;
        }
      }
      if (sum3 < second3) {
        second3 = Math.max(sum3, first3);
        if (sum3 < first3) {
          first3 = sum3;
          label3 = c;
        }
      }
    }
    label[n] = label0;
    label[n1] = label1;
    label[n2] = label2;
    label[n3] = label3;
    first[n] = first0;
    first[n1] = first1;
    first[n2] = first2;
    first[n3] = first3;
    second[n] = second0;
    second[n1] = second1;
    second[n2] = second2;
    second[n3] = second3;
  }
}

/** Every row's nearest centre. */
export function assign(points: Points, centres: Points): Int32Array {
  const labels = new Int32Array(points.rows);
  const list = new Int32Array(Math.min(points.rows, BLOCK_ROWS));
  const nearest = emptyNearest(list.length);
  for (let from = 0; from < points.rows; from += BLOCK_ROWS) {
    const length = Math.min(BLOCK_ROWS, points.rows - from);
    for (let n = 0; n < length; n++) list[n] = from + n;
    findNearest(points, list, length, centres, nearest);
    labels.set(nearest.label.subarray(0, length), from);
  }
  return labels;
}
