import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { CLEAN, tableFrom } from '../../../../bench/anomaly/clean.ts';
import { flagsIn } from '../../../../bench/anomaly/flags.ts';
import { loadModel } from '../../../../library/model.ts';
import { Random } from '../../../../shared/base/random.ts';
import { report } from '../../../../shared/tasks/anomaly/report.ts';
import { listOf } from '../../../support/examples.ts';
import { runText } from '../../../support/run.ts';
import { parcels, predictText } from '../../../support/scoring.ts';
import { ORDERS } from './support.ts';

const RECIPE = 'analyses: { odd: { task: anomaly } }';
const read = (folder, file) => readFileSync(join(folder, file), 'utf8');
const scored = (folder) => parse(read(folder, 'scored.csv'), { columns: true });
const answers = (rows) => rows.map((row) => [row.anomaly_score, row.anomaly, row.anomaly_reason]);
const page = (folder) => parseHTML(read(folder, 'report.html')).document;

test("the example's seven faults are flagged, alike from every door and any number of shards", async () => {
  const { metrics, folder } = await runText(ORDERS, { recipe: RECIPE });
  const rows = scored(folder);
  const planted = [57, 133, 210, 288, 341, 420, 502];
  expect([...rows.keys()].filter((row) => rows[row].anomaly === 'true')).toEqual(planted);
  const inExeter = rows.filter(({ town }) => town === 'Exeter').length;
  expect(rows[420].anomaly_reason).toBe(`depot "north", as in only 1 of ${inExeter} rows with town "Exeter"`);
  expect(rows[57].anomaly_reason).toBe('total 3,149.1, where quantity 9 and price 34.99 suggest about 314.91');
  const { oddest, histogram } = metrics.analyses.odd;
  expect(
    oddest
      .filter(({ anomaly }) => anomaly)
      .map(({ line, id }) => [line, id])
      .sort(),
  ).toEqual(planted.map((row) => [row + 2, `A${1001 + row}`]).sort());
  expect(histogram[2]).toBe(rows.filter(({ anomaly_score: score }) => score >= 1 && score < 1.5).length);
  expect(page(folder).querySelectorAll('.odd tbody tr')).toHaveLength(7);

  const cut = await runText(ORDERS, { recipe: RECIPE, shards: 3 });
  expect(cut.metrics.analyses).toEqual(metrics.analyses);
  expect(scored(cut.folder)).toEqual(rows);
  expect(answers((await predictText(folder, ORDERS, { pieceBytes: 5000 })).table)).toEqual(answers(rows));

  const given = parse(ORDERS, { columns: true });
  const [usual, odd, unseen] = await (await loadModel(folder)).predict(
    [given[0], given[133], { ...given[0], product: 'mugs' }],
    { explain: 1 },
  );
  expect(usual).toEqual({ anomaly_score: +rows[0].anomaly_score, anomaly: false, factors: expect.any(Array) });
  expect(odd).toMatchObject({
    anomaly: true,
    anomaly_reason: rows[133].anomaly_reason,
    factors: [{ column: 'quantity' }],
  });
  expect(unseen).toMatchObject({ anomaly: true, anomaly_reason: 'product "mugs", unlike any of 600 rows' });
  expect(unseen).not.toHaveProperty('reason');
});

test('a model from a sample still counts and lists the flagged rows of the whole file', async () => {
  const { metrics, folder } = await runText(ORDERS, { recipe: `sample_rows: 300\n${RECIPE}`, shards: 3 });
  const flagged = scored(folder).filter(({ anomaly }) => anomaly === 'true');
  const { odd } = metrics.analyses;
  expect(odd).toMatchObject({ sample: { rows: 300 }, rows: 600, metrics: { flagged: flagged.length } });
  const listed = odd.oddest.filter(({ anomaly }) => anomaly);
  expect(listed.map(({ id }) => id).sort()).toEqual(flagged.map(({ order }) => order));
  expect(flagged.length).toBeGreaterThan(3);
  for (const { line, id } of odd.oddest.filter((row) => row.line)) expect(id).toBe(`A${999 + line}`);
});

test("users' text stays text in the report and in scored.csv", async () => {
  const text = ORDERS.replace('product', '=1+1<i>')
    .replace('cofee', '<script>x</script>')
    .replace('A1342', '<img src=x>');
  const { folder } = await runText(text, { recipe: RECIPE });
  expect(scored(folder)[341].anomaly_reason).toMatch(/^'=1\+1<i> "<script>x<\/script>"/);
  expect(page(folder).querySelectorAll('script, img, .odd i, [data-fault]')).toHaveLength(0);
  expect(page(folder).querySelector('.odd').textContent).toContain('<img src=x>');
});

test('a clean table is said to be so, and a clustering beside it stays the default model', async () => {
  const { metrics, folder } = await runText(parcels(200), {
    recipe: 'analyses: { odd: { task: anomaly }, kinds: { task: cluster, k: 2 } }',
  });
  expect(page(folder).querySelector('.answer').textContent).toBe('Nothing stands out.');
  expect(report.inBrief(metrics.analyses.odd)).toBe('nothing stands out');
  expect((await loadModel(folder)).analysis).toBe('kinds');
});

test.each(Object.keys(CLEAN))('next to no row is flagged in clean tables: %s', (kind) => {
  const random = new Random(7);
  const flagged = [30, 200, 2000].flatMap((rows) => [
    ...flagsIn(tableFrom(listOf(rows, () => CLEAN[kind](random)))).normal,
  ]);
  expect(flagged.length).toBeLessThanOrEqual(1);
});
