import {
  chmodSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { OutFile } from '../../../cli/out-file.ts';
import { removeTemporaryFolders } from '../../../functions/local/temporary.ts';
import { tempFolder } from '../../support/run.ts';

function folderWithInput() {
  const folder = tempFolder();
  const at = (name) => join(folder, name);
  writeFileSync(at('in.csv'), 'old');
  return { folder, at };
}

const rowsOf = (then = () => {}) => ({
  async *csv() {
    yield 'new';
    then();
  },
});

test.each([
  [
    'rows.txt',
    /no extension that Stockpot writes\. End the name in one of \.csv, \.parquet, \.jsonl, \.ndjson, \.xlsx/,
  ],
  ['rows', /no extension/],
  ['absent/rows.csv', /is in no existing folder/],
  ['in.csv/rows.csv', /is in no existing folder/],
  ['folder.csv', /is a folder\. Name a file/],
  ['absent.csv/', /is a folder/],
  ['in.csv', /is the input\. Name another file/],
  ['soft.csv', /is the input/],
  ['hard.csv', /is the input/],
  ['here/later.csv', /is another output/],
  ['dangling.csv', /is another output/],
])('--out %s is refused', async (name, message) => {
  const { folder, at } = folderWithInput();
  mkdirSync(at('folder.csv'));
  symlinkSync('in.csv', at('soft.csv'));
  linkSync(at('in.csv'), at('hard.csv'));
  symlinkSync(folder, at('here'));
  symlinkSync('later.csv', at('dangling.csv'));
  const taken = [
    ['the input', at('in.csv')],
    ['the recipe', undefined],
    ['another output', at('later.csv')],
  ];
  await expect(OutFile.check(at(name), taken)).rejects.toThrow(message);
});

test('an earlier file is replaced through its link, and keeps its mode', async () => {
  const { folder, at } = folderWithInput();
  chmodSync(at('in.csv'), 0o600);
  symlinkSync('in.csv', at('LINK.CSV'));
  await (await OutFile.check(at('LINK.CSV'), [])).write(rowsOf());
  expect(readFileSync(at('in.csv'), 'utf8')).toBe('new');
  expect(statSync(at('in.csv')).mode & 0o777).toBe(0o600);
  expect(lstatSync(at('LINK.CSV')).isSymbolicLink()).toBe(true);
  expect(readdirSync(folder).sort()).toEqual(['LINK.CSV', 'in.csv']);
});

test('a failure half way leaves the earlier file and nothing else', async () => {
  const { folder, at } = folderWithInput();
  const failing = rowsOf(() => {
    throw new Error('no space');
  });
  await expect((await OutFile.check(at('in.csv'), [])).write(failing)).rejects.toThrow('no space');
  expect([readdirSync(folder), readFileSync(at('in.csv'), 'utf8')]).toEqual([['in.csv'], 'old']);
});

test('what the command does on Ctrl-C removes the draft', async () => {
  const { folder, at } = folderWithInput();
  const counts = [];
  const interrupted = rowsOf(() => {
    counts.push(readdirSync(folder).length);
    removeTemporaryFolders();
    counts.push(readdirSync(folder).length);
  });
  await expect((await OutFile.check(at('out.csv'), [])).write(interrupted)).rejects.toThrow();
  expect(counts).toEqual([2, 1]);
});
