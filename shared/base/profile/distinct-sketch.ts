import { mix } from '../random.ts';
import { type FiniteValues, INDEX_BITS } from './finite-values.ts';

/** A HyperLogLog: the same set of values gives the same registers, however it was cut. Standard error 1.15%. */
export type DistinctSketch = Uint8Array;

const REGISTERS = 2 ** INDEX_BITS;

/** The register comes from one hash and the run of zeros from another, so billions of values stay apart. */
function record(sketch: DistinctSketch, first: number, second: number): void {
  const index = first >>> (32 - INDEX_BITS);
  const zeros = Math.clz32(second) + 1;
  if (zeros > sketch[index]!) sketch[index] = zeros;
}

export function sketchNumbers({ run, values, registers }: FiniteValues): DistinctSketch {
  run.sketch(values.byteOffset, values.length, INDEX_BITS, registers.fill(0).byteOffset);
  return registers.slice();
}

export function sketchStrings(values: readonly string[]): DistinctSketch {
  const sketch = new Uint8Array(REGISTERS);
  for (const value of values) {
    let first = 0x3c6ef372;
    let second = value.length;
    for (let i = 0; i < value.length; i++) {
      first = Math.imul(first ^ value.charCodeAt(i), 0x01000193);
      second = Math.imul((second ^ (second >>> 15)) + first, 0x2c1b3c6d);
    }
    record(sketch, mix(first), mix(second));
  }
  return sketch;
}

export function mergeDistinct(a: DistinctSketch, b: DistinctSketch): DistinctSketch {
  const merged = a.slice();
  for (let i = 0; i < REGISTERS; i++) if (b[i]! > merged[i]!) merged[i] = b[i]!;
  return merged;
}

/** Ertl's estimator, which corrects for empty registers and so needs no table of biases. */
export function estimateDistinct(sketch: DistinctSketch): number {
  let empty = 0;
  let sum = 0;
  for (const zeros of sketch) {
    if (zeros === 0) empty++;
    else sum += 2 ** -zeros;
  }
  let power = empty / REGISTERS;
  let correction = power;
  for (let weight = 1; power > 0 && weight < 2 ** 40; weight *= 2) {
    power *= power;
    correction += power * weight;
  }
  return Math.round(REGISTERS ** 2 / (2 * Math.LN2) / (sum + REGISTERS * correction));
}
