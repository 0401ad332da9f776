import { beforeAll, expect, test } from 'vitest';
import { runText } from '../../support/run.ts';
import { predictText } from '../../support/scoring.ts';

const RECIPE = 'analyses: { y: { task: regress, target: y, models: [linear], tuning: { effort: 0 } } }';
const HEADER = 'rate,of.a.share';
let folder: string;

// y is the rate in percent, plus 100 times the share.
beforeAll(async () => {
  const rows = Array.from({ length: 60 }, (_, i) => [20 + ((i * 13) % 47), 10 + ((i * 37) % 80)]);
  const lines = rows.map(([rate, share]) => `${rate}%,${share / 100},${rate + share}\n`);
  ({ folder } = await runText(`${HEADER},y\n${lines.join('')}`, { recipe: RECIPE }));
});

const rounded = (scored) => scored.column('prediction').map((value) => Math.round(value / 5) * 5);

test('fractions for percentages, and the reverse, raise warnings whose keys convert them', async () => {
  const text = `${HEADER}\n0.45,30%\n`;
  const { warnings } = await predictText(folder, text);
  expect(warnings.filter(({ code }) => code === 'mixed-units').map(({ message }) => message)).toEqual([
    expect.stringContaining('read.columns.rate.units to { "": 100 }'),
    expect.stringContaining('units to { "%": 0.01 }'),
  ]);
  const recipe = 'read: { columns: { rate: { units: { "": 100 } }, of.a.share: { units: { "%": 0.01 } } } }';
  const converted = await predictText(folder, text, { recipe });
  expect([rounded(converted), converted.codes]).toEqual([[75], []]);
});

test('percentages without their sign raise none', async () => {
  const scored = await predictText(folder, `${HEADER}\n45,0.3\n`);
  expect([rounded(scored), scored.codes]).toEqual([[75], []]);
});

test('one JSON record is a row, although its nested parts look like a table', async () => {
  const of = Object.fromEntries([...'abcde'].map((key) => [key, { share: 0.3 }]));
  expect(rounded(await predictText(folder, JSON.stringify({ rate: '45%', of })))).toEqual([75]);
});
