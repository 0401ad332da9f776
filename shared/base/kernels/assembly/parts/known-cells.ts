// AssemblyScript: a cache from the bytes of short cells to a number, for all columns at once. It is an open-addressing
// table of `mask + 1` slots, which the caller keeps from filling. A slot has a number in `ids` (i32, or -1 while it is
// free) and 32 bytes in `keys`: the cell padded with zeros to 28, then its column and length.

/** The longest cell that a key holds. */
const LONGEST = 28;

/** The cell's slot, or the free one in which its key then waits. It may look at 32 bytes from `start`. */
function slotOf(start: usize, length: i32, column: i32, keys: usize, ids: usize, mask: usize): usize {
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const head = v128.and(v128.load(start), i8x16.gt_s(i8x16.splat(<i8>length), places));
  const rest = v128.and(v128.load(start, 16), i8x16.gt_s(i8x16.splat(<i8>(length - 16)), places));
  const tail = i32x4.replace_lane(rest, 3, (column << 5) | length);
  const folded = i32x4.add(head, i32x4.mul(tail, i32x4.splat(0x85ebca6b)));
  const golden = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;
  const half = <u64>i64x2.extract_lane(folded, 0) * golden + <u64>i64x2.extract_lane(folded, 1);
  let slot = <usize>(((half ^ (half >> 32)) * golden) >> 40) & mask;
  for (; load<i32>(ids + slot * 4) >= 0; slot = (slot + 1) & mask) {
    const key = keys + slot * 32;
    if (!v128.any_true(v128.or(v128.xor(head, v128.load(key)), v128.xor(tail, v128.load(key, 16))))) return slot;
  }
  v128.store(keys + slot * 32, head);
  v128.store(keys + slot * 32, tail, 16);
  return slot;
}

/** Writes each cell's number to `out` (i32), or -1. */
export function recallCells(
  starts: usize,
  ends: usize,
  count: usize,
  shift: i32,
  column: i32,
  keys: usize,
  ids: usize,
  mask: usize,
  out: usize,
): void {
  for (let i: usize = 0; i < count; i++) {
    const start = load<i32>(starts + i * 4);
    const length = load<i32>(ends + i * 4) - start;
    let id = -1;
    if (length <= LONGEST)
      id = load<i32>(ids + inline.always(slotOf(start - shift, length, column, keys, ids, mask)) * 4);
    store<i32>(out + i * 4, id);
  }
}

/** True if the cell took a slot. */
export function rememberCell(
  start: usize,
  length: i32,
  column: i32,
  keys: usize,
  ids: usize,
  mask: usize,
  id: i32,
): bool {
  if (length > LONGEST) return false;
  const at = ids + slotOf(start, length, column, keys, ids, mask) * 4;
  const free = load<i32>(at) < 0;
  store<i32>(at, id);
  return free;
}
