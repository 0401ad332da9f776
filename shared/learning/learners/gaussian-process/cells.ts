/** A cut through space. Each side is another cut's place in the list, or the complement (~) of a cell's number. */
export interface Cut {
  direction: Float64Array;
  at: number;
  below: number;
  above: number;
}

/** How far along a direction of length 1 a row of a row-major array lies. */
export function along(direction: Float64Array, points: Float32Array | Float64Array, row: number): number {
  let sum = 0;
  for (let j = 0, at = row * direction.length; j < direction.length; j++) sum += direction[j]! * points[at + j]!;
  return sum;
}

/** The last cut is the first to be made. */
export function cellOf(cuts: Cut[], points: Float32Array | Float64Array, row: number): number {
  let side = cuts.length - 1;
  while (side >= 0) {
    const cut = cuts[side]!;
    side = along(cut.direction, points, row) < cut.at ? cut.below : cut.above;
  }
  return ~side;
}
