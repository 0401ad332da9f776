import {
  type Column,
  type ColumnSchema,
  cellsOf,
  cellText,
  holdsStrings,
  isStringColumn,
} from '../../base/table/table.ts';
import { quote, quoteList } from '../../base/text.ts';
import { parseBoolean } from '../reader/values/boolean.ts';
import { parseDate } from '../reader/values/date.ts';
import type { Requirement } from './options.ts';

/** A requirement on one column, in that column's own terms. */
export interface Rule {
  column: string;
  values?: (string | number)[];
  min?: number;
  max?: number;
  /** As the recipe put it. */
  given: Requirement;
}

function asNumber(value: string | number | boolean, { type }: ColumnSchema): number | undefined {
  if (type === 'date') return parseDate(String(value), { time: true, months: true });
  if (type === 'boolean') return parseBoolean(String(value));
  return String(value).trim() !== '' && Number.isFinite(Number(value)) ? Number(value) : undefined;
}

/** A rule, or what is wrong with the requirement. */
export function ruleFor(given: Requirement, column: ColumnSchema): Rule | string {
  const { values, min, max } = given;
  const kind = `column ${quote(column.name)} is of type ${column.type}`;
  if (holdsStrings(column.type)) {
    if ((min ?? max) !== undefined)
      return `${kind}, so it has no range. Use values, or set its type under read.columns.`;
    return { column: column.name, values: values?.map((value) => String(value).toLowerCase()), given };
  }
  const unfit = [...(values ?? []), min, max].find(
    (value) => value !== undefined && asNumber(value, column) === undefined,
  );
  if (unfit !== undefined)
    return `${kind}, and ${quote(String(unfit))} is not. Correct the value, or set the type under read.columns.`;
  const convert = (value: string | number | boolean | undefined) =>
    value === undefined ? undefined : asNumber(value, column);
  return {
    column: column.name,
    values: values?.map((value) => convert(value)!),
    min: convert(min),
    max: convert(max),
    given,
  };
}

/** Gives the reason for rejecting a row, or undefined when the row meets the rule. The cell alone decides. */
function ruleChecker({ values, min, max, given }: Rule, column: Column): (row: number) => string | undefined {
  const allowed = values && new Set(values);
  const fault = (row: number, what: string) => `${quote(column.name)} is ${quote(cellText(column, row))}, ${what}`;
  const notAllowed = (row: number) => fault(row, `not one of ${quoteList(given.values!.map(String))}`);
  if (isStringColumn(column)) {
    const refused = column.levels.map((level) => !allowed!.has(level.toLowerCase()));
    return (row) => (refused[column.codes[row]!] ? notAllowed(row) : undefined);
  }
  return (row) => {
    const value = column.values[row]!;
    if (Number.isNaN(value)) return undefined;
    if (allowed && !allowed.has(value)) return notAllowed(row);
    if (min !== undefined && value < min) return fault(row, `below ${given.min}`);
    return max !== undefined && value > max ? fault(row, `above ${given.max}`) : undefined;
  };
}

/** Calls `reject` for each row that breaks the rule, unless it is `gone`. */
export function checkRule(
  rule: Rule,
  column: Column,
  gone: Uint8Array,
  reject: (row: number, reason: string) => void,
): void {
  const reasonFor = ruleChecker(rule, column);
  const cells = cellsOf(column);
  // Flags come in long runs, of which only the first needs a look.
  let passed = Number.NaN;
  for (let row = 0; row < cells.length; row++) {
    if (cells[row] === passed || gone[row]) continue;
    const reason = reasonFor(row);
    if (reason === undefined) passed = cells[row]!;
    else reject(row, reason);
  }
}
