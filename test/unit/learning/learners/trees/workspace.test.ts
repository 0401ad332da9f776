import { expect, test } from 'vitest';
import { binTable } from '../../../../../shared/learning/learners/trees/bins.ts';
import { openWorkspace } from '../../../../../shared/learning/learners/trees/workspace.ts';
import { listOf, matrixOf } from '../../../../support/examples.ts';

const table = binTable(matrixOf([[1, 2, 3]]));
const needs = { capacity: 3, width: 2, trees: 0, scoreCount: 1 };
const memoryOf = (space) => space.arrays.rows.buffer;

test('a memory is handed on only once it is released, and then only to one', () => {
  const first = openWorkspace(table, needs);
  expect(memoryOf(openWorkspace(table, needs)) === memoryOf(first)).toBe(false);
  first.release();
  expect(listOf(2, () => memoryOf(openWorkspace(table, needs)) === memoryOf(first))).toEqual([true, false]);
});

test('a large memory is not kept', () => {
  const large = openWorkspace(table, { ...needs, capacity: 3_000_001 });
  large.release();
  expect(memoryOf(openWorkspace(table, needs)) === memoryOf(large)).toBe(false);
});

test('a table that WebAssembly cannot address is refused in plain words', () => {
  expect(() => openWorkspace({ ...table, rows: 1e8 }, needs)).toThrow(/100000000 rows .* Use fewer rows or columns/);
});
