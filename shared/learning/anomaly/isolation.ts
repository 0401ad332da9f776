/**
 * Isolation trees (Liu, Ting and Zhou), each a full binary tree of `depth` levels in heap order from position 1. A point
 * goes right if its coordinate in `dims` exceeds the one in `cuts`. Where `dims` is -1, `cuts` holds the path's length.
 */
export interface Forest {
  depth: number;
  dims: Int16Array;
  cuts: Float32Array;
  /** The mean length of a path among as many points as a tree was grown on. */
  usualLength: number;
}

/** From 0 to 1 for each point: higher if fewer random cuts set it apart. */
export function isolation(
  { depth, dims, cuts, usualLength }: Forest,
  points: Float32Array,
  rows: number,
): Float64Array {
  const [size, width] = [2 << depth, points.length / rows];
  const lengths = new Float64Array(rows);
  for (let root = 0; root < dims.length; root += size) {
    for (let row = 0; row < rows; row++) {
      let node = 1;
      for (let dim = dims[root + 1]!; dim >= 0; dim = dims[root + node]!)
        node = 2 * node + +(points[row * width + dim]! > cuts[root + node]!);
      lengths[row]! += cuts[root + node]!;
    }
  }
  return lengths.map((length) => 2 ** (-length / (dims.length / size) / usualLength));
}
