import { isKnownUnit, usualUnit } from '../values/units.ts';
import { recurrence } from './header.ts';
import { compare, isValue, type Row } from './rows.ts';
import { type Body, isLabels } from './table-start.ts';

const TYPE_NAME =
  /^<?(str(ing)?|text|char(acter)?|chr|(n?var)?char(\(\d+\))?|object|categor(y|ical)|factor|fct|nominal|ordinal|discrete|continuous|u?int(eger)?\d*|bigint|long|float\d*|double|dbl|real|decimal|num(ber|eric)?|bool(ean)?|lgl|date(time)?(64)?(\[ns\])?|timestamp)>?$/i;

const isUnit = (cell: string) =>
  /^([([].*[)\]]|units?:?)$/i.test(cell) || cell.split('/').some((part) => isKnownUnit(usualUnit(part)));

const written = (cell: string) => cell !== '' && cell !== '-';
const overValues = (row: Row, body: Body) =>
  row.cells.filter((cell, column) => isValue(body.kinds[column]) && written(cell));

/** The line that SQL clients and Markdown draw under the names. */
const isRule = ({ cells }: Row) =>
  cells.some((cell) => /---|===/.test(cell)) && cells.every((cell) => /^[-=+: ]*$/.test(cell));

function isTypeNames(row: Row, body: Body, below: readonly Row[]): boolean {
  const cells = row.cells.filter(written);
  if (cells.length < Math.min(2, body.used) || !cells.every((cell) => TYPE_NAME.test(cell))) return false;
  // A data dictionary has type names all the way down.
  const listed = below.filter((other) => other.cells.some((cell) => TYPE_NAME.test(cell))).length > below.length / 2;
  return overValues(row, body).length > 0 || (cells.length > 1 && !listed && recurrence(row, below, body) === 0);
}

function isUnits(row: Row, body: Body, below: readonly Row[]): boolean {
  const describes = (cell: string) => isUnit(cell) || TYPE_NAME.test(cell);
  const labels = overValues(row, body);
  const units = labels.filter(describes);
  if (units.length === 0 || units.length < labels.length / 3 || recurrence(row, below, body) > 0) return false;
  // "Ann,(absent)" is somebody's row.
  const named = row.cells.some((cell, column) => !isValue(body.kinds[column]) && written(cell) && !describes(cell));
  return !named || new Set(units).size > 1 || !/^[([]/.test(units[0]!);
}

/** A row of units that has only a dash for "none" here and there, in a file that marks no missing value so. */
const saysNoUnits = ({ cells }: Row, below: readonly Row[]) =>
  cells.includes('') && cells.includes('-') && !cells.some(written) && !below.some((row) => row.cells.includes('-'));

/** A row of type names, units or dashes, which describes the columns without naming them. */
export function isNotesRow(row: Row, body: Body, below: readonly Row[]): boolean {
  if (below.length === 0 || compare(row, body.kinds).values > 0) return false;
  return isRule(row) || saysNoUnits(row, below) || isTypeNames(row, body, below) || isUnits(row, body, below);
}

/** Words over every column of numbers or dates, unlike a data row that says "pending" or "<5" throughout. */
export function labelsColumns(row: Row, body: Body, below: readonly Row[]): boolean {
  if (below.length === 0 || !isLabels(row, body) || recurrence(row, below, body) > 0) return false;
  const labels = overValues(row, body);
  if (labels.length < 2 || labels.some((cell) => /^[<>≤≥~]/.test(cell))) return false;
  return row.cells[0] === '' || (new Set(labels).size > 1 && labels.length === body.kinds.filter(isValue).length);
}

/** Whether units, or words like them such as "min", are all that tells neighbouring columns apart. */
export function splitsGroup(first: Row, second: Row): boolean {
  if (isRule(second) || second.cells.filter(written).every((cell) => TYPE_NAME.test(cell))) return false;
  return second.cells.some((cell, column) => {
    const shared = column > 0 && (!first.cells[column] || first.cells[column] === first.cells[column - 1]);
    return shared && written(cell) && cell !== second.cells[column - 1];
  });
}

/** Whether `first` has gaps or repeats that `second` tells apart. */
export function completesGroups(first: Row, second: Row, body: Body, below: readonly Row[]): boolean {
  if (below.length === 0 || !isLabels(second, body)) return false;
  const repeats = (columns: number[]) => {
    const groups = columns.map((column) => first.cells[column] ?? '');
    return groups.includes('') || new Set(groups).size < groups.length;
  };
  const typed = body.kinds.flatMap((kind, column) => (isValue(kind) ? [column] : []));
  if (compare(second, body.kinds).labels < typed.length / 2) return false;
  if (repeats(typed)) return recurrence(second, below, body) === 0;
  // Surveys name each choice of a question under it, and repeat that name where it was ticked.
  return second.cells[0] === '' && second.cells.some((cell, column) => cell !== '' && !first.cells[column]);
}

/** The names in the row in which pandas names its index, under a header of several rows. None if `row` is not that. */
export function indexNames(row: Row, header: readonly Row[], body: Body, below: readonly Row[]): string[] {
  const width = row.filled;
  const names = row.cells.slice(0, width);
  const alike = ({ filled, cells }: Row) =>
    filled === width && cells.length > width && cells.slice(0, width).every((cell) => /^\p{L}/u.test(cell));
  if (below.length === 0 || !alike(row) || below.some(alike)) return [];
  // Over the last column of the index stand the names of the header's levels, if they have any.
  const corner = header.map(({ cells }) => cells[width - 1]);
  const levelNames = corner.every(Boolean) && new Set(corner).size === header.length;
  const blank = header.every(({ cells }) => !cells.slice(0, width - 1).some(Boolean));
  return blank && (corner[0] === '' || levelNames || body.kinds[width - 1] !== 'text') ? names : [];
}
