import { describe, expect, test } from 'vitest';
import { listAnalyses } from '../../../shared/recipe/analyses.ts';
import { parseRecipe } from '../../../shared/recipe/recipe.ts';
import { cleanText } from '../../support/run.ts';

const TABLE = 'calories,fat,name\n1,2,a\n3,4,b\n';
const laughs = `a: &a [x, x, x, x, x]\n${[...'bcdefghi'].map((key, i) => `${key}: &${key} [${Array(9).fill(`*${'abcdefghi'[i]}`)}]\n`).join('')}`;

describe('an error gives the line, and the nearest key or column', () => {
  test.each([
    ['seed: 1\nanalysis: {}', /line 2, analysis: is not a known key\. Did you mean analyses\?/],
    ['read:\n  delimiter: ";"\n  date_ordr: dmy', /line 3, read\.date_ordr: .*Did you mean date_order\?/],
    [
      'analyses:\n  a:\n    task: clasify',
      /line 3, analyses\.a\.task: "clasify" is not allowed.*Did you mean classify\?/,
    ],
    ['analyses:\n  a:\n    task: regress', /line 2, analyses\.a\.target: is missing/],
    ['analyses:\n  a:\n    task: cluster\n    scale: standart', /line 4.*Did you mean standard\?/],
    ['analyses:\n  a:\n    task: cluster\n    k: { min: 2, mxa: 4 }', /line 4.*Did you mean max\?/],
    [
      'analyses:\n  a:\n    task: cluster\n    columns:\n      - fat\n      - calorie',
      /line 6.*no column "calorie"\. Did you mean "calories"\?/,
    ],
    ['analyses:\n  ../a: { task: cluster }', /line 2.*cannot name a file/],
    ['read:\n  columns:\n    Fat: { type: number }', /line 3.*Did you mean "fat"\?/],
    ['clean:\n  select: fat', /line 2, clean\.select: must be a list/],
    ['clean:\n  rename: { fat: name }', /line 2.*another column is named "name"/],
    ['clean:\n  filter: fat + 1', /line 2.*must be a condition/],
    ['clean:\n  require:\n    - { columns: [name], min: 1 }', /line 3.*has no range/],
    ['derive:\n  a: fat * 2\n  b: calorie / 2', /line 3, derive\.b: .*Did you mean "calories"\?/],
    ['seed: many', /line 1, seed: must be a number/],
    ['format: 2', /line 1, format: .*newer Stockpot/],
    ['seed: 1\nseed: 2', /line 2: not valid YAML/],
    ['read:\n\tskip: 1', /line 2: not valid YAML.*spaces/],
    ['seed: !!js/function "x"', /line 1: not valid YAML/],
    ['- a\n- b', /line 1: must be keys with values/],
    ['derive:\n  __proto__: "1"', /line 2: __proto__/],
    [`seed: ${'['.repeat(50_000)}`, /line 1: .*nested more than 20/],
    [`${'- '.repeat(50_000)}x`, /line 1: .*nested more than 20/],
    [Array.from({ length: 30 }, (_, i) => `${' '.repeat(i)}a:\n`).join(''), /nested more than 20/],
    [laughs, /anchors/],
    [`# ${'x'.repeat(300_000)}`, /larger than 256 KB/],
  ])('case %#', async (recipe, message) => {
    const error = await cleanText(TABLE, { recipe }).catch((thrown) => thrown);
    expect(error.name).toBe('InputError');
    expect(error.message).toMatch(/^recipe\.yaml/);
    expect(error.message).toMatch(message);
  });
});

test('numbers stand for text where text is wanted, as they were typed', async () => {
  const recipe = await parseRecipe(
    'read: { missing: [-1.0, 007] }\nderive: { one: 1 }\nanalyses: { a: { task: regress, target: 2024 } }',
    'r',
  );
  expect(recipe).toMatchObject({
    read: { missing: ['-1.0', '007'] },
    derive: { one: '1' },
    analyses: { a: { target: '2024' } },
  });
});

test.each([
  ['only comments', '# nothing\n'],
  ['empty sections', 'read:\nanalyses:\n'],
  ['a byte-order mark', '\ufeffseed: 2\r\n'],
  ['UTF-16', Buffer.from('\ufeffseed: 2\r\n', 'utf16le')],
])('a recipe with %s is fine', async (_, recipe) => {
  expect((await cleanText(TABLE, { recipe })).csv).toBe(TABLE);
});

describe('the analyses of a run', () => {
  const names = async (text, target) =>
    (await listAnalyses(await parseRecipe(text, 'r'), { target }, ['a', 'b'], 'f')).map(({ name }) => name);

  test('default to clusters, or to a prediction of the target', async () => {
    expect(await names('', undefined)).toEqual(['clusters']);
    expect(await names('', 'a')).toEqual(['prediction']);
    expect(await names('analyses: {}', undefined)).toEqual([]);
  });

  test("gain a prediction only if the recipe's do not cover the target", async () => {
    const recipe = 'analyses: { mine: { task: regress, target: a } }';
    expect(await names(recipe, 'a')).toEqual(['mine']);
    expect(await names(recipe, 'b')).toEqual(['prediction', 'mine']);
  });
});
