import { deriveSeed, Random } from '../../../base/random.ts';
import { findColumn } from '../../../base/table/table.ts';
import { isFreeText } from '../../../learning/features/text-columns.ts';
import type { Analysis } from '../../../learning/training.ts';
import type { Spread } from '../range.ts';
import type { SupervisedSpec } from '../recipe.ts';
import type { Importance, SupervisedResult } from '../result.ts';
import type { SupervisedModel } from '../scoring.ts';
import { scoring } from '../scoring.ts';
import { sampleRows } from '../splitting/folds.ts';
import type { Setup } from '../training/setup.ts';
import { subTable } from '../training/setup.ts';
import { columnEffects, EFFECT_COLUMNS } from './effects.ts';
import { SLICE_COLUMNS, weakSlices } from './slices.ts';
import { fitSpread, SHOWN_COVERAGE, SPREAD_COLUMNS } from './spread.ts';
import type { TestedRows } from './tested-rows.ts';
import { worstMisses } from './tested-rows.ts';
import { weightiestWords } from './words.ts';

/** Where the model goes wrong and by how much, and how its columns move it. */
export function lookCloser(
  analysis: Analysis<SupervisedSpec>,
  { target, searches, detail }: Setup,
  model: SupervisedModel,
  tested: TestedRows,
  groups: number[][],
  importance: Importance['columns'],
): Pick<SupervisedResult, 'misses' | 'weak_slices' | 'effects' | 'words' | 'range'> & { spread?: Spread } {
  const { spec, table, seed } = analysis;
  const random = new Random(deriveSeed(seed, 'closer look'));
  const ranked = importance.map(({ column }) => column);
  const most = importance[0]?.importance ?? 0;
  // Whole texts are no values to try, or to cut the rows by.
  const hasValues = (name: string) => !isFreeText(findColumn(table.columns, name), spec);
  const leading = ranked
    .filter((name, at) => importance[at]!.importance > Math.max(0, most / 100) && hasValues(name))
    .slice(0, EFFECT_COLUMNS);
  const words = weightiestWords(model, table, target.rows, ranked, new Random(deriveSeed(seed, 'words')), detail);
  const found = {
    ...(words.length > 0 && { words }),
    misses: worstMisses(analysis, target, tested, ranked),
    weak_slices: weakSlices(
      tested,
      ranked
        .filter(hasValues)
        .slice(0, SLICE_COLUMNS)
        .map((name) => findColumn(table.columns, name)),
      groups,
      random,
    ),
    effects: columnEffects(
      model,
      subTable(table, searches[0]!.columns, sampleRows(target.rows, 5000, random)),
      leading,
      random,
    ),
  };
  if (target.labels.length > 0) return found;

  // A range must need no column that the prediction does not.
  const inputs = new Set(scoring.rows!.inputs(model));
  const columns = ranked.filter((name) => inputs.has(name) && hasValues(name)).slice(0, SPREAD_COLUMNS);
  const { spread, widths } = fitSpread(tested, subTable(table, columns, tested.rows), groups, random);
  const [narrow, usual, wide] = widths as [number, number, number];
  return { ...found, spread, ...(widths.length > 0 && { range: { coverage: SHOWN_COVERAGE, narrow, usual, wide } }) };
}
