import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countFlags, findOnes, listOnes } from '../../../../shared/base/table/flags.ts';

test('ones are found and counted wherever a column lies in its buffer', () => {
  const property = fc.property(fc.array(fc.constantFrom(0, 0, 1), { maxLength: 30 }), fc.nat(5), (cells, offset) => {
    const flags = Uint8Array.from([...new Array(offset).fill(1), ...cells, 1]).subarray(offset, -1);
    const rows = [...cells.keys()].filter((row) => cells[row]);
    const found = new Uint32Array(cells.length);
    expect([...found.subarray(0, findOnes(flags, found))]).toEqual(rows);
    expect(countFlags(flags)).toBe(rows.length);
    expect(countFlags(flags, 3) >= 3).toBe(rows.length >= 3);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('ones are listed by row and by column', () => {
  const { starts, ones, lists } = listOnes(
    [Uint8Array.of(1, 0, 1), Uint8Array.of(0, 0, 0), Uint8Array.of(1, 0, 0)],
    3,
    5,
  );
  expect([[...starts], [...ones]]).toEqual([
    [0, 2, 2, 3],
    [5, 7, 5],
  ]);
  expect(lists.map((list) => [...list])).toEqual([[0, 2], [], [0]]);
});
