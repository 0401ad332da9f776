import { findColumn, type Table } from '../../../base/table/table.ts';
import { surpriseAt, type Tail } from '../tail.ts';
import { amountText, cellWords, listText, rangeText, shareText, type Usual, widened } from '../words.ts';
import { numbersIn, placesIn, type Reader } from './reader.ts';

export interface Term {
  column: string;
  logged: boolean;
  weight: number;
  centre: number;
  deviation: number;
}

/** A number as a weighted sum of others, plus an offset for each level of a `group`. In logarithms, that is a product. */
export interface Relation {
  column: string;
  logged: boolean;
  /** The step between the column's values. An error of that much may be rounding. */
  step: number;
  /** In logarithms: whether values of 0 or less are common, and so not judged. */
  skipsZero: boolean;
  terms: Term[];
  group?: { column: string; levels: string[] };
  /** By level of `group`, or just one. `spread` is the usual size of an error. */
  parts: { offset: number; spread: number; usual?: Usual }[];
}

/** A number that does not go with the rest of its row. */
export interface RelationCheck extends Relation {
  kind: 'relation';
  /** Of the errors, in spreads. */
  tail: Tail;
  /** The error, in spreads, that 95% of rows stay within. */
  band: number;
}

/** Past this many deviations in a term, a straight line is trusted less and less. */
const TRUSTED = 2.5;

/** What the relation expects of a row, and the row's error in spreads: NaN where it does not apply. */
export function applyRelation({ column, logged, step, skipsZero, terms, group, parts }: Relation, { columns }: Table) {
  const values = numbersIn(findColumn(columns, column));
  const inputs = terms.map((term) => numbersIn(findColumn(columns, term.column)));
  const placeOf = group ? placesIn(group.levels, findColumn(columns, group.column)) : () => 0;
  const expect = (row: number) => {
    const part = parts[placeOf(row)];
    let [centre, reach] = [part?.offset ?? NaN, TRUSTED];
    for (let j = 0; j < terms.length; j++) {
      const term = terms[j]!;
      const apart = (term.logged ? Math.log(inputs[j]![row]!) : inputs[j]![row]!) - term.centre;
      centre += term.weight * apart;
      reach = Math.max(reach, Math.abs(apart) / term.deviation);
    }
    return { centre, spread: ((part?.spread ?? NaN) * reach) / TRUSTED, usual: part?.usual };
  };
  const error = (row: number) => {
    const { centre, spread } = expect(row);
    const value = values[row]!;
    if (!logged) return Math.max(0, Math.abs(value - centre) - step) / spread;
    if (skipsZero && value <= 0) return NaN;
    const size = Math.max(0, value);
    return Math.max(0, centre - Math.log(size + step), Math.log(Math.max(0, size - step)) - centre) / spread;
  };
  return { values, expect, error };
}

export function readRelation(check: RelationCheck, table: Table): Reader {
  const { values, expect, error } = applyRelation(check, table);
  const others = [...check.terms, ...(check.group ? [check.group] : [])].map(({ column }) => column);
  const column = findColumn(table.columns, check.column);
  return {
    columns: [check.column, ...others],
    surprise: (row) => surpriseAt(check.tail, error(row)),
    reason(row) {
      if (!(error(row) > check.band)) return undefined;
      const { centre, spread, usual } = expect(row);
      const [own, value] = [cellWords(column, row), values[row]!];
      const given = listText(others.map((name) => cellWords(findColumn(table.columns, name), row)));
      if (usual && (value < usual.low || value > usual.high))
        return `${own}, where ${shareText(usual.share)} of rows with ${given} have ${rangeText(column, usual.low, usual.high)}`;
      const at = (spreads: number, steps = 0) => {
        const expected = centre + spreads * spread;
        return Number(
          (Math.round((check.logged ? Math.exp(expected) : expected) / check.step + steps) * check.step).toPrecision(
            12,
          ),
        );
      };
      const [low, high] = [at(-check.band), at(check.band)];
      const suggest = `${own}, where ${given} ${others.length > 1 ? 'suggest' : 'suggests'}`;
      if (high - low < Math.abs(value - at(0)) / 100 && high - low < Math.abs(at(0)) / 100)
        return `${suggest} about ${amountText(column, at(0))}`;
      // Errors are measured beyond one step, so the range that 95% of rows keep to is that much wider.
      const [from, to] = widened(at(-check.band, -1), at(check.band, 1));
      return value < from || value > to ? `${suggest} ${rangeText(column, from, to)}` : undefined;
    },
  };
}
