import { expect, test } from 'vitest';
import { Random } from '../../../../shared/base/random.ts';
import { compact, expand } from '../../../../shared/learning/all-rows/compact.ts';

const bytesOf = (column) => Object.values(column).reduce((sum, part) => sum + (part.byteLength ?? 0), 0);
const column = (bin) => Uint8Array.from({ length: 1000 }, (_, row) => bin(row));

test.each([
  ['a quantity takes a byte a row', column((row) => row % 256), 1000],
  ['a flag takes a bit', column((row) => row % 2), 125],
  ['a rare flag takes five bytes for each one', column((row) => +(row % 100 === 7)), 50],
  ['a column that is mostly missing takes five bytes a value', column((row) => (row % 10 ? 255 : row % 7)), 500],
  ['a constant takes nothing', column(() => 9), 0],
])('%s', (_, bins, bytes) => expect(bytesOf(compact(bins))).toBe(bytes));

test('any bins come back as they were, over whatever was there', () => {
  const random = new Random(1);
  for (let turn = 0; turn < 300; turn++) {
    const [usual, others, share] = [random.int(3), 1 + random.int(3) ** 7, random.next() ** 3];
    const bins = Uint8Array.from({ length: random.int(200) }, () =>
      random.next() < share ? random.int(others) : usual,
    );
    const back = new Uint8Array(bins.length).fill(77);
    expand(compact(bins), back);
    expect(back).toEqual(bins);
  }
});
