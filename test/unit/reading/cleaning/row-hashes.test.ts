import { expect, test } from 'vitest';
import { rowHashes } from '../../../../shared/reading/cleaning/row-hashes.ts';
import { tableOf } from '../../../support/tables.ts';

function hashesOf(cells) {
  const { columns, rows } = tableOf(cells);
  const words = rowHashes(columns, rows);
  return Array.from({ length: rows }, (_, row) => `${words[2 * row]} ${words[2 * row + 1]}`);
}

test('a hash follows from the values, whatever the row, the codes or the sign of zero', () => {
  const [n, s] = [
    [0, null, 2.5, 7, 1],
    ['a', 'b', null, 'c', 'a'],
  ];
  expect(hashesOf({ n: n.with(0, -0).toReversed(), s: s.toReversed() })).toEqual(hashesOf({ n, s }).toReversed());
});

test('all 4,096 rows of twelve flags differ', () => {
  const flag = (bit) => [`f${bit}`, Array.from({ length: 4096 }, (_, row) => (row >> bit) & 1)];
  expect(new Set(hashesOf(Object.fromEntries(Array.from({ length: 12 }, (_, bit) => flag(bit))))).size).toBe(4096);
});
