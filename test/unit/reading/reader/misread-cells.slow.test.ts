import { describe, expect, test } from 'vitest';
import { loadModel } from '../../../../library/index.ts';
import { cleanText, runText } from '../../../support/run.ts';
import { predictText } from '../../../support/scoring.ts';

/** A row between the stretches that are sampled. */
const UNSEEN = 3800;

function readLarge(name, cell, recipe?) {
  const lines = Array.from({ length: 30_000 }, (_, row) => `${row},${'f'.repeat(80)},${cell(row)}\n`);
  return cleanText(`n,filler,${name}\n${lines.join('')}`, { shards: 2, recipe });
}

describe('outside the sample of a large file', () => {
  test('release 1.10 is not merged with 1.1', async () => {
    const cells = (await readLarge('release', (row) => (row === UNSEEN ? '1.10' : `1.${1 + (row % 9)}`))).cells(
      'release',
    );
    expect([cells[0], cells[UNSEEN]]).toEqual(['1.1', '1.10']);
  });

  test('a rounded id raises its warning', async () => {
    const read = await readLarge('order_id', (row) => (row === UNSEEN ? '4.10001E+15' : 7 * row));
    expect(read.codes).toEqual(['damaged-numbers']);
  });

  const AS_NUMBER = 'read: { columns: { x: { type: number } } }';

  test('cells that all misfit a forced type are an error', async () => {
    const cell = (row) => (row === UNSEEN || row === UNSEEN + 1 ? 'red' : '');
    await expect(readLarge('x', cell, AS_NUMBER)).rejects.toThrow('no cell of column "x"');
  });

  test('but not if one cell there fits', async () => {
    const cell = (row) => ['red', 'blue', '7'][row - UNSEEN] ?? '';
    expect((await readLarge('x', cell, AS_NUMBER)).cells('x')[UNSEEN + 2]).toBe('7');
  });
});

test('a model reads the rarer forms in new files and in rows', async () => {
  // The target is fee + balance + seconds / 60 + thousands of views + days since 1 January.
  const lines = Array.from({ length: 120 }, (_, i) => {
    const [fee, balance, minutes, views, day] = [
      10 + ((i * 7) % 90),
      ((i * 11) % 41) - 20,
      (i * 13) % 59,
      (i * 17) % 23,
      i % 28,
    ];
    const cells = [
      `NGN ${fee}.00`,
      `${Math.abs(balance)}.00 ${balance < 0 ? 'DR' : 'CR'}`,
      `0h ${minutes}m`,
      i % 2 ? `${views}k` : `${views / 1000}M`,
      `Jan ${day + 1} 2024 04:00 PM PST`,
    ];
    return `${cells},${fee + balance + minutes + views + day + ((i * 5) % 7) / 100}\n`;
  });
  const recipe =
    'analyses: { y: { task: regress, target: y, models: [linear], date_parts: [time], tuning: { effort: 0 } } }';
  const { folder } = await runText(`fee,balance,took,views,at,y\n${lines.join('')}`, { recipe });

  const row = {
    fee: 'NGN 50.00',
    balance: '10.00 DR',
    took: 'PT30M',
    views: '12K',
    at: 'Thu Jan 11 16:00:00 PST 2024',
  };
  const [scored] = (await predictText(folder, `${Object.keys(row)}\n${Object.values(row)}\n`)).table;
  expect(Math.abs(scored.prediction - (50 - 10 + 30 + 12 + 10))).toBeLessThan(1);
  expect(scored.reason).toBe('');
  const plain = { fee: 50, balance: -10, took: 1800, views: 12_000, at: Date.UTC(2024, 0, 12) };
  for (const { prediction } of await (await loadModel(folder)).predict([row, plain]))
    expect(prediction).toBeCloseTo(Number(scored.prediction), 3);
});
