import { expect, test } from 'vitest';
import { loadModel, run } from '../../../library/index.ts';
import { tempFolder } from '../../support/run.ts';

test('run trains on rows, whatever their keys and values look like', async () => {
  const rows = Array.from({ length: 60 }, (_, i) => ({
    2024: 1.001 + i / 1000,
    'fee; "net"': `$${i % 7}.50`,
    day: new Date(Date.UTC(2024, 0, 1 + i)),
    open: i % 2 === 0,
    ...(i % 3 === 0 && { note: i % 2 ? 'Total' : null }),
    y: 100 * (i % 7) + (i % 2),
  }));
  const out = tempFolder();
  const y = { task: 'regress', target: 'y', columns: ['fee; "net"'], models: ['linear'], tuning: { effort: 0 } };
  const metrics = await run(rows, { out, threads: 0, recipe: { analyses: { y } } });
  expect(metrics.rows).toMatchObject({ read: 60, kept: 60 });
  expect(metrics.columns).toMatchObject([
    { name: '2024', type: 'number', min: 1.001 },
    { name: 'fee; "net"', type: 'number', unit: '$', max: 6.5 },
    { name: 'day', type: 'date', min: Date.UTC(2024, 0, 1) },
    { name: 'open', type: 'boolean' },
    { name: 'note', missing: 50 },
    { name: 'y', type: 'number', max: 601 },
  ]);
  const [{ prediction }] = await (await loadModel(out)).predict([rows[3]]);
  expect(Math.abs(prediction - 300.5)).toBeLessThan(2);
});

test('one row of one value is a table', async () => {
  expect((await run([{ a: 1 }], { out: tempFolder(), threads: 0 })).rows).toMatchObject({ read: 1, kept: 1 });
});

test.each([
  [{ a: 1 }, /takes a file's path, or a list of rows/],
  [[], /no rows/],
  [[{ a: 1 }, [2]], /Row 1 is not an object/],
  [[{ a: 1 }, { a: [2] }], /In row 1, "a" holds a list/],
  [[{ 'a.b': 1, a: { b: 2 } }], /two values for "a.b"/],
])('run refuses %j', async (data, message) => {
  await expect(run(data, { out: tempFolder() })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

test('run needs a folder', async () => {
  await expect(run('table.csv')).rejects.toThrow(/needs a folder/);
});
