import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { download } from '../../../../cli/aws/fetch.ts';
import { FakeS3 } from '../../../support/fake-aws.ts';

const name = { dataset: 'd', run: 'r1' };

test.each(['../outside.txt', 'a/../../outside.txt', '/outside.txt', '..\\outside.txt'])(
  'a run that lists the file %j is refused, and nothing is written',
  async (file) => {
    const parent = mkdtempSync(join(tmpdir(), 'fetch-'));
    onTestFinished(() => rmSync(parent, { recursive: true }));
    const s3 = new FakeS3();
    s3.put('results', `d/runs/r1/${file}`, 'text');
    const status = { format: 1, status: 'succeeded', files: [file] };
    const fetching = download({ s3: s3.client, results: 'results' }, name, status, join(parent, 'out'));
    await expect(fetching).rejects.toThrow('would leave the folder');
    expect(readdirSync(parent, { recursive: true }).filter((found) => found !== 'out')).toEqual([]);
  },
);

test.each([
  [{ status: 'running', stage: 'train' }, 'Error', 'still at the stage "train"'],
  [{ status: 'failed', error: { kind: 'input', message: 'It is empty.' } }, 'InputError', 'It is empty.'],
  [{ status: 'failed', error: { kind: 'internal', message: 'A fault.' } }, 'Error', 'A fault.'],
  [{ status: 'succeeded', format: 2 }, 'InputError', 'newer Stockpot'],
])('a run with the status %j gives an %s', async (status, kind, words) => {
  await expect(download({}, name, status)).rejects.toMatchObject({
    name: kind,
    message: expect.stringContaining(words),
  });
});
