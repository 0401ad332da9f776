import { describe, expect, test } from 'vitest';
import { describeColumns, summarise } from '../../../../shared/base/profile/summary.ts';
import { Random } from '../../../../shared/base/random.ts';
import { buildPanel } from '../../../../shared/tasks/forecast/panel/build.ts';
import { rolesOf } from '../../../../shared/tasks/forecast/select.ts';
import { timeText } from '../../../../shared/tasks/forecast/time/step.ts';
import { stepName } from '../../../../shared/tasks/forecast/time/words.ts';
import { listOf } from '../../../support/examples.ts';
import { DAY, HOUR } from './support.ts';

const START = Date.UTC(2024, 0, 1);
const N = Number.NaN;

/** Columns of numbers or words. One named `when` holds dates. */
function built(columns, keys = {}) {
  const rows = columns.y.length;
  const table = {
    rows,
    columns: Object.entries(columns).map(([name, cells]) => {
      if (typeof cells[0] === 'number')
        return { name, type: name === 'when' ? 'date' : 'number', values: Float64Array.from(cells) };
      const levels = [...new Set(cells)];
      return { name, type: 'category', levels, codes: Int32Array.from(cells, (cell) => levels.indexOf(cell)) };
    }),
  };
  const spec = { task: 'forecast', target: 'y', ...keys };
  const found = buildPanel(spec, table, rolesOf(spec, describeColumns(summarise(table, [])), rows));
  const { start, values } = found.panel.series[0];
  return {
    ...found,
    ...found.panel,
    name: stepName(found.step),
    values: [...values],
    next: [0, 1, 2].map((ahead) => timeText(found.step, start + values.length + ahead)),
  };
}

const at = (when, keys = {}) => built({ when, y: when.map((_, i) => 10.5 + ((i * i) % 7)) }, keys);
const months = (count, day, size = 1) => listOf(count, (i) => Date.UTC(2020, size * i + (day === 0 ? 1 : 0), day));
const days = (count) => listOf(count, (i) => START + i * DAY);
const weekdays = (count) => days(count).filter((_, i) => i % 7 < 5);

test.each([
  ['15 minutes', listOf(200, (i) => START + (i * HOUR) / 4), '2024-01-03T02:00:00', '2024-01-03T02:15:00'],
  ['hour', listOf(100, (i) => START + i * HOUR + ((i * 7) % 41) * 1000), '2024-01-05T04:00:00', '2024-01-05T05:00:00'],
  [
    'hour',
    weekdays(26).flatMap((day) => listOf(8, (i) => day + (9 + i) * HOUR)),
    '2024-01-29T09:00:00',
    '2024-01-29T10:00:00',
  ],
  ['day', days(59), '2024-02-29', '2024-03-01'],
  ['day', days(90).map((day, i) => day - (i < 50 ? 1 : 2) * HOUR), '2024-03-30T23:00:00', '2024-03-31T23:00:00'],
  ['business day', weekdays(39), '2024-02-09', '2024-02-12'],
  ['business day', days(41).filter((_, i) => i % 7 < 6), '2024-02-12', '2024-02-13'],
  ['week', listOf(20, (i) => START + (7 * i + 4) * DAY), '2024-05-24', '2024-05-31'],
  ['4 weeks', listOf(20, (i) => START + 28 * i * DAY), '2025-07-14', '2025-08-11'],
  ['month', months(14, 1), '2021-03-01', '2021-04-01'],
  ['month', months(13, 0), '2021-02-28', '2021-03-31'],
  ['month', months(24, 15).map((time, i) => time + (i % 3) * DAY), '2022-01-15', '2022-02-15'],
  ['quarter', months(9, 1, 3), '2022-04-01', '2022-07-01'],
  ['year', months(9, 1, 12), '2029-01-01', '2030-01-01'],
])('the step is %j, and the calendar goes on (%#)', (name, when, ...next) => {
  const found = at(when);
  expect([found.name, ...found.next.slice(0, 2)]).toEqual([name, ...next]);
  expect(found.values).toHaveLength(when.length);
  expect(found.values).not.toContain(N);
});

test.each([
  [{ year: listOf(12, (i) => 2000 + i) }, ['year'], '2012'],
  [
    { Year: listOf(12, (i) => 2020 + Math.floor((i + 5) / 12)), Month: listOf(12, (i) => ((i + 5) % 12) + 1) },
    ['Year', 'Month'],
    '2021-06-01',
  ],
  [
    { year: listOf(12, (i) => 2020 + (i >> 2)), quarter: listOf(12, (i) => `Q${(i % 4) + 1}`) },
    ['year', 'quarter'],
    '2023-01-01',
  ],
  [
    { when: listOf(12, (i) => START + Math.floor((i + 20) / 24) * DAY), hour: listOf(12, (i) => (i + 20) % 24) },
    ['when', 'hour'],
    '2024-01-02T08:00:00',
  ],
  [{ time: listOf(12, (i) => +(1949 + i / 12).toFixed(3)) }, ['time'], '1950-01-01'],
  [{ period: listOf(12, (i) => 202_401 + i) }, ['period'], '2025-01-01'],
  [{ month: listOf(12, (i) => 5 + (i >> 2)), day: listOf(12, (i) => 1 + (i % 4)) }, [], '13'],
  [
    { year: listOf(12, (i) => 2020 + +(i > 5)), week: listOf(12, (i) => ((47 + i) % 53) + 1) },
    ['year', 'week'],
    '2021-02-15',
  ],
  [{ week: listOf(12, (i) => (i < 6 ? 202_048 + i : 202_095 + i)) }, ['week'], '2021-02-15'],
  [{ week: listOf(12, (i) => 202_401 + i) }, ['week'], '2024-03-25'],
  [{ period: listOf(12, (i) => `2024-W${12 - i}`) }, ['period'], '2024-03-25'],
  [{ season: listOf(12, (i) => `${2021 - i}/${22 - i}`) }, ['season'], '2022'],
  [{ timestamp: listOf(12, (i) => START / 1000 + 3600 * i) }, ['timestamp'], '2024-01-01T12:00:00'],
  [{ created_at: listOf(12, (i) => START + DAY * i) }, ['created_at'], '2024-01-13'],
  [{ code: listOf(12, (i) => `${2000 + i}`), update_id: listOf(12, (i) => 1e9 + i) }, [], '13'],
  [{ other: listOf(12, (i) => i / 3) }, [], '13'],
])('the time is found in %j', (columns, time, next) => {
  const found = built({ ...columns, y: listOf(12, (i) => i + 0.5) });
  expect([found.columns.time, found.next[0]]).toEqual([time, next]);
});

describe('series', () => {
  const rows = days(12).flatMap((when) => ['b', 'a'].flatMap((shop) => [10, 2].map((item) => ({ when, shop, item }))));
  const columns = (some) => ({
    when: some.map(({ when }) => when),
    mood: some.map((_, i) => ['up', 'down', 'flat'][(i * i) % 3]),
    shop: some.map(({ shop }) => shop),
    item: some.map(({ item }) => item),
    y: some.map(({ item }) => item + 0.5),
  });

  test('are told apart by the fewest columns that give each time one row, and sorted by name', () => {
    expect(built(columns(rows)).keys).toEqual([
      ['a', '2'],
      ['a', '10'],
      ['b', '2'],
      ['b', '10'],
    ]);
    expect(built(columns(rows.filter(({ item }) => item === 2))).columns.series).toEqual(['shop']);
  });

  test('are added up where the recipe names fewer columns, or averaged if it says so', () => {
    expect(built(columns(rows), { series: 'shop' }).values[0]).toBe(13);
    expect(built(columns(rows), { series: [], repeats: 'mean' }).values[0]).toBe(6.5);
  });
});

test('unsorted rows are sorted, a repeated time is averaged, and a missing day is a gap', () => {
  const order = [...listOf(30, (i) => 29 - i).filter((day) => day !== 2), 1];
  const found = built({
    when: order.map((day) => START + day * DAY),
    y: order.map((day, row) => day + 0.5 + +(row === 29)),
  });
  expect(found.values.slice(0, 4)).toEqual([0.5, 2, N, 3.5]);
  expect(found.seen).toMatchObject({ unsorted: true, gaps: 1 });
});

test('a time that stands for no date, and one with a slip in its year, are left out', () => {
  const found = at([0, ...days(30), Date.UTC(2204, 0, 31)]);
  expect([found.values.length, found.next[0], found.seen.strays]).toEqual([
    30,
    '2024-01-31',
    { rows: 2, first: '1970-01-01' },
  ]);
});

test('sales at any time are summed by day, with 0 for a day with none and no last day that is only half there', () => {
  const random = new Random(1);
  const sales = (day, hours) =>
    listOf(4 * hours, () => START + day * DAY + Math.floor((8 + hours * random.next()) * 3600) * 1000);
  const when = [...listOf(30, (day) => (day === 3 ? [] : sales(day, 10))).flat(), ...sales(30, 3)];
  const found = built({ when, customer: when.map(() => `c${random.int(300)}`), y: when.map(() => 2.5) });
  expect(found).toMatchObject({
    name: 'day',
    columns: { series: [] },
    next: ['2024-01-31', '2024-02-01', '2024-02-02'],
  });
  expect(found.values).toEqual(listOf(30, (day) => (day === 3 ? 0 : 100)));
});

test('days are gathered into the whole months that they cover', () => {
  const when = days(230).slice(10);
  expect(built({ when, y: when.map(() => 2.5) }, { step: 'month' }).values).toEqual(
    [29, 31, 30, 31, 30, 31].map((n) => 2.5 * n),
  );
});

test('counts that are never 0 have 0 where there is no row, up to the end of the file', () => {
  const sold = { a: [0, 2, 3, 7, 9], b: [0, 1, 2, 3, 4, 5, 6, 8, 11] };
  const all = Object.entries(sold).flatMap(([part, some]) => some.map((day) => ({ part, day })));
  const columns = {
    when: all.map(({ day }) => START + day * DAY),
    part: all.map(({ part }) => part),
    y: all.map(({ day }) => 1 + (day % 2)),
  };
  expect(built(columns).values).toEqual([1, 0, 1, 2, 0, 0, 0, 2, 0, 2, 0, 0]);
  expect(built(columns, { gaps: 'fill' }).values).toEqual([1, N, 1, 2, N, N, N, 2, N, 2]);
});

test('rows with no target set the horizon, and the columns that they fill are known', () => {
  const later = (value) => listOf(13, (i) => (i < 10 ? value(i) : N));
  const found = built({
    when: days(13),
    price: listOf(13, (i) => i / 2),
    visitors: later((i) => i / 4),
    y: later((i) => i + 0.5),
  });
  expect(found).toMatchObject({ horizon: 3, columns: { known: ['price'] } });
  expect([...found.series[0].known[0]]).toEqual(listOf(13, (i) => i / 2));
});

test('a column is not taken as known for a last value that is not in yet, or for less than the horizon', () => {
  const columns = (empty) => ({
    when: days(40),
    price: listOf(40, (i) => i / 2),
    y: listOf(40, (i) => (i < 40 - empty ? i + 0.5 : N)),
  });
  expect(built(columns(1))).toMatchObject({ horizon: 9, columns: { known: [] } });
  expect(built(columns(3), { horizon: 5 }).columns.known).toEqual([]);
});

test('the seasons are those that the values show', () => {
  const random = new Random(2);
  const hours = (value) =>
    built({ when: listOf(1200, (i) => START + i * HOUR), y: listOf(1200, (t) => value(t) + random.normal()) }).seasons;
  const daily = (t) => 5 * Math.sin((2 * Math.PI * t) / 24);
  expect([hours(() => 0), hours(daily), hours((t) => daily(t) + 4 * (t % 168 >= 120))]).toEqual([[], [24], [24, 168]]);
  expect(
    built({ step: listOf(200, (t) => t), y: listOf(200, (t) => [4, 0, -3, 1, -2][t % 5] + random.normal()) }).seasons,
  ).toEqual([5]);
});

test.each([
  [() => at(days(5)), /has 5 values.*needs 6/],
  [() => at(days(9), { step: 'hour' }), /rows come every day/],
  [
    () => at(listOf(50, (i) => START - (i < 25 ? 100 * 365 * DAY : 0) + i * 60_000)),
    /1924.*limit of 30,000,000 cells.*mistyped/,
  ],
  [() => built({ when: days(9), y: listOf(9, () => 'many') }), /only a quantity/],
  [
    () => built({ day: listOf(9, (i) => `0${i + 1}/02/2024`), y: listOf(9, (i) => i) }),
    /read\.columns\.day\.date_order/,
  ],
  [
    () => built({ when: days(9), price: listOf(9, (i) => i), y: listOf(9, (i) => i) }, { known: 'price' }),
    /"price".*Add a row/,
  ],
  [() => at(days(9), { series: 'when', time: 'when' }), /more than one of/],
])('what cannot be forecast is refused, with the fix (%#)', (build, message) => {
  expect(build).toThrow(expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message) }));
});

test.each([
  ['y', (i) => [10, 20, -6, 12][i % 4], 36],
  ['net_amount', (i) => [10, 20, -6, -4][i % 4], 20],
  ['TotalPrice', (i) => [10, 20, 6, 12][i % 4], 48],
  ['unit_price', (i) => [10, 20, 6, 12][i % 4], 12],
  ['y', (i) => [10, -2, 6, -6][i % 4], 2],
  ['y', (i) => (i < 16 ? -3 : 5), -3],
])('sales with refunds are added up, and readings are averaged: %s (%#)', (target, value, first) => {
  const [when, y] = [days(20).flatMap((day) => [day, day, day, day]), listOf(80, value)];
  expect(built({ when, y, [target]: y }, { target, series: [] }).values[0]).toBe(first);
});

test('business days keep a last day that is whole, though weekends count with Friday', () => {
  const found = built({ when: days(18), y: listOf(18, () => 2) }, { step: 'business day' });
  expect(found.values).toEqual([2, 2, 2, 2, 6, 2, 2, 2, 2, 6, 2, 2, 2, 2]);
});

test('in a known column that marks events, an empty cell means none, while a price holds until it changes', () => {
  const some = (value) => listOf(13, (i) => (i % 5 === 1 ? value(i) : N));
  const y = listOf(13, (i) => (i < 10 ? i + 0.5 : N));
  const columns = { when: days(13), promo: some(() => 1), discount: some((i) => 2 * i), price: some((i) => i), y };
  const toCome = (found) => found.series[0].known.map((values) => [...values.subarray(10)]);
  expect(toCome(built(columns, { known: ['promo', 'discount', 'price'] }))).toEqual([
    [0, 1, 0],
    [0, 22, 0],
    [6, 11, 11],
  ]);
  expect(built(columns)).toMatchObject({ columns: { known: ['promo', 'discount'] }, seen: { patchy: ['price'] } });
});

test('the zeros before a series began are left out, unless zeros go on coming', () => {
  const lengthOf = (value) => built({ when: days(50), y: listOf(50, (i) => (i < 30 ? 0 : value(i))) }).values.length;
  expect([lengthOf((i) => i), lengthOf((i) => i % 2)]).toEqual([20, 50]);
});
