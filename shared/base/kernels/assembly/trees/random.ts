// AssemblyScript: the numbers of `Random` in shared/base/random.ts.

let a: u32 = 0;
let b: u32 = 0;
let c: u32 = 0;
let counter: u32 = 0;

export function seedFrom(state: usize): void {
  a = load<u32>(state);
  b = load<u32>(state, 4);
  c = load<u32>(state, 8);
  counter = load<u32>(state, 12);
}

function randomWord(): u32 {
  const output = a + b + counter++;
  a = b ^ (b >> 9);
  b = c + (c << 3);
  c = rotl<u32>(c, 21) + output;
  return output;
}

export function randomShare(): f64 {
  return <f64>inline.always(randomWord()) / 4294967296.0;
}

export function randomBelow(limit: u32): u32 {
  return <u32>((<u64>inline.always(randomWord()) * <u64>limit) >> 32);
}
