import { mix } from '../../base/random.ts';

/** 64 bits that tell different contents apart. */
export function fingerprintOf(parts: Iterable<Int32Array | Float32Array | Float64Array | string>): string {
  const state = Int32Array.of(1, 2);
  const add = (word: number) => {
    state[0] = mix(state[0]! + word + 1);
    state[1] = mix(state[1]! ^ state[0]) + word;
  };
  for (const part of parts) {
    add(part.length);
    if (typeof part === 'string') for (let at = 0; at < part.length; at++) add(part.charCodeAt(at));
    else for (const word of new Int32Array(part.buffer, part.byteOffset, part.byteLength / 4)) add(word);
  }
  return Array.from(state, (word) => mix(word).toString(36)).join('-');
}
