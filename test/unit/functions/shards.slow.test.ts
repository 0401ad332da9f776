import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { LIMITS, THRESHOLDS } from '../../../shared/base/limits.ts';
import { Random } from '../../../shared/base/random.ts';
import { memorySource } from '../../../shared/base/store/store.ts';
import { countShards } from '../../../shared/reading/reader/cuts.ts';
import { lower, runStages } from '../../support/stages.ts';

const LAMBDA = { memoryMb: 3008, architecture: 'x86_64' };
const PROFILE = 'analyses: {}\n';
const inShards = (content, shards, recipe = PROFILE, more = {}) =>
  runStages('plan', content, { recipe, more: { shards, ...more } });

/** A table with what became of each row, known from how it was made. x has more values than are tallied exactly. */
function awkwardTable(size) {
  const random = new Random(8);
  const notes = ['größe', '東京 😀', 'two\nlines', 'a "word",\r\n1,2,p,q\n3,4,p,r', ''];
  const [kept, rejected, records] = [[], [], []];
  for (let line = 2; records.length < size; line += records.at(-1).split('\n').length) {
    const x = 1e6 + Math.exp(random.normal());
    const y = random.next() < 0.1 ? undefined : 3 * (x - 1e6) + random.normal();
    const row = { x, y, kind: 'pqr'[random.int(3)], note: notes[random.int(notes.length)] };
    const fate = kept.length < 20 ? 1 : random.next();
    const { x: a, y: b = 'NA', kind, note } = fate < 0.01 ? kept[random.int(kept.length)] : row;
    const ragged = fate >= 0.01 && fate < 0.02;
    records.push(`${a},${b},${kind},"${note.replaceAll('"', '""')}"${ragged ? ',surplus' : ''}`);
    if (fate < 0.02) rejected.push([line, ragged ? '5 cells where 4 were expected' : 'repeats an earlier row']);
    else kept.push(row);
  }
  return { text: `x,y,kind,note\n${records.join('\n')}\n`, kept, rejected };
}

const mean = (values) => values.reduce((sum, value) => sum + (value - values[0]), 0) / values.length + values[0];
function covariance(a, b) {
  const [meanA, meanB] = [mean(a), mean(b)];
  return a.reduce((sum, value, i) => sum + (value - meanA) * (b[i] - meanB), 0) / (a.length - 1);
}

describe('one table, cut into 1, 2, 7 and 50 shards', () => {
  const { text, kept, rejected } = awkwardTable(36_000);
  const recipe = `clean: { drop_duplicates: true }
analyses: { y: { task: regress, target: y, columns: [x, kind], models: [linear], tuning: { effort: 0 } } }`;
  const xs = kept.map(({ x }) => x).sort((a, b) => a - b);
  const pairs = kept.filter(({ y }) => y !== undefined);
  const [px, py] = [pairs.map(({ x }) => x), pairs.map(({ y }) => y)];
  const whole = inShards(text, 1, recipe);

  test('has the rows that it was made of', async () => {
    const run = await whole;
    const cleaned = parse(run.text('scored.csv'), { from: 2 }).map((cells) => cells.slice(0, 4));
    expect(cleaned).toEqual(kept.map(({ x, y = '', kind, note }) => [String(x), String(y), kind, note]));
    const listed = parse(run.text('rejected.csv'), { from: 2 });
    expect(listed.map(([line, reason]) => [Number(line), reason])).toEqual(rejected);
  });

  test.each([1, 2, 7, 50])('gives the same rows, splits and statistics in %i', async (shards) => {
    const [one, run] = [await whole, await (shards === 1 ? whole : inShards(text, shards, recipe))];
    expect(run.rounds('score')).toEqual([shards]);
    for (const key of ['scored.csv', 'rejected.csv']) expect(run.text(key) === one.text(key), key).toBe(true);
    const [metrics, expected] = [run.json('metrics.json'), one.json('metrics.json')];
    // Any row on another side of a split would change the fitted model's scores.
    expect(metrics.analyses.y.metrics.r2).toBeGreaterThan(0.9);
    for (const key of ['rows', 'analyses', 'warnings', 'reading', 'cleaning'])
      expect(metrics[key]).toEqual(expected[key]);

    const [x, y, ...strings] = metrics.columns;
    expect(strings).toEqual(expected.columns.slice(2));
    expect([x.missing, x.min, x.max, y.missing]).toEqual([0, xs[0], xs.at(-1), kept.length - pairs.length]);
    expect(x.distinct).toBe(expected.columns[0].distinct);
    expect(x.mean).toBeCloseTo(mean(xs), 8);
    expect(x.std).toBeCloseTo(Math.sqrt(covariance(xs, xs)), 10);
    expect(y.mean).toBeCloseTo(mean(py), 10);
    const r = covariance(px, py) / Math.sqrt(covariance(px, px) * covariance(py, py));
    expect(metrics.correlations.matrix[0][1]).toBeCloseTo(r, 10);

    expect(x.approximate).toContain('quantiles');
    expect(x.rank_error).toBeLessThanOrEqual(0.001 + 1 / xs.length);
    for (const [name, value] of Object.entries(x.quantiles)) {
      const rank = xs.findIndex((other) => other >= value) / xs.length;
      expect(Math.abs(rank - name.slice(1) / 100), name).toBeLessThanOrEqual(x.rank_error + 1 / xs.length);
    }
  });
});

describe('wrong cuts', () => {
  const recipe = `${PROFILE}read: { delimiter: ",", skip: 0, header: 1 }`;
  const decoy = `"a\n${'1,b\n'.repeat(30)}2,c"`;
  // Read from the wrong line, these quotes pair up the other way round for ever.
  const ambiguous = '"\n,",x';

  test.each([
    ['that fall into step', `${`7,${decoy}\n`.repeat(200)}`, 200],
    ['that never do', `1,a\n${`${ambiguous}\n`.repeat(3000)}`, 3001],
  ])('%s are all mended in one round', async (_, body, kept) => {
    const run = await inShards(`n,note\n${body}`, 41, recipe);
    expect(run.rounds('clean')).toHaveLength(2);
    expect(run.json('metrics.json').rows).toEqual({ read: kept, kept, rejected: 0 });
  });

  test('send round only the two shards beside them', async () => {
    const plain = '1,b\n'.repeat(1000);
    const run = await inShards(`n,note\n${plain}7,${decoy}\n${plain}`, 10, recipe);
    expect(run.rounds('clean')).toEqual([10, 2]);
    expect(run.json('metrics.json').rows.kept).toBe(2001);
  });
});

describe('duplicates', () => {
  const text = `n\n${Array.from({ length: 100 }, (_, i) => 100 + i).join('\n')}\n100\n`;
  const recipe = `${PROFILE}clean: { drop_duplicates: true }`;

  test('send round only the shards that repeat an earlier one', async () => {
    const run = await inShards(text, 5, recipe);
    expect(run.rounds('clean')).toEqual([5, 1]);
    expect(run.text('rejected.csv')).toBe('line,reason,text\n102,repeats an earlier row,100\n');
  });

  test('are not sought among more rows than a function holds', async () => {
    lower(LIMITS, { distinctRows: 50 });
    expect((await inShards(text, 5, recipe)).error).toMatch(/101 rows, and clean.drop_duplicates can compare 50 rows/);
  });
});

describe('a small awkward table', () => {
  const { text } = awkwardTable(300);
  const bytes = Buffer.from(text);
  const sha256 = (data) => createHash('sha256').update(data).digest();
  const noDiskToPlan = (stage) => ({ shards: 3, ...(stage === 'plan' && { tmp: undefined }) });

  test('merges to the same metrics when merge has time for only one shard per invocation', async () => {
    const recipe = `${PROFILE}clean: { drop_duplicates: true }`;
    const [calm, hurried] = [await inShards(text, 4, recipe), await inShards(text, 4, recipe, { deadline: 0 })];
    expect(hurried.steps.slice(1, 4)).toEqual([1, 2, 3].map((shard) => ({ next: 'merge', round: 0, shard })));
    expect(hurried.json('metrics.json')).toEqual(calm.json('metrics.json'));
    expect(hurried.json('provenance.json').input).toEqual(calm.json('provenance.json').input);
  });

  test.each([
    ['locally', bytes, {}],
    ['on AWS, if it is packed', gzipSync(bytes), { lambda: LAMBDA }],
  ])("has the upload's SHA-256 at any size %s", async (_, upload, more) => {
    lower(THRESHOLDS, { wholeHashBytes: 100 });
    const { input } = (await inShards(upload, 7, PROFILE, more)).json('provenance.json');
    expect(input).toEqual({ file: 'new.csv', bytes: upload.length, sha256: sha256(upload).toString('hex') });
  });

  test.each([7, 50])('past a size on AWS, is hashed in blocks by %i shards', async (shards) => {
    lower(THRESHOLDS, { wholeHashBytes: 100, hashBlockBytes: 1000 });
    const blocks = Array.from({ length: Math.ceil(bytes.length / 1000) }, (_, i) =>
      bytes.subarray(1000 * i, 1000 * (i + 1)),
    );
    const run = await inShards(bytes, shards, PROFILE, { lambda: LAMBDA });
    const expected = sha256(Buffer.concat(blocks.map(sha256))).toString('hex');
    const { input } = run.json('provenance.json');
    expect([input.sha256, input.sha256_of_blocks]).toEqual([undefined, { block_bytes: 1000, sha256: expected }]);
    expect(run.text('report.html')).toContain(`of each 1 KB</dt><dd><code>${expected}`);
  });

  test.each([
    ['gzip', gzipSync(bytes)],
    ['zip', zipSync({ 't.csv': bytes })],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ])('in %s is streamed into shards with no disk, and a lost connection is not blamed on it', async (_, upload) => {
    const [plain, run] = [
      await inShards(text, 3),
      await runStages('plan', upload, { recipe: PROFILE, more: noDiskToPlan }),
    ].map((each) => each.json('metrics.json'));
    expect([run.rows, run.columns]).toEqual([plain.rows, plain.columns]);

    const source = memorySource('new.csv', Buffer.from(upload));
    async function* read(range) {
      if (range?.end !== 512) throw new Error('The download ended early');
      yield* source.read(range);
    }
    const input = async () => ({ ...source, read });
    await expect(inShards('', 3, PROFILE, { input })).rejects.toThrow('The download ended early');
  });

  test('in UTF-16 is refused past the size that one function decodes', async () => {
    lower(LIMITS, { unpackedBytes: 2048 });
    const { error } = await inShards(Buffer.from(`\ufeff${text}`, 'utf16le'), 3);
    expect(error).toMatch(/new\.csv is in utf-16le.*beyond 2 KB.*Convert it to UTF-8/);
  });
});

test('a shard with more bad cells than a function can list is refused, with an example', async () => {
  lower(LIMITS, { badCells: 100 });
  const recipe = `${PROFILE}read: { header: 1, columns: { b: { type: number } } }`;
  const { error } = await inShards(`a,b\n${'1,2\n3,oops\n'.repeat(20_000)}`, 1, recipe);
  expect(error).toMatch(/new\.csv, from byte 4: over 100 cells.*"oops" in "b".*read\.missing/);
});

test('short rows are cut by their number, since a rejected row costs memory however short it is', () => {
  const shardsOf = (line, size) =>
    countShards({ source: { size }, windows: [{ bytes: Buffer.from(line.repeat(1e5)) }] }, {});
  expect(shardsOf(`${'x'.repeat(259)}\n`, 100 * 2 ** 30)).toBe(3200);
  // Six million rows.
  expect(shardsOf('1,2\n', 24e6)).toBe(5);
});

test.each(['plan', 'predict'])('%s refuses a file over 100 GB without reading a byte of it', async (first) => {
  const input = async () => ({ name: 'new.csv', size: 100 * 2 ** 30 + 1, read: () => expect.fail('It was read') });
  const run = await runStages(first, '', { more: { input } });
  expect(run.steps).toMatchObject([{ next: 'failed', stage: first, error: { kind: 'input' } }]);
  expect(run.error).toMatch(/new\.csv is larger than 100 GB.*Split it/);
});
