/** Losses are −2 log likelihood, in which a smaller difference means nothing. */
const TOLERANCE = 0.05;

/** Nelder and Mead's simplex, within the unit cube. `loss` must not keep the point that it is given. */
export function minimise(loss: (point: Float64Array) => number, start: readonly number[], tries = 40 * start.length) {
  const size = start.length;
  const judge = (point: Float64Array) => {
    const value = loss(point);
    return Number.isNaN(value) ? Infinity : value;
  };
  const corners = Array.from({ length: size + 1 }, (_, moved) => {
    const point = Float64Array.from(start);
    if (moved < size) point[moved]! += start[moved]! > 0.6 ? -0.2 : 0.2;
    return { point, loss: judge(point) };
  });
  const centre = new Float64Array(size);
  const [first, second] = [new Float64Array(size), new Float64Array(size)];
  const along = (from: Float64Array, reach: number, into: Float64Array) => {
    for (let i = 0; i < size; i++) into[i] = Math.min(1, Math.max(0, centre[i]! + reach * (centre[i]! - from[i]!)));
    return judge(into);
  };
  for (let round = 0; ; round++) {
    for (let i = 1; i <= size; i++)
      for (let j = i; j > 0 && corners[j]!.loss < corners[j - 1]!.loss; j--) {
        const lower = corners[j]!;
        corners[j] = corners[j - 1]!;
        corners[j - 1] = lower;
      }
    const [best, worst] = [corners[0]!, corners[size]!];
    if (round === tries || !(worst.loss - best.loss > TOLERANCE)) return best;
    centre.fill(0);
    for (let corner = 0; corner < size; corner++)
      for (let i = 0; i < size; i++) centre[i]! += corners[corner]!.point[i]! / size;
    const reflected = along(worst.point, 1, first);
    const between = reflected >= best.loss && reflected < corners[size - 1]!.loss;
    const other = between
      ? Infinity
      : along(worst.point, reflected < best.loss ? 2 : reflected < worst.loss ? 0.5 : -0.5, second);
    if (Math.min(reflected, other) < worst.loss) {
      worst.point.set(other < reflected ? second : first);
      worst.loss = Math.min(reflected, other);
      continue;
    }
    centre.set(best.point);
    for (const corner of corners.slice(1)) corner.loss = along(corner.point, -0.5, corner.point);
  }
}
