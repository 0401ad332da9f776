import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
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

test('a large memory serves a fit that follows at once, and is otherwise collected', async () => {
  const memoryFor = (capacity) => {
    const space = openWorkspace(table, { ...needs, capacity });
    space.release();
    return memoryOf(space);
  };
  const large = memoryFor(3_000_001);
  expect(memoryFor(3) === large).toBe(true);
  await setImmediate();
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  expect(memoryFor(3) === large).toBe(false);
});

test('a table that WebAssembly cannot address is refused in plain words', () => {
  expect(() => openWorkspace({ ...table, rows: 1e8 }, needs)).toThrow(/100000000 rows .* Use fewer rows or columns/);
});
