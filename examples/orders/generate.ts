// Prints orders.csv: a synthetic order book for a café supplier, with seven faults planted in it.
import { Random } from '../../shared/base/random.ts';

const PRICES = { coffee: 18, tea: 7, syrup: 5, cups: 42, grinder: 260 };
const DEPOTS = { Leeds: 'north', York: 'north', Bristol: 'south', Exeter: 'south' };

const random = new Random(1);
const pick = <Value>(from: Record<string, Value>) => Object.entries(from)[random.int(Object.keys(from).length)]!;

const orders = Array.from({ length: 600 }, (_, row) => {
  const [[product, usual], [town, depot]] = [pick(PRICES), pick(DEPOTS)];
  const workday = Math.floor(row / 5);
  const day = 6 + 7 * Math.floor(workday / 5) + (workday % 5);
  const placed = new Date(Date.UTC(2025, 0, day, 8 + 2 * (row % 5), random.int(120)));
  const quantity = 1 + random.int(4) + random.int(9);
  const price = (usual * Math.exp(0.08 * random.normal())).toFixed(2);
  const total = (quantity * Number(price)).toFixed(2);
  return {
    order: `A${1001 + row}`,
    placed: placed.toISOString().slice(0, 16).replace('T', ' '),
    town,
    depot,
    product,
    quantity,
    price,
    total,
  };
});

orders[57]!.total = (10 * Number(orders[57]!.total)).toFixed(2);
orders[133]!.quantity = 9999;
orders[210]!.placed = orders[210]!.placed.replace('2025', '2052');
orders[288]!.placed = orders[288]!.placed.replace(/ \d\d/, ' 03');
orders[341]!.product = 'cofee';
orders[420]!.depot = orders[420]!.depot === 'north' ? 'south' : 'north';
orders[502]!.town = '';

console.log([Object.keys(orders[0]!), ...orders.map(Object.values)].join('\n'));
