import { kindOf, numberIn, type Row } from './rows.ts';
import type { Body } from './table-start.ts';

export const isYear = (text: string) => /^(19|20)\d\d$/.test(text);

const stepsOf = (series: number[]) => series.slice(1).map((value, index) => value - series[index]!);
const isEven = (series: number[]) => stepsOf(series).every((step, _, [first]) => Math.abs(step / first! - 1) < 1e-6);

/** Wavelengths, doses or week numbers: a series that the rows below do not continue. */
function isAxis(names: number[], below: number[][]): boolean {
  const steps = stepsOf(names);
  if (names.length < 3 || below.length < 3 || below.filter(isEven).length >= below.length / 2) return false;
  if (!steps.every((step) => step > 0) && !steps.every((step) => step < 0)) return false;
  const [even, long] = [isEven(names), names.length >= 8];
  if (even === long) return long;
  const fromOne = even && names[0] === 1 && steps[0] === 1;
  return names.every((name, index) => {
    const values = below.map((row) => row[index]!).filter(Number.isFinite);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return high > low && ((fromOne && low > 10) || Math.max(low - name, name - high) > high - low);
  });
}

/** How a row's numbers would name its columns. `unsure` rows could as well be data, and `data` ones more likely are. */
export interface NumberNames {
  as: 'years' | 'positions' | 'a series';
  verdict: 'names' | 'unsure' | 'data';
}

/** What the rows below say of a first row of whole numbers. */
function likeness(names: number[], below: number[][]) {
  const columns = names.map((name, index) => ({
    name,
    values: below.map((row) => row[index]!).filter(Number.isFinite),
  }));
  const counts = ({ name, values }: (typeof columns)[number]) =>
    values.length > 2 && isEven([name, ...values.slice(0, 20)]);
  const others = columns.filter((column) => !counts(column));
  const within = (margin: number) =>
    others.every(({ name, values }) => {
      const [low, high] = [Math.min(...values), Math.max(...values)];
      return values.length > 2 && Math.max(low - name, name - high) <= (high - low) * margin;
    });
  return {
    countsOn: others.length < columns.length,
    whole: others.every(({ values }) => values.some(Number.isInteger)),
    inRange: within(0.25),
    nearRange: within(1),
    close: others.every(({ name, values }) => values.every((value) => Math.abs(value - name) < name / 2)),
  };
}

function judgeYears(years: number[], below: number[][]): NumberNames['verdict'] {
  const { countsOn, whole, inRange, close } = likeness(years, below);
  const steps = stepsOf(years);
  const ordered = steps.every((step) => step > 0) || steps.every((step) => step < 0);
  const regular = steps.length > 0 && ordered && steps.every((step) => Math.abs(step) <= 2 || step % 5 === 0);
  if (!whole || !inRange) return countsOn || (!ordered && whole) ? 'unsure' : 'names';
  if (countsOn || !ordered) return 'data';
  return !regular || (close && years.length < 3) ? 'unsure' : 'names';
}

function judgePositions(positions: number[], below: number[][]): NumberNames['verdict'] {
  const { countsOn, whole, inRange, nearRange } = likeness(positions, below);
  // A frame without names may well start with an id from 1, but the rest of its header is then unlike its numbers.
  if (!countsOn || !whole || !nearRange || positions.length > 5) return 'names';
  return inRange ? 'data' : 'unsure';
}

/** Undefined when a row's numbers are plain data. Positions are the 0, 1, 2 of a frame without names. */
export function numberNames(row: Row, body: Body, below: readonly Row[]): NumberNames | undefined {
  const columns = [...body.kinds.keys()].filter(
    (column) => body.kinds[column] === 'number' && kindOf(row.cells[column]) === 'number',
  );
  const names = columns.map((column) => row.cells[column]!);
  if (names.length === 0 || new Set(names).size < names.length) return undefined;
  const like = (test: (text: string) => boolean) =>
    body.rows.filter(({ cells }) => columns.every((column) => test(cells[column] ?? ''))).length;
  const numbers = ({ cells }: Row) => columns.map((column) => numberIn(cells[column] ?? '') ?? Number.NaN);
  const [own, others] = [numbers(row), below.slice(0, 100).map(numbers)];
  if (names.every(isYear)) {
    const unlike = like(isYear) < body.rows.length / 2 && (names.length > 1 || like(isYear) === 0);
    return unlike ? { as: 'years', verdict: judgeYears(own, others) } : undefined;
  }
  const numbered = row.cells.filter((cell) => kindOf(cell) === 'number');
  const counts = numbered.length > 2 && numbered.every((name, index) => name === String(index));
  if (counts && like((text) => Number.isInteger(numberIn(text)) && numberIn(text)! <= numbered.length) === 0) {
    return { as: 'positions', verdict: judgePositions(own, others) };
  }
  return isAxis(own, others) ? { as: 'a series', verdict: 'unsure' } : undefined;
}
