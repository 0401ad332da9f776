// How many rows are flagged in generated tables that have no fault.
import { Random } from '../../shared/base/random.ts';
import { type Column, DAY, type Table } from '../../shared/base/table/table.ts';
import { markdown } from '../field.ts';
import { flagsIn } from './flags.ts';

type Cell = number | string | Date;

const several = (cell: () => Cell) => Array.from({ length: 5 }, cell);

function poisson(random: Random, mean: number): number {
  let events = -1;
  for (let time = 0; time < mean; time += Math.abs(Math.log(1 - random.next()))) events++;
  return events;
}

/** One row of each kind of table. */
export const CLEAN: Record<string, (random: Random) => Cell[]> = {
  Normal: (random) => several(() => 50 + 10 * random.normal()),
  Uniform: (random) => several(() => random.next()),
  'Log-normal': (random) =>
    [0.3, 0.5, 1, 1.5, 2].map((spread) => Math.round(1e4 * Math.exp(spread * random.normal())) / 100),
  'Heavy tails (t with 3 degrees)': (random) =>
    several(() => (random.normal() * Math.sqrt(3)) / Math.hypot(random.normal(), random.normal(), random.normal())),
  'Heavy tails (Pareto, 1.5)': (random) => several(() => (1 - random.next()) ** (-1 / 1.5)),
  Counts: (random) => [0.05, 0.5, 2, 8, 30].map((mean) => poisson(random, mean)),
  'Mostly zero': (random) =>
    [0.01, 0.03, 0.1, 0.3, 0.5].map((share) =>
      random.next() < share ? Math.round(100 * Math.exp(random.normal())) : 0,
    ),
  'Four clusters': (random) => {
    const cluster = [0, 0, 0, 0, 1, 1, 1, 2, 2, 3][random.int(10)]!;
    return [1, 2, 3, 4, 5].map((column) => 8 * ((cluster * column) % 5) + (1 + cluster / 2) * random.normal());
  },
  'Related columns': (random) => {
    const [quantity, price, height] = [
      1 + poisson(random, 3),
      Math.round(2000 * Math.exp(random.normal())) / 100,
      170 + 9 * random.normal(),
    ];
    return [
      quantity,
      price,
      Math.round(100 * quantity * price) / 100,
      Math.round(height),
      Math.round(23 * (height / 100) ** 2 * Math.exp(0.1 * random.normal())),
    ];
  },
  'Categories with a long tail': (random) => {
    const common = Math.floor(-1.5 * Math.log(1 - random.next()));
    return [
      `a${Math.floor(500 ** random.next())}`,
      `b${common}`,
      `c${Math.floor(1 / (1 - random.next()))}`,
      `d${Math.round(common / 2 + random.normal())}`,
      random.normal(),
    ];
  },
  'Dates and gaps': (random) => {
    const placed = Date.UTC(2024, 0, 1) + random.int(700) * DAY + Math.round(((13 + 3 * random.normal()) * DAY) / 24);
    return [
      new Date(placed),
      new Date(placed + poisson(random, 3) * DAY),
      ...[0.02, 0.1, 0.5].map((share) => (random.next() < share ? NaN : random.normal())),
    ];
  },
};

export function tableFrom(rows: Cell[][], names = rows[0]!.map((_, j) => `x${j}`)): Table {
  const columns = names.map((name, j): Column => {
    const first = rows[0]![j];
    if (typeof first !== 'string') {
      const values = Float64Array.from(rows, (row) => Number(row[j]));
      return first instanceof Date ? { name, type: 'date', time: true, values } : { name, type: 'number', values };
    }
    const levels = [...new Set(rows.map((row) => row[j] as string))].filter(Boolean);
    const codes = new Map(levels.map((level, code) => [level, code]));
    return { name, type: 'category', levels, codes: Int32Array.from(rows, (row) => codes.get(row[j] as string) ?? -1) };
  });
  return { rows: rows.length, columns };
}

/** Rows, and how many tables of that size. SIZES=1000000x1 gives others. */
const SIZES = (process.env.SIZES ?? '30x20,300x20,3000x5,100000x1')
  .split(',')
  .map((size) => size.split('x').map(Number) as [number, number]);

export function benchClean(): string {
  const kinds = Object.entries(CLEAN).filter(([name]) => name.match(process.env.ONLY ?? ''));
  const lines = kinds.map(([name, rowOf]) => [
    name,
    ...SIZES.map(([rows, tables]) => {
      let flagged = 0;
      for (let seed = 0; seed < tables; seed++) {
        const random = new Random(rows + seed);
        flagged += flagsIn(tableFrom(Array.from({ length: rows }, () => rowOf(random)))).normal.size;
      }
      return flagged;
    }),
  ]);
  return markdown(
    ['Flagged rows in all of', ...SIZES.map(([rows, tables]) => `${tables} × ${rows.toLocaleString('en-US')} rows`)],
    lines,
  );
}
