import { expect, test } from 'vitest';
import { cleanText } from '../../../support/run.ts';

test('22/6/3 is year first where the recipe asks for dates, and otherwise stays as typed', async () => {
  const text = 'at,n\n22/1/19,1\n22/6/3,2\n22/7/4,3\n22/10/6,4\n';
  const forced = await cleanText(text, { recipe: 'read: { columns: { at: { type: date } } }' });
  expect(forced.cells('at')).toEqual(['2022-01-19', '2022-06-03', '2022-07-04', '2022-10-06']);
  expect((await cleanText(text)).cells('at')).toEqual(['22/1/19', '22/6/3', '22/7/4', '22/10/6']);
});

test('percentages among fractions are offered the factors that join them', async () => {
  const rows = Array.from({ length: 16 }, (_, i) => `${i % 2 ? `0.${i + 10}` : `${i + 10}%`},${i}\n`);
  const { warnings } = await cleanText(`rate,n\n${rows.join('')}`);
  expect(warnings).toMatchObject([{ code: 'mixed-units', message: expect.stringContaining('{ "%": 1, "": 100 }') }]);
});
