import { expect, test } from 'vitest';
import { alikeRows } from '../../../../shared/reading/sql/alike-rows.ts';
import { evaluateExpression } from '../../../../shared/reading/sql/expression.ts';
import { Sandbox } from '../../../../shared/reading/sql/sandbox.ts';
import { tableOf } from '../../../support/tables.ts';

test('rows are alike when every cell is the same, missing ones too', () => {
  const { columns, rows } = tableOf({ n: [1, null, 1, 0, -0, null, 1], s: ['a', null, 'b', 'a', 'a', null, 'a'] });
  const { firsts, groupOf } = alikeRows(columns, rows, 5);
  expect([...firsts]).toEqual([0, 1, 2, 3, 4]);
  expect([...groupOf]).toEqual([0, 1, 2, 3, 4, 1, 0]);
  expect(alikeRows(columns, rows, 4)).toBeUndefined();
});

test('each repeated row gets its value or its failure, from one expression after another', async () => {
  const cells = (cell) => Array.from({ length: 5000 }, (_, i) => cell(i));
  const table = tableOf({ n: cells((i) => i % 4), s: cells((i) => ['2', 'x', null][i % 3]) });
  await Sandbox.lend(async (sandbox) => {
    const product = await evaluateExpression('n * cast(s as double)', table, 'p', sandbox);
    expect([...product.column.values]).toEqual(cells((i) => (i % 3 === 0 ? 2 * (i % 4) : Number.NaN)));
    expect([...product.failed]).toEqual(cells((i) => i).filter((i) => i % 3 === 1));
    const { column } = await evaluateExpression("case when n > 1 then 'high' else s end", table, 'w', sandbox);
    expect(cells((i) => column.levels[column.codes[i]])).toEqual(
      cells((i) => (i % 4 > 1 ? 'high' : ['2', 'x', undefined][i % 3])),
    );
  });
});
