import type { Random } from '../../../base/random.ts';
import { median, moments, presentValues, quantile } from '../../../base/statistics.ts';
import {
  type Column,
  findColumn,
  isStringColumn,
  type NumericColumn,
  type Table,
  takeRows,
} from '../../../base/table/table.ts';
import type { Deadline } from '../../deadline.ts';
import { countLevels } from '../../features/encoders/category.ts';
import { asLevels } from '../../features/source.ts';
import { numbersIn, placesIn } from '../readers/reader.ts';
import { applyRelation, type Relation, type RelationCheck } from '../readers/relation.ts';
import { type Survey, usualOf } from './range.ts';
import { chooseTerms, fitTrimmed, type Groups, productsOf, usualSize } from './regression.ts';
import { fitTail } from './tail.ts';

export const MOST_RELATED = 100;
const MOST = { terms: 5, groupings: 6, levels: 100, fitted: 4000, measured: 30_000 };
const FEWEST = { rows: 25, inGroup: 12, values: 8 };
/** A relation is kept if its errors are at most this part of the column's own spread. */
const TIGHT = 0.8;
/** A grouping must leave at most this part of the squared error that is left without it. */
const WORTH_GROUPING = 0.7;

interface Grouping extends Groups {
  group?: Relation['group'];
}

/** The numbers as they are, or with amounts as logarithms. */
interface Form {
  inputs: { column: string; logged: boolean; values: Float64Array; centre: number; deviation: number }[];
  groupings: (Grouping & { products: Float64Array[] })[];
}

function groupingOf(column: Column): Grouping[] {
  if (!isStringColumn(column) && column.type !== 'boolean') return [];
  const { codes, levels: all } = asLevels(column);
  const counts = countLevels(codes, all.length);
  const levels = all.filter((_, code) => counts[code]! >= FEWEST.inGroup);
  const placeOf = placesIn(levels, column);
  const places = codes.map((_, row) => Math.max(-1, placeOf(row)));
  const covers = places.filter((place) => place >= 0).length >= 0.8 * codes.length;
  return covers && levels.length > 1 && levels.length <= MOST.levels
    ? [{ codes: places, size: levels.length, group: { column: column.name, levels } }]
    : [];
}

function formOf(columns: NumericColumn[], surveys: Map<string, Survey>, groupings: Grouping[], logs: boolean): Form {
  const inputs = columns.map(({ name, values: own }) => {
    const { kept } = surveys.get(name)!;
    const logged = logs && quantile(kept, 0.15) > 0;
    const isUsable = (value: number) => value >= kept[0]! && value <= kept.at(-1)! && (!logged || value > 0);
    const values = own.map((value) => (!isUsable(value) ? NaN : logged ? Math.log(value) : value));
    const { mean, std } = moments(values);
    return { column: name, logged, values: values.map((value) => value - mean), centre: mean, deviation: std };
  });
  const values = inputs.map((input) => input.values);
  return { inputs, groupings: groupings.map((grouping) => ({ ...grouping, products: productsOf(values, grouping) })) };
}

/** The form's best relation for one column, and its usual error in the column's own units. Undefined if it is loose. */
function relationIn({ inputs, groupings }: Form, target: number, { step, sorted }: Survey) {
  const { column, logged, values, centre } = inputs[target]!;
  const rows = presentValues(values).length;
  const middle = median(values);
  const own = usualSize(values.map((value) => value - middle));
  const isMostlyConstant = values.filter((value) => value === middle).length > rows / 2;
  if (rows < FEWEST.rows || isMostlyConstant) return undefined;
  // A term must explain more than the best of so many columns would by chance.
  const least = Math.max(0.05, (8 + 2 * Math.log(inputs.length)) / rows);
  const choices = groupings.map((grouping) => {
    const { terms, left } = chooseTerms(grouping.products, target, Math.min(MOST.terms, Math.floor(rows / 12)), least);
    return {
      grouping,
      terms,
      cost:
        (left + 1e-9 * rows * own ** 2) /
        (grouping.group ? WORTH_GROUPING * Math.max(0.1, 1 - (2 * grouping.size) / rows) : 1),
    };
  });
  const { grouping, terms: chosen } = choices.reduce((best, choice) => (choice.cost < best.cost ? choice : best));
  chosen.sort((a, b) => a - b);
  if (chosen.length === 0 && !grouping.group) return undefined;
  const fitOn = (terms: number[]) =>
    fitTrimmed(
      values,
      terms.map((j) => inputs[j]!.values),
      grouping,
    );
  const first = fitOn(chosen);
  // A term that was chosen to chase faulty rows has no weight once they are left out.
  const terms = chosen.filter(
    (j, i) => Math.abs(first.weights[i]!) * inputs[j]!.deviation > Math.max(0.1 * first.spread, 1e-4 * own),
  );
  const { weights, offsets, errors, spread } = terms.length < chosen.length ? fitOn(terms) : first;
  if (!(spread < TIGHT * own) || presentValues(errors).length < FEWEST.rows) return undefined;

  const floor = logged ? 2e-4 : Math.max(step / 5, 1e-4 * own);
  const parts = [...offsets].map((offset, place) => {
    const inGroup = presentValues(errors.filter((_, row) => grouping.codes[row] === place));
    const fewest = spread * (inGroup.length < 50 ? 1 : 0.3);
    return { offset: offset + centre, spread: Math.max(usualSize(inGroup), fewest, floor) };
  });
  const relation: Relation = {
    column,
    logged,
    step,
    skipsZero: quantile(sorted, 0.01) <= 0,
    terms: terms.map((j, i) => {
      const { values: _, ...term } = inputs[j]!;
      return { ...term, weight: weights[i]! };
    }),
    group: grouping.group,
    parts,
  };
  return { relation, error: spread * (logged ? Math.exp(centre) : 1) };
}

/** With no terms, a relation's reason can give the range that the group's rows really have. */
function withRanges(relation: Relation, table: Table): Relation {
  const { terms, group, parts } = relation;
  if (terms.length > 0 || !group) return relation;
  const placeOf = placesIn(group.levels, findColumn(table.columns, group.column));
  const byGroup = parts.map((): number[] => []);
  numbersIn(findColumn(table.columns, relation.column)).forEach((value, row) => {
    if (!Number.isNaN(value)) byGroup[placeOf(row)]?.push(value);
  });
  const usualIn = (values: number[]) => {
    const sorted = Float64Array.from(values).sort();
    const outer = Math.ceil(0.01 * sorted.length);
    return sorted.length > 2 ? usualOf(sorted, sorted.subarray(outer, -outer)) : undefined;
  };
  return { ...relation, parts: parts.map((part, place) => ({ ...part, usual: usualIn(byGroup[place]!) })) };
}

/** For each number that others foretell, a check that they do. */
export function relationChecks(
  table: Table,
  surveys: Map<string, Survey>,
  random: Random,
  deadline?: Deadline,
): RelationCheck[] {
  const isFilled = ({ name, type }: Column) =>
    type === 'number' && (surveys.get(name)?.sorted.length ?? 0) >= table.rows / 2;
  const names = table.columns
    .filter(isFilled)
    .slice(0, MOST_RELATED)
    .map(({ name }) => name);
  const draw = (rows: number) =>
    takeRows(table, random.sample(table.rows, Math.floor(rows * Math.min(1, 40 / table.columns.length)) + 500));
  const [fitted, measured] = [draw(MOST.fitted), draw(MOST.measured)];
  const numbers = names.map((name) => findColumn(fitted.columns, name) as NumericColumn);
  const groupings = [
    { codes: new Int32Array(fitted.rows), size: 1 },
    ...fitted.columns.flatMap(groupingOf).slice(0, MOST.groupings),
  ];
  const forms = [false, true].map((logs) => formOf(numbers, surveys, groupings, logs));
  return numbers.flatMap(({ name, values }, target): RelationCheck[] => {
    if (new Set(values).size < FEWEST.values || deadline?.hasPassed()) return [];
    const [plain, logged] = forms.map((form) => relationIn(form, target, surveys.get(name)!));
    const best = plain && !(logged && logged.error < plain.error) ? plain : logged;
    if (!best) return [];
    const { error } = applyRelation(best.relation, measured);
    const errors = new Float64Array(measured.rows)
      .map((_, row) => error(row))
      .filter(Number.isFinite)
      .sort();
    if (errors.length < FEWEST.rows) return [];
    const { tail } = fitTail(errors, 0.25 + 25 / errors.length);
    return [{ ...withRanges(best.relation, table), kind: 'relation', tail, band: quantile(errors, 0.95) }];
  });
}
