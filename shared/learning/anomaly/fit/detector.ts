import type { Effort } from '../../../base/effort.ts';
import { deriveSeed, Random } from '../../../base/random.ts';
import { isStringColumn, type NumericColumn, type Table } from '../../../base/table/table.ts';
import type { Deadline } from '../../deadline.ts';
import type { Check, Detector } from '../detector.ts';
import { type CrowdSize, fitCrowd } from './crowd.ts';
import { delayChecks, rangeCheck, type Survey, surveyOf } from './range.ts';
import { pairChecks, rarityChecks } from './rarity.ts';
import { relationChecks } from './relation.ts';

export const SIZES: Record<Effort, CrowdSize> = {
  quick: { stored: 512, neighbours: 10, trees: 50, measured: 5000 },
  normal: { stored: 1024, neighbours: 20, trees: 100, measured: 20_000 },
  best: { stored: 2048, neighbours: 30, trees: 200, measured: 50_000 },
};

/** Many checks of a kind give a row many chances to look odd, which their scores are lowered for. */
const discounted = (checks: Check[], chances = checks.length) =>
  checks.map((check) => ({ check, discount: Math.log10(chances) }));

export function fitDetector(table: Table, effort: Effort, seed: number, deadline?: Deadline): Detector {
  const randomFor = (purpose: string) => new Random(deriveSeed(seed, purpose));
  const surveys = new Map<string, Survey>();
  for (const column of table.columns) {
    const survey = isStringColumn(column) ? undefined : surveyOf(column);
    if (survey) surveys.set(column.name, survey);
  }
  const measures = table.columns.filter(
    (column): column is NumericColumn => surveys.has(column.name) && column.type !== 'boolean',
  );
  const ranges = [
    ...measures.map((column) => rangeCheck(column, surveys.get(column.name)!)),
    ...delayChecks(
      measures.filter(({ type }) => type === 'date'),
      surveys,
    ),
  ];
  const rarities = rarityChecks(table, surveys);
  const pairs = pairChecks(table);
  return {
    crowd: fitCrowd(table, surveys, SIZES[effort], randomFor('crowd')),
    fullFrom: Math.log10(table.rows),
    checks: [
      ...discounted(ranges, 2 * ranges.length),
      ...discounted(rarities.filter(({ aspect }) => aspect === 'missing')),
      ...discounted(rarities.filter(({ aspect }) => aspect !== 'missing')),
      ...discounted(pairs, 3 * pairs.length),
      ...discounted(relationChecks(table, surveys, randomFor('relations'), deadline)),
    ],
  };
}
