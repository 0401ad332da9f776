import type { ColumnProfile } from '../base/profile/column-profile.ts';
import { type Column, cellText, DAY, isStringColumn, type NumericColumn, type Table } from '../base/table/table.ts';
import { count, quote } from '../base/text.ts';
import { holdsFreeText, type ModelFile, type SourceColumn } from './model-file.ts';

/** Values that occur once in training foretell new ones. Past both of these, a new value is nothing to remark on. */
const USUAL_SINGLES = { values: 2, share: 0.01 };
const NAMED_PER_ROW = 3;

/** Calls `found` for each row whose value is unlike those of training. */
type Check = (column: Column, found: (row: number, fault: string) => void) => void;

/** Far is further beyond the training range than that range is wide. For dates it is also over a year. */
function farCheck(name: string, { type, min, max }: ColumnProfile): Check | undefined {
  if (min === undefined || max === undefined || type === 'boolean') return undefined;
  const margin = Math.max(max - min, type === 'date' ? 366 * DAY : 0);
  return (column, found) => {
    if (isStringColumn(column)) return;
    const ends: NumericColumn = { ...column, values: Float64Array.of(min, max) };
    const show = (from: NumericColumn, row: number) =>
      type === 'date' ? cellText(from, row) : String(+from.values[row]!.toPrecision(10));
    const seen = `far outside the ${show(ends, 0)} to ${show(ends, 1)} seen in training`;
    const { values } = column;
    for (let row = 0; row < values.length; row++) {
      if (values[row]! < min - margin || values[row]! > max + margin)
        found(row, `${quote(name)} is ${show(column, row)}, ${seen}`);
    }
  };
}

function unseenCheck(name: string, profile: ColumnProfile, rows: number, source?: SourceColumn): Check | undefined {
  const { top = [], distinct, missing } = profile;
  const levels = source?.levels ?? top.map(({ value }) => value);
  // Without a count of singles, the list may be partial, and any value outside the commonest may be a single.
  if (source?.singles === undefined && (levels.length < distinct || levels.some(({ length }) => length >= 200)))
    return undefined;
  const singles = source?.singles ?? distinct - top.filter((level) => level.count > 1).length;
  if (singles > Math.max(USUAL_SINGLES.values, USUAL_SINGLES.share * (rows - missing))) return undefined;
  const known = new Set(levels);
  return (column, found) => {
    if (!isStringColumn(column)) return;
    const faults = column.levels.map((level) =>
      known.has(level) ? undefined : `${quote(name)} is ${quote(level)}, which was not seen in training`,
    );
    if (!faults.some(Boolean)) return;
    column.codes.forEach((code, row) => {
      if (faults[code]) found(row, faults[code]);
    });
  };
}

/** Gives, by row, the values of `inputs` that the model has seen nothing like. */
export function unfamiliarFinder(file: ModelFile, inputs: readonly string[]): (table: Table) => Map<number, string> {
  const { rows, columns } = file.statistics;
  const sources = new Map(file.sources.map((source) => [source.format.name, source]));
  for (const { name } of file.derive) sources.delete(name);
  const used = new Set(inputs);
  const checks = new Map<string, Check | undefined>();
  for (const profile of columns.filter((each) => used.has(each.name) && !holdsFreeText(each))) {
    const source = sources.get(profile.name);
    const name = source?.name ?? profile.name;
    checks.set(
      profile.name,
      profile.type === 'category' ? unseenCheck(name, profile, rows, source) : farCheck(name, profile),
    );
  }
  return (table) => {
    const byRow = new Map<number, { named: string[]; more: number }>();
    for (const column of table.columns) {
      checks.get(column.name)?.(column, (row, fault) => {
        const faults = byRow.get(row) ?? { named: [], more: 0 };
        if (faults.named.length < NAMED_PER_ROW) faults.named.push(fault);
        else faults.more++;
        byRow.set(row, faults);
      });
    }
    const rest = (more: number) => (more > 0 ? [`and so on in ${count(more, 'more column')}`] : []);
    return new Map([...byRow].map(([row, { named, more }]) => [row, [...named, ...rest(more)].join('; ')]));
  };
}
