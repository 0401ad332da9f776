import { parse } from 'csv-parse/sync';
import type { Model } from '../library/index.ts';
import { deriveSeed, Random } from '../shared/base/random.ts';

const SALES = { numbers: 10, shops: 3000, items: 20_000, noise: 0.5 };

/**
 * A table of which more rows teach more: ten numbers that interact, and a shop and an item with an effect each.
 * The effects are the same for every `seed`. No model can have an RMSE below `SALES.noise`.
 */
export function* salesCsv(rows: number, seed: number): Iterable<string> {
  const fixed = new Random(0);
  const effects = (count: number) => Array.from({ length: count }, () => 0.4 * fixed.normal());
  const [shops, items] = [effects(SALES.shops), effects(SALES.items)];
  const random = new Random(deriveSeed(seed, 'sales'));
  let text = `${Array.from({ length: SALES.numbers }, (_, i) => `x${i}`)},shop,item,y\n`;
  for (let row = 0; row < rows; row++) {
    const cells = Array.from({ length: SALES.numbers }, () => random.normal().toFixed(4));
    const x = (i: number) => Number(cells[i]);
    const [shop, item] = [random.int(SALES.shops), random.int(SALES.items)];
    const numbers =
      x(0) * x(1) +
      Math.sin(2 * x(2)) +
      0.5 * x(3) ** 2 +
      (x(4) > 0 ? x(5) : -0.5 * x(6)) +
      0.5 * Math.tanh(x(7) * x(8)) +
      0.3 * x(9);
    const y = numbers + shops[shop]! + items[item]! + SALES.noise * random.normal();
    text += `${cells},s${shop},i${item},${y.toFixed(4)}\n`;
    if (text.length < 1 << 20) continue;
    yield text;
    text = '';
  }
  yield text;
}

/** Rows that no model has learned from. */
export const newSalesCsv = () => [...salesCsv(100_000, 2)].join('');

export async function rmseOnNewSales(model: Model): Promise<number> {
  const rows: Record<string, string>[] = parse(newSalesCsv(), { columns: true });
  const answers = await model.predict(rows);
  const squares = answers.reduce((sum, { prediction }, at) => sum + (Number(prediction) - Number(rows[at]!.y)) ** 2, 0);
  return Math.sqrt(squares / rows.length);
}
