import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadModel, run } from '../../../../library/index.ts';
import { Random } from '../../../../shared/base/random.ts';
import { stockpot } from '../../../support/cli.ts';
import { expectClose, listOf } from '../../../support/examples.ts';
import { runText, tempFile, tempFolder } from '../../../support/run.ts';
import { example } from '../../../support/studies.ts';
import { csvOf, dayText, forecastText } from './support.ts';

const WEEK = [0, 2, 4, 6, 12, 20, -10];
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const shops = (count, days, value) =>
  csvOf('day,shop,y', listOf(days, (t) => listOf(count, (shop) => [dayText(t), `s${shop}`, value(shop, t)])).flat());

test("the stated error and the ranges hold on the days that follow, at the noise's own size", async () => {
  const random = new Random(1);
  const values = listOf(30, (shop) => listOf(154, (t) => +(100 + shop + WEEK[t % 7] + 3 * random.normal()).toFixed(2)));
  const found = await forecastText(
    shops(30, 140, (shop, t) => values[shop][t]),
    { horizon: 14 },
  );
  expect(found).toMatchObject({ series: 30, step: 'day', seasons: [7], naive: 'last season', codes: [] });
  expect(found.csv).toMatch(/^series,time,forecast,lower,upper\ns0,2024-05-20,.*\ns0,2024-05-21,/);
  const actual = values.flatMap((own) => own.slice(140));
  // The mean size of normal noise is σ √(2/π), and that of a difference of two is √2 times as much.
  const [least, missed] = [
    3 * Math.sqrt(2 / Math.PI),
    mean(found.numbers('forecast').map((value, i) => Math.abs(value - actual[i]))),
  ];
  expectClose([missed / least, found.metrics.mae / least, found.baseline.mae / least], [1.04, 1.04, Math.SQRT2], 0.1);
  const held = mean(found.rows.map(({ lower, upper }, i) => +(+lower <= actual[i] && actual[i] <= +upper)));
  expectClose([held, found.metrics.coverage], [0.9, 0.9], 0.05);
});

test('a random walk is not claimed to beat its last value, and its ranges widen by the root of the steps', async () => {
  const random = new Random(2);
  const levels = listOf(40, () => 500);
  const step = (shop) => {
    levels[shop] += random.normal();
    return levels[shop].toFixed(3);
  };
  const found = await forecastText(shops(40, 200, step), { horizon: 16, range: 0.8 });
  expect(found).toMatchObject({ naive: 'last value', codes: ['naive-not-beaten'] });
  const reach = (ahead) =>
    mean(found.rows.filter((_, row) => row % 16 === ahead - 1).map(({ upper, forecast }) => upper - forecast));
  // 80% of a normal lies within 1.28 σ.
  expectClose([reach(1) / 1.28, reach(16) / (4 * 1.28)], [1, 1], 0.25);
});

test('no backtest sees what it is scored on', async () => {
  const random = new Random(3);
  const found = await forecastText(
    shops(20, 60, (_, t) => (10 + random.normal() + (t >= 55 ? 50 : 0)).toFixed(2)),
    { horizon: 5 },
  );
  // Of four origins, one comes just before a jump of 50 that nothing foretells.
  expect(found.backtests.origins).toBe(4);
  expect(found.metrics.mae).toBeGreaterThan(50 / 4);
});

test('mostly zero demand is forecast at its mean, with a range from 0', async () => {
  const random = new Random(4);
  const found = await forecastText(
    shops(20, 200, () => (random.next() < 0.2 ? 1 + random.int(5) : 0)),
    { horizon: 7 },
  );
  expect(mean(found.numbers('forecast'))).toBeCloseTo(0.2 * 3, 1);
  expect(new Set(found.numbers('lower'))).toEqual(new Set([0]));
  expect(found.models.map(({ name }) => name)).toContain('intermittent');
  expect([found.said, found.codes]).toEqual([expect.stringContaining('20 series are often zero'), []]);
});

test('short, constant and ended series each get a forecast and a note', async () => {
  const rows = [
    ...listOf(60, (t) => [dayText(t), 'long', 50 + WEEK[t % 7] + (t % 3)]),
    ...listOf(50, (t) => [dayText(t), 'flat', 7.5]),
    [dayText(59), 'new', 12],
    [dayText(59), 'empty', ''],
    ['', 'long', 3],
  ];
  const found = await forecastText(csvOf('day,shop,y', rows), { series: 'shop', horizon: 2 });
  expect(
    found.rows.filter(({ series }) => series !== 'long').map(({ series, time, forecast }) => [series, time, +forecast]),
  ).toEqual([
    ['flat', '2024-02-20', 7.5],
    ['flat', '2024-02-21', 7.5],
    ['new', '2024-03-01', 12],
    ['new', '2024-03-02', 12],
  ]);
  for (const note of [
    /1 row with no time/,
    /no value.*"empty"/,
    /1 series ends before 2024-02-29/,
    /1 series is too short/,
  ])
    expect(found.said).toMatch(note);
});

test('a horizon beyond what the history can test is forecast, with a warning', async () => {
  const found = await forecastText(
    csvOf(
      'year,y',
      listOf(9, (t) => [2010 + t, 100 + 10 * t + (t % 2)]),
    ),
    { horizon: 8 },
  );
  expect(found.csv).toMatch(/^time,forecast,lower,upper\n2019,/);
  expect(found.codes).toContain('short-history');
});

test('the example learns that an offer adds 40%, from the command, which says what it chose', () => {
  const out = tempFolder();
  const { status, stdout } = stockpot(['run', example('shops', 'sales.csv'), '--forecast', 'sold', '--out', out]);
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/28 days by "day", 3 series by "shop", season 7, knowing "offer"/),
  ]);
  const planned = readFileSync(example('shops', 'sales.csv'), 'utf8');
  for (const line of readFileSync(join(out, 'forecasts/forecast.csv'), 'utf8').trim().split('\n').slice(1)) {
    const [shop, time, forecast] = line.split(',');
    const day = (Date.parse(time) - Date.UTC(2024, 0, 1)) / 864e5;
    const usual =
      { Harbour: 120, Market: 210, Station: 70 }[shop] *
      (1 + day / 2000) *
      [0.8, 0.85, 0.9, 1, 1.25, 1.4, 0.8][day % 7];
    // By chance, the offers and the last weeks of Harbour each fall 2% short. Without the offer, a day is 29% short.
    expect(Math.abs(forecast / usual / (planned.includes(`${time},${shop},yes`) ? 1.4 : 1) - 1), line).toBeLessThan(
      0.1,
    );
  }
});

test('the library takes a column and a horizon, and neither threads, shards nor sample_rows change the forecast', async () => {
  const path = tempFile(shops(12, 60, (shop, t) => 30 + shop + WEEK[t % 7] + ((t * t + shop) % 5)));
  const out = tempFolder();
  const metrics = await run(path, { out, forecast: 'y', horizon: 3, threads: 2, recipe: { sample_rows: 100 } });
  const again = await runText(readFileSync(path), { forecast: 'y', horizon: 3, shards: 3 });
  expect(metrics.analyses.forecast).toMatchObject({ horizon: 3, series: 12 });
  expect(metrics.analyses).toEqual(again.metrics.analyses);
  await expect(run(path, { out, horizon: 3, threads: 0 })).rejects.toThrow(/nothing is to be forecast/);
  await expect(run(path, { out, forecast: 'y', horizon: 1.5 })).rejects.toThrow(/horizon is "1.5".*whole number/);
  await expect(run(path, { out, forecast: 'Y', threads: 0 })).rejects.toThrow(/Did you mean "y"/);
});

test('names stay text in the file and the report', async () => {
  const rows = listOf(20, (t) =>
    ['=1+1', '<script>x</script>'].flatMap((a) => ['p', 'q'].map((b) => [dayText(t), a, b, t + a.length])),
  ).flat();
  const found = await forecastText(csvOf('day,time,kind,y', rows), { horizon: 1 });
  expect(found.csv).toMatch(/^series,time,forecast,lower,upper,time_2,kind\n/);
  expect(found.csv).toMatch(/\n'=1\+1 \/ p,.*,'=1\+1,p\n/);
  const report = readFileSync(join(found.folder, 'report.html'), 'utf8');
  expect(report).not.toMatch(/<script>x|data-fault>/);
  for (const chart of ['data-chart="forecast"', '&#60;script&#62;x']) expect(report).toContain(chart);
});

test('the report and the metrics stay small with 10,000 series', async () => {
  const found = await forecastText(
    shops(10_000, 8, (shop, t) => 5 + ((shop + t * t) % 7)),
    { models: ['theta', 'seasonal-naive'] },
  );
  expect(found.rows).toHaveLength(20_000);
  expect(statSync(join(found.folder, 'report.html')).size).toBeLessThan(150_000);
  expect(statSync(join(found.folder, 'metrics.json')).size).toBeLessThan(50_000);
});

test('a column that names only the days of a promotion is known', async () => {
  const on = (t) => t === 121 || (t < 120 && (t * t) % 11 === 1);
  const rows = listOf(124, (t) => [dayText(t), on(t) ? 'tv' : '', t < 120 ? 100 + 100 * on(t) + (t % 3) - 1 : '']);
  expectClose((await forecastText(csvOf('day,promo,y', rows))).numbers('forecast'), [100, 200, 100, 100], 8);
});

const daily = (days, value, keys = {}) =>
  forecastText(
    csvOf(
      'day,y',
      listOf(days, (t) => [dayText(t), value(t)]),
    ),
    keys,
  );

test.each([
  ['zeros', (t) => (t < 70 ? 0 : (t * t) % 5), 20],
  ['one value', (t) => (t < 70 ? 0.001 : 1 + ((t * t) % 5)), 100],
  ['values whose squares overflow', (t) => `${1 + ((t * t) % 11)}e200`, 3e201],
])('ranges keep to the size of the values after %s', async (_, value, most) => {
  const { rows } = await daily(100, value);
  expect(
    rows.filter(({ lower, forecast, upper }) => !(+lower <= +forecast && +forecast <= +upper && +upper < most)),
  ).toEqual([]);
});

test('a shop that has 0 for every weekend has ordinary ranges on weekdays', async () => {
  const random = new Random(5);
  const found = await daily(98, (t) => (t % 7 < 5 ? (100 + 3 * random.normal()).toFixed(1) : 0), { horizon: 7 });
  expectClose(found.numbers('forecast'), [100, 100, 100, 100, 100, 0, 0], 4);
  expectClose(found.numbers('lower'), [95, 95, 95, 95, 95, 0, 0], 5);
});

test('a large running total keeps its last digits', async () => {
  const found = await daily(40, (t) => 123_456_789_000 + 3 * t, {
    horizon: 1,
    models: ['seasonal-naive'],
    seasons: [],
  });
  expect(found.numbers('forecast')).toEqual([123_456_789_117]);
});

test('the notes own up to a season that is only assumed and to a model that does not suit, and predict says what to do', async () => {
  const found = await daily(20, (t) => 10 + ((t * t) % 11), { models: ['intermittent'] });
  expect(found.said).toMatch(/too short to be sure.*none of "models" suited/s);
  await expect(loadModel(found.folder)).rejects.toThrow(/"next" is a forecast.*run it again with the newer rows/);
});
