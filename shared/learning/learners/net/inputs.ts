import type { Feature } from '../../../base/statistics.ts';

/** How a feature is looked up in its table, which has a line for each knot or level and then one for a gap. */
export interface Input {
  /** Ascending values of a quantity, between which the table is read along straight lines. Empty for a category. */
  knots: Float64Array;
  /** As in `Matrix.levels`. */
  levels: number;
  /** How many numbers stand for the feature: 1 to 4. */
  width: number;
}

export const gapLine = ({ knots, levels }: Input) => levels || knots.length;

/** Fills `out` with the positions in their tables of `rows` rows, starting at `first`. It is row-major. */
export function locate(inputs: Input[], columns: Feature[], first: number, rows: number, out: Float32Array): void {
  for (const [c, { knots, levels }] of inputs.entries()) {
    const values = columns[c]!.subarray(first, first + rows);
    if (levels > 0) locateLevels(values, levels, out, c, inputs.length);
    else if (values instanceof Uint8Array && knots[0] === 0 && knots[1] === 1)
      locateFlags(values, out, c, inputs.length);
    else locateNumbers(values, knots, out, c, inputs.length);
  }
}

function locateFlags(flags: Uint8Array, out: Float32Array, at: number, step: number): void {
  for (let row = 0; row < flags.length; row++, at += step) out[at] = flags[row]!;
}

function locateLevels(codes: Feature, levels: number, out: Float32Array, at: number, step: number): void {
  for (let row = 0; row < codes.length; row++, at += step) {
    out[at] = codes[row]! >= 0 && codes[row]! < levels ? codes[row]! : levels;
  }
}

/** A value beyond the knots counts as the nearest of them. */
function locateNumbers(values: Feature, knots: Float64Array, out: Float32Array, at: number, step: number): void {
  const last = knots.length - 1;
  for (let row = 0; row < values.length; row++, at += step) {
    const value = values[row]!;
    if (Number.isNaN(value) || last < 0) out[at] = last + 1;
    else if (value <= knots[0]!) out[at] = 0;
    else if (value >= knots[last]!) out[at] = last;
    else {
      let low = 0;
      for (let left = last; left > 1; left -= left >> 1) low += (left >> 1) & -(knots[low + (left >> 1)]! <= value);
      // Halves, as the distance between two finite numbers may not be finite.
      out[at] = low + ((value / 2 - knots[low]! / 2) / (knots[low + 1]! / 2 - knots[low]! / 2) || 0);
    }
  }
}
