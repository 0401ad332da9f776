import { quote } from '../../base/text.ts';
import type { Warning } from '../../base/warning.ts';
import { columnKey } from '../../reading/reader/findings.ts';
import type { SampledColumn } from '../../reading/reader/infer/infer-formats.ts';
import type { ColumnFormat } from '../../reading/reader/values/format.ts';

/**
 * A workbook shows 45% where its other exports have 0.45, and a model that learned one misjudges the other. `mean` is
 * the column's in training.
 */
export function percentWarnings(
  { name, tally, options }: SampledColumn,
  trained: ColumnFormat,
  mean: number,
): Warning[] {
  if (!trained.number || options.units) return [];
  const cells = [...tally.keys()].filter((cell) => /\d/.test(cell));
  const warning = (seen: string, units: string): Warning[] => {
    const key = columnKey(name, 'units');
    const message = `Column ${quote(name)} ${seen}. To convert them, set ${key} to ${units} in a recipe.`;
    return [{ code: 'mixed-units', columns: [name], message }];
  };
  if (trained.number.units.some(([unit, factor]) => unit === '%' && factor === 1)) {
    const fractions = cells.length > 0 && cells.every((cell) => /^-?(0?[.,]\d+|[01]([.,]0+)?)$/.test(cell.trim()));
    const example = cells.find((cell) => /[.,]\d*[1-9]/.test(cell));
    if (!fractions || !example || Math.abs(mean) <= 2) return [];
    const seen = `held percentages in training, but here has fractions: ${quote(example)} was read as ${example.trim()}%`;
    return warning(seen, '{ "": 100 }');
  }
  const example = cells.find((cell) => cell.includes('%'));
  if (!example || Math.abs(mean) > 1 || trained.number.units.some(([unit]) => unit !== '')) return [];
  const seen = `seems to have held fractions in training, but here has percentages such as ${quote(example)}, which were not divided by 100`;
  return warning(seen, '{ "%": 0.01 }');
}
