import { BUCKETS, type FiniteValues } from './finite-values.ts';
import { type RankSketch, SHARD_GAP, thinRanks } from './rank-sketch.ts';

/** Values that are still crowded after this many rounds are sorted instead. */
const MAX_ROUNDS = 4;

/**
 * The rank sketch of a shard's values, none missing, at a fraction of the cost of sorting them: count them into equal
 * buckets, take each bucket's least value, and do the same again inside the buckets that are too full. It overwrites the values.
 */
export function bucketRanks(finite: FiniteValues): RankSketch {
  const { run, values: all, out } = finite;
  const allowed = Math.max(1, all.length * SHARD_GAP);
  const values: number[] = [];
  const below: number[] = [];
  const upTo: number[] = [];
  const add = (value: number, before: number, copies: number) => {
    if (value !== values[values.length - 1]) {
      values.push(value);
      below.push(before);
    }
    upTo[values.length - 1] = before + copies;
  };

  /** `before` values of the column are less than those of `part`. `spare` is as long, and both may be overwritten. */
  function visit(part: Float64Array, spare: Float64Array, before: number, round: number): void {
    run.findExtent(part.byteOffset, part.length, out.byteOffset);
    const [min, max] = [out[0]!, out[1]!];
    const buckets = Math.min(BUCKETS, Math.ceil((8 * part.length) / allowed));
    const scale = (buckets - 1) / (max - min);
    if (min === max) {
      add(min, before, part.length);
    } else if (round === MAX_ROUNDS || scale === 0 || scale === Infinity) {
      for (const [i, value] of part.toSorted().entries()) add(value, before + i, 1);
    } else {
      const { counts, least } = fillBuckets(finite, part, min, scale, buckets);
      const next = finite.counts;
      if (placeCrowded(counts, allowed, next) > 0)
        run.gatherBuckets(part.byteOffset, part.length, min, scale, next.byteOffset, spare.byteOffset);
      for (let bucket = 0, seen = before, taken = 0; bucket < buckets; seen += counts[bucket++]!) {
        const count = counts[bucket]!;
        if (count > allowed) {
          visit(spare.subarray(taken, taken + count), part.subarray(taken, taken + count), seen, round + 1);
          taken += count;
        } else if (count > 0) add(least[bucket]!, seen, 1);
      }
      add(max, before + part.length - 1, 1);
    }
  }

  visit(all, finite.spare, 0, 0);
  const sketch = { values: new Float64Array(values), below: new Float64Array(below), upTo: new Float64Array(upTo) };
  return thinRanks(sketch, SHARD_GAP);
}

function fillBuckets(
  { run, counts, least }: FiniteValues,
  part: Float64Array,
  min: number,
  scale: number,
  size: number,
) {
  counts.fill(0, 0, size);
  least.fill(Infinity, 0, size);
  run.fillBuckets(part.byteOffset, part.length, min, scale, counts.byteOffset, least.byteOffset);
  return { counts: counts.slice(0, size), least: least.slice(0, size) };
}

/** Lines up the buckets that hold more than `allowed`. `next` gets each one's start, or -1. Returns their total. */
function placeCrowded(counts: Int32Array, allowed: number, next: Int32Array): number {
  let total = 0;
  for (let bucket = 0; bucket < counts.length; bucket++) {
    const crowded = counts[bucket]! > allowed;
    next[bucket] = crowded ? total : -1;
    if (crowded) total += counts[bucket]!;
  }
  return total;
}
