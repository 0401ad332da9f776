import { deserialize, serialize } from 'node:v8';
import { expect, test } from 'vitest';
import { knownFlags, packTable, unpackTable, viewRows } from '../../../../shared/base/table/sparse.ts';
import { takeRows } from '../../../../shared/base/table/table.ts';

const table = {
  rows: 4,
  columns: [
    { name: 'flag', type: 'boolean', labels: ['no', 'yes'], values: Float64Array.of(0, 1, 0, 1) },
    { name: 'gap', type: 'number', values: Float64Array.of(0, 1, NaN, 1) },
    { name: 'signed', type: 'number', values: Float64Array.of(0, 1, -0, 1) },
    { name: 'count', type: 'number', unit: 'g', values: Float64Array.of(0, 1, 0, 2) },
    { name: 'kind', type: 'category', codes: Int32Array.of(0, 1, -1, 0), levels: ['a', 'b'] },
  ],
};

test.each([[[3, 0, 2]], [[1, 1, 2]], [[]]])('a view of the rows %j equals their copy', (rows) => {
  expect(viewRows(table, rows)).toEqual(takeRows(table, rows));
});

test('a view of a view knows its flags, and only those', () => {
  const { columns } = viewRows(viewRows(table, [3, 2, 1]), [2, 1]);
  expect(columns.map(knownFlags)).toEqual([Uint8Array.of(1, 0), undefined, undefined, undefined, undefined]);
});

test('a packed table holds flags as their ones, and comes back whole', () => {
  const packed = deserialize(serialize(packTable(table)));
  expect(packed.columns[0]).toEqual({
    name: 'flag',
    type: 'boolean',
    labels: ['no', 'yes'],
    ones: Uint32Array.of(1, 3),
  });
  expect(unpackTable(packed)).toEqual(table);
});
