import { Random } from '../../shared/base/random.ts';

/** `y` is twice `x`, plus the last digit of the shop's number, with noise of 0.3. There are 120 shops. */
export function shopRows(rows, seed) {
  const random = new Random(seed);
  return Array.from({ length: rows }, () => {
    const [x, shop] = [random.int(4), random.int(120)];
    return {
      x,
      z: +random.next().toFixed(4),
      shop: `s${shop}`,
      y: +(2 * x + (shop % 10) + 0.3 * random.normal()).toFixed(3),
    };
  });
}

export const shopsCsv = (rows, seed = 1) =>
  `x,z,shop,y\n${shopRows(rows, seed)
    .map((row) => `${Object.values(row)}\n`)
    .join('')}`;

export const SHOPS_RECIPE =
  'effort: quick\nanalyses: { y: { task: regress, target: y, models: [boosting], split: { random: true } } }';
