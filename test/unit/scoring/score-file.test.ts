import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { beforeAll, describe, expect, test } from 'vitest';
import { runText } from '../../support/run.ts';
import { parcels, predictText } from '../../support/scoring.ts';

const RECIPE = `
clean: { standardise_names: true }
derive: { kilos: weight / 1000 }
analyses:
  price: { task: regress, target: price, columns: [kilos, route, noise], models: [linear] }
  size: { task: classify, target: size, columns: [weight, sent], models: [linear], tuning: { effort: 0 } }
  groups: { task: cluster, columns: [weight, noise], k: 2, scale: none }
`;
let folder: string;
beforeAll(async () => {
  ({ folder } = await runText(parcels(300), { recipe: RECIPE }));
});

const price = (text, options = {}) => predictText(folder, text, { analysis: 'price', ...options });
const size = (text, options = {}) => predictText(folder, text, { analysis: 'size', ...options });
const rounded = (scored) => scored.column('prediction').map((cell) => cell && Math.round(cell));

test('the training file gets the predictions that the run gave it, in pieces of any size', async () => {
  const trained = parse(readFileSync(join(folder, 'scored.csv')), { columns: true });
  const whole = await price(parcels(300));
  expect(whole.column('prediction')).toEqual(trained.map((row) => row.price_prediction));
  expect(await price(parcels(300), { pieceBytes: 2500 })).toMatchObject({ csv: whole.csv, metrics: whole.metrics });
  expect((await size(parcels(300))).column('probability_large')).toEqual(
    trained.map((row) => row.size_probability_large),
  );
  expect((await predictText(folder, parcels(300), { analysis: 'groups' })).column('cluster')).toEqual(
    trained.map((row) => row.groups_cluster),
  );
});

describe('a new file may differ from the training file', () => {
  // 100 / 50 + 5, and 500 / 50.
  test.each([
    ['not at all', 'Weight,Route,Noise\n100 g,Air,0.5\n500 g,Sea,-0.5\n'],
    ['in order, with extra columns', 'id,Noise,Route,prediction,Weight\n007,0.5,Air,x,100 g\n008,-0.5,Sea,y,500 g\n'],
    ['in dialect', 'Parcels\r\n\r\nWeight;Route;Noise\r\n100,0;Air;0,5\r\n500,0;Sea;-0,5\r\n'],
    [
      'in packing and encoding',
      gzipSync(Buffer.from('\ufeffWeight\tRoute\tNoise\n100 gr\tAir\t0\n500g\tSea\t0\n', 'utf16le')),
    ],
    ['in the case of names and categories', 'weight,ROUTE,noise\n100,air ,0\n500,SEA,0\n'],
  ])('%s', async (_, content) => {
    const scored = await price(content);
    expect(rounded(scored)).toEqual([7, 10]);
    expect(scored.warnings).toEqual([]);
  });

  test('with a category that training did not have, and with missing values', async () => {
    const scored = await price('Weight,Route,Noise\n500 g,Rail,0\n500 g,Sea,\n');
    expect(rounded(scored)[0]).toBeGreaterThanOrEqual(10);
    expect(rounded(scored)[0]).toBeLessThanOrEqual(15);
    expect(rounded(scored)[1]).toBe(10);
  });

  test('with one row, whose date is read as the training dates were', async () => {
    const [slashed, iso] = [
      await size('Weight,Sent\n300 g,1/12/2024\n'),
      await size('Weight,Sent\n300 g,2024-12-01\n'),
    ];
    expect(slashed.warnings).toEqual([]);
    expect(slashed.column('probability_large')).toEqual(iso.column('probability_large'));
  });

  test('but not by lacking a column that the model needs', async () => {
    await expect(price('Weihgt,Route,Noise\n1,Air,0\n')).rejects.toThrow(
      /new\.csv has no column "Weight".*Rename "Weihgt"/,
    );
  });
});

test('rows come out as they were typed, safe for a spreadsheet, under names that leave room for the scores', async () => {
  const { csv } = await price('id,Weight,Route,Noise,prediction\n007,100 gr,air,-0.50,=1+1\n');
  expect(csv).toMatch(/^id,Weight,Route,Noise,prediction_2,prediction,reason\n007,100 gr,air,-0\.50,'=1\+1,[\d.]+,\n$/);
});

test('a row that cannot be scored stays in place, with its reason', async () => {
  const text = 'Weight,Route,Noise\n100 g,Air,0\nshort\n,,\n\n1,2,3,4\nWeight,Route,Noise\n"500 g","Sea\n",0\n';
  for (const pieceBytes of [10_000, 12]) {
    const scored = await price(text, { pieceBytes });
    expect(rounded(scored)).toEqual([7, '', '', '', '', 10]);
    expect(scored.column('reason')).toEqual([
      '',
      '1 cell where 3 were expected',
      'the row is empty',
      '4 cells where 3 were expected',
      'a repeat of the header',
      '',
    ]);
    expect(scored.column('Noise')[3]).toBe('3,4');
    expect(scored.rows).toEqual({ read: 6, scored: 2, unscored: 4, with_target: 0 });
    expect(scored.warnings[0].message).toContain('line 3');
  }
});

test('a bad cell, or one in another unit, is treated as in training and named', async () => {
  const text = 'Weight,Route,Noise\n500 g,Sea,oops\n0.5 kg,Sea,0\n';
  const blanked = await price(text);
  expect(rounded(blanked)[0]).toBe(10);
  expect(blanked.column('reason')).toEqual([
    '"Noise" is "oops", not a number, so it was taken as missing',
    '"Weight" is "0.5 kg", not a number in g, so it was taken as missing',
  ]);
  const strict = await runText(parcels(60), {
    recipe: 'read: { bad_cells: reject }\nanalyses: { a: { task: cluster, columns: [Weight, Noise], k: 2 } }',
  });
  expect((await predictText(strict.folder, text)).column('cluster')).toEqual(['', '']);
  const converted = await price(text, { recipe: 'read: { columns: { Weight: { units: { g: 1, kg: 1000 } } } }' });
  expect(rounded(converted)[1]).toBe(10);
});

describe('with the target present, the scores are reported', () => {
  test('for classes, where an unseen one is a mistake', async () => {
    const scored = await size('Weight,Sent,Size\n90,,small\n510,,LARGE\n95,,large\n505,,huge\n100,,\n');
    expect(scored).toMatchObject({ rows: { with_target: 4 }, unseen_classes: 1, metrics: { accuracy: 0.5 } });
  });

  test('for numbers', async () => {
    const scored = await price('Weight,Route,Noise,Price\n100,Air,0,10\n500,Sea,0,6\n');
    const [a, b] = scored.column('prediction');
    expect(scored.metrics.rmse).toBeCloseTo(Math.sqrt(((10 - a) ** 2 + (6 - b) ** 2) / 2), 10);
  });
});

describe('on request, the columns that weighed most are named', () => {
  test('with what they add to a number', async () => {
    const { table } = await price('Weight,Route,Noise\n300,Air,1\n900,Sea,1\n', { explain: 2 });
    expect(table.map((row) => row.factor_1)).toEqual(['route', 'kilos']);
    // By air costs 5 more, and a third of parcels go by air.
    expect(Number(table[0].factor_1_effect)).toBeCloseTo(10 / 3, 0);
    expect(table[1].factor_2).toBe('route');
    expect(Number(table[1].factor_2_effect)).toBeCloseTo(-5 / 3, 0);
  });

  test('for a class and for a cluster', async () => {
    const text = 'Weight,Sent,Noise\n100,2024-05-05,3\n500,2024-05-05,3\n';
    expect((await size(text, { explain: 1 })).column('factor_1')).toEqual(['weight', 'weight']);
    const { table } = await predictText(folder, text, { analysis: 'groups', explain: 1 });
    // The other centre is about 400 away.
    expect(table.map((row) => [row.factor_1, Math.round(Math.sqrt(row.factor_1_effect) / 100)])).toEqual(
      Array(2).fill(['weight', 4]),
    );
  });
});

test('without headers, columns go by position, and only the target may be left out', async () => {
  const rows = Array.from({ length: 40 }, (_, i) => [i % 2 ? 'b' : 'a', (i % 2) * 100 + (i % 7), (i * 3) % 11]);
  const recipe = 'analyses: { a: { task: classify, target: column_1, models: [linear] } }';
  const trained = await runText(rows.join('\n'), { recipe });
  expect((await predictText(trained.folder, '103,2\n1,9\n')).column('prediction')).toEqual(['b', 'a']);
  expect((await predictText(trained.folder, 'b,103,2\na,1,9\n')).metrics.accuracy).toBe(1);
  await expect(predictText(trained.folder, '7,b,103,2\n8,a,1,9\n')).rejects.toThrow(
    /same 3 columns.*or 2 without the target/,
  );
});

test('drift is raised for a shifted column, unless it is silenced', async () => {
  const shifted = parcels(200, 2).replace(/,(-?\d\.\d\d),(?=-?\d)/g, (_, noise) => `,${Number(noise) + 1},`);
  expect((await price(parcels(200, 2))).warnings).toEqual([]);
  expect((await price(shifted)).warnings).toMatchObject([{ code: 'drift', columns: ['noise'] }]);
  expect((await price(shifted, { recipe: 'silence: [drift]' })).warnings).toEqual([]);
});
