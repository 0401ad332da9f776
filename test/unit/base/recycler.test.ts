import { expect, test } from 'vitest';
import { withRecycledMemory } from '../../../shared/base/recycler.ts';

const take = (...sizes) => withRecycledMemory(async (allocate) => sizes.map((bytes) => allocate(bytes)));

test('a call gets the buffers of the one before, where they are large enough', async () => {
  const first = await take(1000, 1000);
  const second = await take(900, 5000);
  expect(second[0]).toBe(first[0]);
  expect(second[1].byteLength).toBeGreaterThanOrEqual(5000);
});

test('calls that overlap share no buffer', async () => {
  await take(100, 100);
  const buffers = await Promise.all([take(100, 100), take(100, 100)]);
  expect(new Set(buffers.flat()).size).toBe(4);
});
