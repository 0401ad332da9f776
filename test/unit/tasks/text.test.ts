import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { beforeAll, describe, expect, test } from 'vitest';
import { sampleOf } from '../../../functions/common/rows/sample.ts';
import type { Dataset } from '../../../functions/common/scratch.ts';
import { loadModel } from '../../../library/index.ts';
import { Random } from '../../../shared/base/random.ts';
import { decodeModel, encodeModel } from '../../../shared/scoring/model-file.ts';
import { recommendSpec } from '../../../shared/tasks/recommend/recipe.ts';
import { nearestItems } from '../../../shared/tasks/recommend/scoring.ts';
import { training as recommend } from '../../../shared/tasks/recommend/training.ts';
import type { SupervisedResult } from '../../../shared/tasks/supervised/result.ts';
import type { SupervisedModel } from '../../../shared/tasks/supervised/scoring.ts';
import { runFile, runText } from '../../support/run.ts';
import { cluster, runTask } from '../../support/run-task.ts';
import { predictText } from '../../support/scoring.ts';
import { columnOf } from '../../support/tables.ts';
import { labelled, message } from '../learning/text/messages.ts';
import { analyse } from './supervised/analyse.ts';

const QUICK = 'models: [linear], tuning: { effort: 0 }';
const tableOf = (columns) => ({
  rows: columns.text.length,
  columns: Object.entries(columns).map(([name, cells]) => columnOf(name, cells, name === 'text' ? 'text' : undefined)),
});

describe('tickets', () => {
  const path = join(import.meta.dirname, 'tickets.csv');
  const tickets = parse<Record<string, string>>(readFileSync(path), { columns: true });
  const csvOf = (texts) => `channel,text\n${texts.map((text) => `mail,${text}\n`).join('')}`;
  let run: Awaited<ReturnType<typeof runFile>>;
  let saved: Buffer;
  beforeAll(async () => {
    run = await runFile(path, { recipe: `analyses: { queue: { task: classify, target: queue, ${QUICK} } }` });
    saved = readFileSync(join(run.folder, 'models/queue.json'));
  });

  test('are sorted by their words, as TF-IDF with logistic regression sorts them', () => {
    const { metrics, words, effects, weak_slices, left_out } = run.metrics.analyses.queue as SupervisedResult;
    expect(metrics.accuracy).toBeGreaterThan(0.99);
    expect(run.metrics.warnings).toEqual([]);
    expect(left_out.map(({ column }) => column)).toEqual(['ticket_id']);
    expect([...effects, ...weak_slices].map(({ column }) => column)).not.toContain('text');
    for (const { class: queue, terms } of words) {
      const having = tickets.filter(({ text }) => text.includes(terms[0].word));
      expect(new Set(having.map((ticket) => ticket.queue))).toEqual(new Set([queue]));
    }
    expect(words).toHaveLength(3);
    expect(readFileSync(join(run.folder, 'report.html'), 'utf8')).toContain('Words that weigh most in text');
  });

  test('the model holds none of them, and one text model however many members share it', () => {
    expect(saved.toString()).not.toMatch(/invoice|parcel|password/);
    const file = decodeModel(saved, 'queue.json');
    const { members } = file.model as SupervisedModel;
    const twice = encodeModel({ ...file, model: { members: [members[0], structuredClone(members[0])] } });
    expect(twice.match(/"vocabulary"/g)).toHaveLength(1);
    expect((decodeModel(Buffer.from(twice), 'twice').model as SupervisedModel).members).toEqual([
      members[0],
      members[0],
    ]);
  });

  test('a new one is no unseen value, and is explained by its words, in the command and the library alike', async () => {
    const text = 'hello we need the invoice today';
    const { table, codes } = await predictText(run.folder, csvOf([text]), { explain: 1 });
    expect(table[0]).toMatchObject({ prediction: 'billing', factor_1: 'text', reason: '' });
    expect(table[0].factor_1_words).toMatch(/^invoice/);
    expect(codes).toEqual([]);
    const [answer] = await (await loadModel(saved)).predict([{ channel: 'mail', text }], { explain: 1 });
    expect(answer.factors).toMatchObject([{ column: 'text', words: table[0].factor_1_words.split(' | ') }]);
  });

  test('new words are drift, and the old words in a new order are not', async () => {
    const turned = tickets.slice(0, 80).map(({ text }) => text.split(' ').reverse().join(' '));
    const driftIn = async (texts) =>
      (await predictText(run.folder, csvOf(texts))).drift.filter(({ column }) => column === 'text');
    expect(await driftIn(turned)).toEqual([]);
    const foreign = turned.map((text) => `${text.split(' ').slice(0, 2).join(' ')} bitte danke`);
    expect(await driftIn(foreign)).toMatchObject([
      { description: expect.stringMatching(/not know went from 0% to 5\d%/) },
    ]);
  });
});

test('words are shown as text, with the side that they favour', async () => {
  const { texts, labels } = labelled(120, [
    ['<', 'ホテル'],
    ['&', 'fine'],
  ]);
  const csv = `text,y\n${texts.map((text, row) => `${text},${labels[row] ? 'no' : 'yes'}\n`).join('')}`;
  const { metrics, folder } = await runText(csv, {
    recipe: `analyses: { y: { task: classify, target: y, ${QUICK} } }`,
  });
  const [{ class: favoured, terms }] = (metrics.analyses.y as SupervisedResult).words;
  const weightOf = (word) => terms.find((term) => term.word === word).weight;
  expect(favoured).toBe('yes');
  expect(['<', 'ホテル', '&', 'fine'].map(weightOf).map(Math.sign)).toEqual([1, 1, -1, -1]);
  const chart = readFileSync(join(folder, 'report.html'), 'utf8').match(/data-chart="words".*?<\/svg>/s)[0];
  expect(chart).toMatch(/>&#60;</);
  expect(chart).toMatch(/>&#38;</);
});

test('names that repeat enough to pass for text stay out, with the reason', () => {
  const random = new Random(1);
  const syllables = 'ba ne li mo ru sa te vi ko da'.split(' ');
  const word = () => `K${[0, 1, 2].map(() => syllables[random.int(10)]).join('')}`;
  const people = Array.from({ length: 100 }, () => `${word()} ${word()}`);
  const name = [...people, ...people.slice(0, 20)];
  const x = name.map(() => random.normal());
  const y = x.map((value) => value + random.normal());
  const columns = [columnOf('name', name, 'text'), columnOf('x', x), columnOf('y', y)];
  const { leftOut, setup } = analyse({ rows: 120, columns });
  expect(leftOut).toEqual([{ column: 'name', reason: expect.stringMatching(/like names/) }]);
  expect(setup.searches[0].columns).toEqual(['x']);
  expect(() => analyse({ rows: 120, columns: [columns[0], columns[2]] })).toThrow(/no column to learn from.*"name"/);
});

test('sentences that repeat are no entity, and text that says nothing ends in a warning', () => {
  const random = new Random(1);
  const sentences = Array.from({ length: 60 }, () => message(random));
  const text = sentences.flatMap((sentence) => [sentence, sentence, sentence]);
  const { result, codes } = analyse(tableOf({ text, y: text.map(() => random.normal()) }));
  expect(result.ties.filter(({ column }) => column === 'text')).toEqual([]);
  expect(codes).toEqual(['no-signal']);
});

test('a file with text is sampled down to 200 MB', () => {
  const columns = [
    { name: 'text', type: 'text' },
    { name: 'x', type: 'number' },
  ];
  const dataset = {
    metrics: { columns, rows: { read: 1000, kept: 1000 } },
    plan: { cuts: [0, 2 ** 30], recipe: {} },
  } as Dataset;
  const selection = { columns: ['text', 'x'], maxRows: 1e6, leftOut: [] };
  expect(sampleOf(dataset, selection)).toHaveLength(Math.ceil((1000 * 200) / 1024));
  expect(sampleOf(dataset, { ...selection, aside: ['text'] })).toBeUndefined();
});

describe('without a target', () => {
  const subjects = ['flour sugar butter oven', 'engine brake tyre clutch', 'violin cello flute oboe'].map((words) =>
    words.split(' '),
  );
  const random = new Random(1);
  const text = Array.from({ length: 150 }, (_, row) =>
    message(random, ...random.shuffle([...subjects[row % 3]]).slice(1)),
  );

  test('texts are clustered by subject, and described by its words', () => {
    const { labels, result, warnings } = cluster(tableOf({ text }), { k: 3 });
    expect(labels).toEqual(text.map((_, row) => labels[row % 3]));
    for (const [row, words] of subjects.entries()) {
      const { traits, description, name } = result.clusters[labels[row]];
      expect(traits.map(({ value }) => value).sort()).toEqual(words.toSorted());
      expect(description).toMatch(/^"text" has "\w+" in \d+% \(0% elsewhere\)/);
      expect(name).toContain(traits[0].value);
    }
    expect(warnings).toEqual([]);
  });

  test('texts without subjects have no clusters', () => {
    const { warnings } = cluster(tableOf({ text: text.map(() => message(random)) }), { k: 3 });
    expect(warnings.map(({ code }) => code)).toEqual(['no-clusters']);
  });

  test("items are near by their text, which may be the item's own name", () => {
    const item = text.map((_, row) => `item ${row}`);
    const byText = runTask(
      recommend,
      recommendSpec.parse({ task: 'recommend', item: 'item' }),
      tableOf({ item, text }),
    );
    expect(nearestItems(byText.model, 'item 1', 5).map((near) => item.indexOf(near.item) % 3)).toEqual([1, 1, 1, 1, 1]);
    const spec = recommendSpec.parse({ task: 'recommend', item: 'text', text: { columns: ['text'] } });
    expect(runTask(recommend, spec, tableOf({ text })).result.columns).toEqual(['text']);
  });
});
