import type { Column } from '../../../base/table/table.ts';
import { findColumn, isStringColumn } from '../../../base/table/table.ts';
import { count } from '../../../base/text.ts';
import { asLevels } from '../../../learning/features/source.ts';
import { holdsSentences, isFreeText } from '../../../learning/features/text-columns.ts';
import type { Analysis } from '../../../learning/training.ts';
import type { SupervisedSpec } from '../recipe.ts';
import type { TieResult } from '../result.ts';
import type { TargetColumn } from '../training/target.ts';
import { findCopies } from './copies.ts';
import { findTies } from './find-ties.ts';
import type { Tie } from './ties/tie.ts';
import type { Units } from './units.ts';
import { countUnits, joinGroups, rowsByUnit, timeBlocks, unitsByTime } from './units.ts';

/** What keeps test rows apart from training rows. */
export interface Division {
  by: 'stratified' | Tie['kind'];
  column?: string | undefined;
  /** Set when it was chosen by measurement. */
  found?: true;
  /** Every tie that was measured. Absent if the recipe left nothing to look for. */
  ties?: TieResult[] | undefined;
  /** Features that name the entities. They say nothing about new ones. */
  withheld: string[];
}

/** Decides how to keep rows apart, given the columns that a model could learn from. */
export function divide({ spec, table, seed }: Analysis<SupervisedSpec>, target: TargetColumn, offered: Column[]) {
  const { split = {} } = spec;
  const copies = findCopies(offered, target);
  const originals = target.rows.filter((row) => copies[row] === row);
  const repeated = target.rows.length - originals.length;
  const copied = `${count(repeated, 'row is a copy', 'rows are copies')} of an earlier row. Copies were never split between training and testing.`;
  const apart = (division: Division, groups?: Int32Array) => {
    const features = offered.filter(({ name }) => !division.withheld.includes(name));
    const kept =
      division.by === 'time'
        ? unitsByTime(findColumn(table.columns, division.column!), target)
        : { units: groups ? joinGroups(copies, groups, target.rows) : copies, notes: repeated > 0 ? [copied] : [] };
    return { division, features, copies, originals, ...kept };
  };

  if (split.time !== undefined) return apart({ by: 'time', column: split.time, withheld: [] });
  if (split.group !== undefined)
    return apart(
      { by: 'group', column: split.group, withheld: [] },
      asLevels(findColumn(table.columns, split.group)).codes,
    );
  if (split.random) return apart({ by: 'stratified', withheld: [] });

  const texts = offered.filter((column) => isFreeText(column, spec)).map(({ name }) => name);
  // A title may name an entity, but a sentence that repeats is only a common thing to say.
  const columns = table.columns.filter(
    (column) => column.name !== spec.target && column.name !== spec.weight && !holdsSentences(column),
  );
  const scene = { features: offered, columns, texts, target, rows: originals, seed };
  const { measured, chosen } = findTies(scene);
  const ties = measured.map(({ tie, gap, flatters }) => ({
    kind: tie.kind,
    column: tie.column,
    error_ratio: gap.ratio,
    flatters,
  }));
  const asked = split.random !== false && (split.test_share ?? split.folds ?? split.repeats) !== undefined;
  if (!chosen || asked) return apart({ by: 'stratified', ties, withheld: [] });

  const { kind, column, units } = chosen;
  const naming =
    kind === 'group' ? offered.filter((each) => each.name === column || namesSame(each, chosen, originals)) : [];
  const unlisted = naming
    .map(({ name }) => name)
    .filter((name) => !spec.columns?.includes(name) && !texts.includes(name));
  const withheld = unlisted.length < offered.length ? unlisted : [];
  // The ties' units leave out copies, which follow their originals.
  const groups = units.map((unit, row) => (copies[row] === row ? unit : -1));
  return apart({ by: kind, column, found: true, ties, withheld }, groups);
}

/** Whether a column of text has one value for each entity, as a name has beside a code. */
function namesSame(column: Column, { units }: Tie, rows: Uint32Array): boolean {
  if (!isStringColumn(column)) return false;
  const pairs = new Set(Array.from(rows, (row) => units[row]! * (column.levels.length + 1) + column.codes[row]!));
  return (
    pairs.size === countUnits(rows, units) && pairs.size === new Set(Array.from(rows, (row) => column.codes[row])).size
  );
}

/** The positions among `rows` of those that are not independent: copies, an entity, or a stretch of time. */
export function dependentRows(
  { division, units }: { division: Division; units: Units },
  rows: Uint32Array,
): number[][] {
  const whole = division.by === 'time' ? timeBlocks(rows, units) : units;
  return rowsByUnit(
    rows.map((_, at) => at),
    Int32Array.from(rows, (row) => whole[row]!),
  );
}
