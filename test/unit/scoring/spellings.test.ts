import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { predict } from '../../../cli/commands/predict.ts';
import { loadModel } from '../../../library/index.ts';
import { Random } from '../../../shared/base/random.ts';
import { runText, tempFile } from '../../support/run.ts';
import { predictText } from '../../support/scoring.ts';

const HEADER = 'zip,smoker,member,answer,part';
const RECIPE = `
analyses:
  cost: { task: regress, target: cost, columns: [${HEADER}], models: [linear], tuning: { effort: 0 } }
  area: { task: classify, target: zip, columns: [cost], models: [linear], tuning: { effort: 0 } }
  flag: { task: classify, target: smoker, columns: [cost, zip], models: [linear], tuning: { effort: 0 } }
`;
let folder: string;

// The cost adds 800 for the zip 02134, 400 for a smoker, 200 for a member and 100 for the answer Yes.
beforeAll(async () => {
  const random = new Random(1);
  const pick = (...values) => values[random.int(values.length)];
  const lines = Array.from({ length: 300 }, () => {
    const row = [pick('02134', '00501', '94110'), pick(0, 1), pick('Yes', 'No'), pick('Yes', 'No', 'Maybe')];
    const cost = 800 * +(row[0] === '02134') + 400 * row[1] + 200 * +(row[2] === 'Yes') + 100 * +(row[3] === 'Yes');
    return [...row, pick('7', '007', '08', 'A'), (cost + random.normal()).toFixed(2)];
  });
  ({ folder } = await runText(`${HEADER},cost\n${lines.join('\n')}\n`, { recipe: RECIPE }));
});

const hundreds = (value) => Math.round(Math.abs(value) / 100);
const score = (text, analysis = 'cost') => predictText(folder, text, { analysis });
const costs = async (...rows) => {
  const scored = await score(`${HEADER}\n${rows.join('\n')}\n`);
  return { ...scored, costs: scored.column('prediction').map(hundreds) };
};

test('codes that lost their leading zeros are recognised, with a warning', async () => {
  const scored = await costs('2134,0,No,No,A', '2134.0,0,No,No,A', '501,0,No,No,A');
  expect(scored.costs).toEqual([8, 8, 0]);
  expect(scored.column('zip')).toEqual(['2134', '2134.0', '501']);
  expect(scored.warnings).toMatchObject([{ code: 'respelled-values', columns: ['zip'] }]);
  expect(scored.warnings[0].message).toContain('"2134" to "02134"');
});

test('where training told 7 from 007, no code is matched by its value', async () => {
  expect((await costs('00501,0,No,No,8', '00501,0,No,No,07')).codes).not.toContain('respelled-values');
});

test('yes and no are understood in each other spelling', async () => {
  const scored = await costs('00501,TRUE,0.0,false,A', '00501,no,1.0,N,A', '00501,false,0.0,true,A');
  expect(scored.costs).toEqual([4, 2, 1]);
  expect(scored.column('reason')).toEqual(['', '', '']);
});

test('a no-break space is a space, as it was in training', async () => {
  const recipe = 'analyses: { a: { task: classify, target: side, models: [linear], tuning: { effort: 0 } } }';
  const trained = await runText(`city,side\n${'New York,east\nSan Jose,west\nSan\xa0Diego,west\n'.repeat(20)}`, {
    recipe,
  });
  const scored = await predictText(trained.folder, 'city,n\nNew York,1\nnew\xa0york,2\nSan\xa0Diego,3\nSan Diego,4\n');
  const [york, typedYork, diego, typedDiego] = scored.column('probability_east').map(Number);
  expect([york > 0.5, diego < 0.5, typedYork, typedDiego]).toEqual([true, true, york, diego]);
});

test('a lone F is not taken for a 0', async () => {
  expect((await costs('00501,F,No,No,A')).column('reason')[0]).toContain('"smoker" is "F"');
});

test('a respelled target is measured', async () => {
  expect((await score('cost,zip\n1400,2134\n1500,2134\n', 'area')).metrics.accuracy).toBe(1);
  expect((await score('cost,zip,smoker\n700,00501,yes\n0,00501,no\n', 'flag')).metrics.accuracy).toBe(1);
});

test('a target that cannot be compared gets a warning', async () => {
  const classes = await score('cost,zip\n1400,Boston\n', 'area');
  expect(classes.metrics).toBeUndefined();
  expect(classes.warnings).toMatchObject([{ code: 'unknown-targets', message: expect.stringContaining('"Boston"') }]);
  const numbers = await score(`${HEADER},cost\n00501,0,No,No,A,free\n00501,0,No,No,A,3\n`);
  expect(numbers).toMatchObject({ codes: ['unknown-targets'], rows: { with_target: 1 }, metrics: { r2: null } });
});

test('a file without a header is told to add one', async () => {
  await expect(score('02134,1,No,No,7\n00501,0,Yes,No,7\n')).rejects.toThrow(/no header line.*"zip"/);
});

test('swapped arguments, and a --metrics that cannot be written, fail before any row is scored', async () => {
  const rows = tempFile(`${HEADER}\n00501,0,No,No,A\n`);
  await expect(predict(rows, folder, {})).rejects.toThrow(/run first/);
  await expect(predict(folder, rows, { metrics: join(folder, 'no/m.json') })).rejects.toThrow(/--metrics/);
});

test('objects may hold numbers for codes and booleans for flags, under keys that vary by row', async () => {
  const model = await loadModel(folder, { analysis: 'cost' });
  const answers = await model.predict([
    { zip: 2134, smoker: true, member: 0, answer: true, part: 'A' },
    { ZIP: 2134, Smoker: true, Member: true, Answer: false, part: 'A' },
    { zip: Object.create(null), smoker: [1], member: 0, answer: 'No', part: 'A' },
  ]);
  expect(answers.slice(0, 2).map(({ prediction }) => hundreds(prediction))).toEqual([13, 14]);
  expect(answers[2].reason).toMatch(/"zip".*"smoker"/);
  await expect(model.predict([], { explain: 1.5 })).rejects.toThrow(/whole number/);
});

test.each([
  ['its derived columns', (file) => delete file.derive],
  ['its statistics', (file) => delete file.statistics],
  ['its sources', (file) => file.sources.splice(0)],
  ['a known task', (file) => Object.assign(file, { task: 'translate' })],
  ['a known learner', (file) => Object.assign(file.model.members[0], { learner: 'net' })],
  ['its weights', (file) => Object.assign(file.model.members[0].model.weights, { base64: '' })],
])('a model without %s is refused when it is loaded', async (_, spoil) => {
  const file = JSON.parse(readFileSync(join(folder, 'models/cost.json'), 'utf8'));
  spoil(file);
  await expect(loadModel(Buffer.from(JSON.stringify(file)))).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining('damaged'),
  });
});
