// Writes sales.csv: node examples/shops/generate.ts > examples/shops/sales.csv
import { Random } from '../../shared/base/random.ts';
import { DAY } from '../../shared/base/table/table.ts';

const random = new Random(1);
const SHOPS = { Harbour: 120, Market: 210, Station: 70 };
/** From Monday. */
const WEEK = [0.8, 0.85, 0.9, 1, 1.25, 1.4, 0.8];
const [PAST, PLANNED] = [364, 28];

console.log('day,shop,offer,sold');
for (let day = 0; day < PAST + PLANNED; day++) {
  const date = new Date(Date.UTC(2024, 0, 1) + day * DAY).toISOString().slice(0, 10);
  for (const [shop, usual] of Object.entries(SHOPS)) {
    const offer = random.next() < 0.1;
    const mean = usual * (1 + day / 2000) * WEEK[day % 7]! * (offer ? 1.4 : 1);
    const sold = Math.round(mean * (1 + 0.07 * random.normal()));
    console.log([date, shop, offer ? 'yes' : 'no', day < PAST ? sold : ''].join());
  }
}
