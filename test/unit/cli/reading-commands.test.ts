import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseRecipe } from '../../../shared/recipe/recipe.ts';
import { stockpot } from '../../support/cli.ts';
import { cleanFile, tempFile, tempFolder } from '../../support/run.ts';
import { workbookOf } from '../../support/workbook.ts';

const file = tempFile('item;"price: net";day\nTea;1,5;31.01.2024\n=1+1;2,25;01.02.2024\nshort\n');

test('inspect gives each decision with its reason and its override', () => {
  const { stdout, stderr } = stockpot(['inspect', file]);
  expect(stdout).toMatch(/Separator +semicolon +it gives the most regular rows \[read\.delimiter\]/);
  expect(stdout).toMatch(
    /day: date order +day first +"31\.01\.2024" can be read no other way \[read\.columns\.day\.date_order\]/,
  );
  expect(stderr).toContain('line 4: 1 cell where 3 were expected');
});

test('inspect --json has rows, columns and warnings', () => {
  expect(JSON.parse(stockpot(['inspect', file, '--json']).stdout)).toMatchObject({
    rows: { read: 3, kept: 2, rejected: 1 },
    columns: [{ name: 'item' }, { name: 'price: net', type: 'number', missing: 0, mean: 1.875 }, { type: 'date' }],
    warnings: [{ code: 'malformed-rows' }],
  });
});

test('clean prints only the table on stdout, and lists rejected rows on request', () => {
  const rejected = join(tempFolder(), 'rejected.csv');
  const { status, stdout } = stockpot(['clean', file, '--rejected', rejected]);
  expect([status, stdout]).toEqual([0, "item,price: net,day\nTea,1.5,2024-01-31\n'=1+1,2.25,2024-02-01\n"]);
  expect(readFileSync(rejected, 'utf8')).toBe('line,reason,text\n4,1 cell where 3 were expected,short\n');
  expect(stockpot(['clean', file, '--rejected', rejected]).status).toBe(2);
  expect(stockpot(['clean', file, '--raw']).stdout).toContain('\n=1+1,');
});

test('init writes a recipe that changes nothing, also with all its suggestions switched on', async () => {
  const awkward = tempFile('weight,"a: b #c\nd",true,kind\n1,2,3,x\n4,5,6,y\n');
  const recipe = stockpot(['init', awkward]).stdout;
  const { csv } = await cleanFile(awkward);
  expect((await cleanFile(awkward, { recipe })).csv).toBe(csv);
  const all = recipe.replace(/^( +)# /gm, '$1');
  expect(Object.keys((await parseRecipe(all, 'r')).read.columns)).toEqual(['weight', 'a: b #c\nd', 'true', 'kind']);
  expect((await cleanFile(awkward, { recipe: all })).csv).toBe(csv);
});

test("a file's control codes never reach the terminal", () => {
  const { stdout, stderr } = stockpot([
    'inspect',
    tempFile('a\x1b[2J,b\x9d\n\x1b]0;x\x07,1\nlone\x1b[31m\nok,2\n', 'x\x1b[1m.csv'),
  ]);
  expect(stdout).toContain('a\\u001b[2J');
  expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
});

test('init keeps --sheet in its recipe, so that the run reads the same sheet', async () => {
  const book = tempFile(workbookOf({ All: [['a'], [1], [2], [3]], 'May: 1': [['b'], [4]] }), 'book.xlsx');
  const recipe = stockpot(['init', book, '--sheet', 'May: 1']).stdout;
  expect((await cleanFile(book, { recipe })).csv).toBe('b\n4\n');
});
