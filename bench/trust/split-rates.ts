import { Random } from '../../shared/base/random.ts';
import { count } from '../../shared/base/text.ts';
import { markdown } from '../field.ts';
import { SPLIT_CASES, splitOf } from './split-cases.ts';

const SIZES = [50, 200, 1000, 5000];
const SEEDS = 20;

/** How often the search for ties misses one, or finds one that is not there. */
export function splitRates(): string {
  const lines = Object.entries(SPLIT_CASES).map(([name, { tie, rows }]) => {
    const wrong = (size: number) =>
      Array.from({ length: SEEDS }).filter((_, seed) => splitOf(rows(size, new Random(seed + size)), seed) !== tie)
        .length;
    return [
      name,
      tie === undefined ? 'cries wolf' : 'misses',
      ...SIZES.map((size) => `${(100 * wrong(size)) / SEEDS}%`),
    ];
  });
  return markdown([`Table (${SEEDS} seeds)`, 'Fault', ...SIZES.map((size) => count(size, 'row'))], lines);
}
