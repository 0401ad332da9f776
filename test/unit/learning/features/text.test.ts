import { afterEach, expect, test } from 'vitest';
import { allowMemory } from '../../../../shared/base/memory.ts';
import { describeColumns, summarise } from '../../../../shared/base/profile/summary.ts';
import { Random } from '../../../../shared/base/random.ts';
import { correlation } from '../../../../shared/base/statistics.ts';
import { takeRows } from '../../../../shared/base/table/table.ts';
import { chooseColumns } from '../../../../shared/learning/features/choose-columns.ts';
import { preparationNotes } from '../../../../shared/learning/features/describe.ts';
import { prepareTraining } from '../../../../shared/learning/features/fit-preparation.ts';
import { applyPreparation, textModels } from '../../../../shared/learning/features/preparation.ts';
import { columnOf } from '../../../support/tables.ts';
import { labelled, message } from '../text/messages.ts';

afterEach(() => allowMemory(Infinity));

const tableWith = (texts, type = 'text') => ({
  rows: texts.length,
  columns: [
    columnOf('note', texts, type),
    columnOf(
      'size',
      texts.map((_, row) => (row % 7) / 2),
    ),
  ],
});
const classesOf = (labels, classes = 2) => ({ classes, values: Float64Array.from(labels) });
const namesOf = ({ features }) => features.map(({ name }) => name);
const { texts, labels } = labelled(300, [
  ['late', 'lost'],
  ['thanks', 'great'],
]);

function fit(table, target, spec = {}) {
  const { preparation, x } = prepareTraining(table, spec, 'native', target);
  const first = (fresh) => [...applyPreparation(preparation, tableWith(fresh)).columns[0]];
  return { preparation, x, first, model: textModels([preparation]).get('note') };
}

test('a text becomes a score, a topic for every hundred rows, and its length', () => {
  const { preparation, x, first } = fit(tableWith(texts), classesOf(labels));
  const topics = [1, 2, 3].map((n) => `note (topic ${n})`);
  expect(namesOf(preparation)).toEqual(['note (words)', ...topics, 'note (length)', 'size']);
  expect([...x.columns[0]].map((score) => +(score > 0))).toEqual(labels);
  expect(first(['it is LOST', 'greatly', 'thanks']).map(Math.sign)).toEqual([-1, 1, 1]);
  // Only the score may differ between a training row and the same row as a new one.
  expect(applyPreparation(preparation, tableWith(texts)).columns.slice(1)).toEqual(x.columns.slice(1));
});

test('a length beyond the usual ones counts as the nearest of them', () => {
  const { preparation } = fit(tableWith(texts), classesOf(labels));
  const fresh = tableWith(['a', 'abc', 'a'.repeat(45), 'a'.repeat(500), 'a'.repeat(900)]);
  const [tiny, short, usual, long, huge] = applyPreparation(preparation, fresh).columns[4];
  expect([tiny, usual, huge]).toEqual([short, Math.log1p(45), long]);
});

test('no row sees its own target, nor that of a copy of its text', () => {
  const random = new Random(2);
  const coins = texts.map(() => random.int(2));
  const twice = texts.map((text, row) => `${text} w${row.toString(26)}x`).flatMap((text) => [text, text]);
  const target = classesOf(coins.flatMap((coin) => [coin, coin]));
  const { x, first } = fit(tableWith(twice), target, { text: { columns: ['note'] } });
  expect(correlation(Float64Array.from(first(twice)), target.values)).toBeGreaterThan(0.5);
  expect(Math.abs(correlation(x.columns[0], target.values))).toBeLessThan(0.15);
});

test('text that says nothing is dropped with a note, unless it is all there is', () => {
  const [table, target] = [tableWith(texts), classesOf(texts.map((_, row) => row % 2))];
  const { preparation } = fit(table, target);
  expect(namesOf(preparation)).toEqual(['size']);
  expect(preparationNotes(preparation, {}, table, ['note', 'size'])).toEqual([
    'Dropped the text in "note", as its words showed no pattern.',
  ]);
  expect(namesOf(fit({ ...table, columns: [table.columns[0]] }, target).preparation)).toContain('note (words)');
});

test('heavier rows decide what a word means', () => {
  const random = new Random(3);
  const table = tableWith(labels.map((_, row) => message(random, row % 3 ? 'fine' : 'sick')));
  const values = Float64Array.from(labels, (_, row) => (row % 3 ? 0 : row % 2 ? 1 : -1));
  const meaning = (heavy) => {
    const weights = values.map((value) => (value === -heavy ? 0.05 : 1));
    const [sick, fine] = fit(table, { classes: 0, values, weights }).first(['sick', 'fine']);
    return Math.sign(sick - fine);
  };
  expect([meaning(1), meaning(-1)]).toEqual([1, -1]);
});

test('each of many classes has a score, and one without rows has none', () => {
  const words = Array.from({ length: 40 }, (_, k) => [String.fromCharCode(0x4e00 + k, 0x5e00 + k)]);
  const many = labelled(600, words);
  const { preparation, model } = fit(tableWith(many.texts), classesOf(many.labels, 41));
  const { columns } = applyPreparation(preparation, tableWith(words.flat()));
  const best = words.map((_, row) => {
    const scores = model.classes.map((_, k) => columns[k][row]);
    return model.classes[scores.indexOf(Math.max(...scores))];
  });
  expect(model.classes).toHaveLength(40);
  expect(best).toEqual([...words.keys()]);
});

test('missing, blank, huge and emoji-only cells are read, alone as among others', () => {
  const odd = [null, ' ', 'late '.repeat(200_000), '\ud83d', '😡😡', '😡', '😍', '😍😍'];
  const table = tableWith([...texts, ...odd]);
  const { preparation } = prepareTraining(table, {}, 'dense', classesOf([...labels, 0, 1, 0, 1, 0, 0, 1, 1]));
  const { columns } = applyPreparation(preparation, table);
  expect(columns.every((values) => values.every(Number.isFinite))).toBe(true);
  expect(columns[0][305]).toBeLessThan(columns[0][306]);
  for (let row = 300; row < table.rows; row++) {
    const alone = applyPreparation(preparation, takeRows(table, [row])).columns;
    expect(alone.map(([value]) => value)).toEqual(columns.map((values) => values[row]));
  }
  expect(preparationNotes(preparation, {}, table, [])[0]).toMatch(/Of 1 long text, only the first 10,000 characters/);
});

test('the recipe bounds the vocabulary, and little memory the rows that it is learned from', () => {
  expect(fit(tableWith(texts), classesOf(labels)).model.vocabulary.terms.length).toBeGreaterThan(200);
  const { model } = fit(tableWith(texts), classesOf(labels), { text: { max_terms: 200 } });
  expect(model.vocabulary.terms.length).toBeLessThanOrEqual(200);
  allowMemory(5);
  const short = fit(tableWith(texts), classesOf(labels), { text: { max_terms: 5000 } });
  expect(short.model.vocabulary.rows).toBeLessThan(200);
  expect([...short.x.columns[0]].map((score) => +(score > 0))).toEqual(labels);
});

test('a category with many spellings keeps its values, and places a new spelling by its words', () => {
  const trades = 'engineer nurse clerk driver analyst cook teacher guard welder buyer'.split(' ');
  const ranks = ['Senior', 'Sr.', 'Lead', 'Junior', 'Jr.', 'Trainee'];
  const titles = Array.from({ length: 240 }, (_, row) => `${ranks[row % 6]} ${trades[Math.floor(row / 6) % 10]}`);
  const pay = { classes: 0, values: Float64Array.from(titles, (_, row) => (row % 6 < 3 ? 90 : 40)) };
  const { preparation } = fit(tableWith(titles, 'category'), pay);
  const { columns } = applyPreparation(preparation, tableWith(['senior pilot', 'JR. pilot']));
  const [senior, junior] = columns[namesOf(preparation).indexOf('note (words)')];
  expect(namesOf(preparation)[0]).toBe('note');
  expect(senior).toBeGreaterThan(0.3);
  expect(junior).toBeLessThan(-0.3);
  expect(fit(tableWith(titles, 'category'), pay, { text: false }).model).toBeUndefined();
});

const choose = (cells, spec = {}, takeText = undefined) =>
  chooseColumns(spec, describeColumns(summarise(tableWith(cells), [])), cells.length, [], takeText);

test('text is chosen unless the recipe forbids it, and codes only if it says so', () => {
  expect(choose(texts).columns).toEqual(['note', 'size']);
  for (const text of [false, { exclude: ['note'] }])
    expect(choose(texts, { text }).leftOut).toEqual([
      { column: 'note', reason: expect.stringMatching(/^it is free text, and the recipe/) },
    ]);
  const codes = texts.map((_, row) => `user${row}@example.com`);
  expect(choose(codes).columns).toEqual(['size']);
  expect(choose(codes, { text: { columns: ['note'] } }).columns).toEqual(['note', 'size']);
  expect(() => choose(texts, { text: { columns: ['size'] } })).toThrow(/"size" holds numbers, which have no words/);
});

test('reviews are chosen although their commonest values are single words', () => {
  expect(
    choose([
      ...texts,
      ...'good nice ok great bad fine top cool wow meh super'.split(' ').flatMap((word) => [word, word]),
    ]).columns,
  ).toContain('note');
});

test('without a target, text is chosen when it is asked for or all there is', () => {
  expect(choose(texts, {}, 'nothing else').leftOut[0].reason).toMatch(/free text; list it under "text: columns"/);
  expect(choose(texts, { text: { columns: ['note'] } }, 'nothing else').columns).toEqual(['note', 'size']);
  expect(choose(texts, { exclude: ['size'] }, 'nothing else').columns).toEqual(['note']);
});
