import { extent, presentValues } from '../../../base/statistics.ts';
import type { NumericColumn } from '../../../base/table/table.ts';
import { standardName } from '../../../reading/reader/shape/standard-name.ts';
import type { ForecastSpec } from '../recipe.ts';
import type { Step } from '../time/step.ts';
import { indexer, timeAt } from '../time/step.ts';
import { distinctValues } from './keys.ts';
import type { SeriesRows } from './rows.ts';

/** How rows become one value for each step. */
export interface Treatment {
  repeats: 'sum' | 'mean';
  gaps: 'zero' | 'fill';
  /** The steps with a row, those of them with several, and those between a series' ends with none. */
  counts: { filled: number; repeated: number; empty: number };
}

/** Quantities that describe a state, and do not add up. */
const LEVEL =
  /(^|_)(price|temp\w*|rate|ratio|percent\w*|pct|share|score|rating|avg|average|mean|level|index|speed|pressure|humidity|weight|balance|latency|close|open|high|low)(_|$)/;
/** Sums of money or goods, which refunds and losses take below 0. */
const FLOW = /(^|_)(amount|amt|sales|sold|revenue|turnover|profit|income|spend|qty|quantity|units|total)(_|$)/;
/** The whole of a row's price or weight, unlike that of one item. */
const WHOLE = /(^|_)(total|line|extended)_(price|weight)(_|$)|(^|_)(price|weight)_total(_|$)/;
/** Up to this share of steps, several rows are duplicates rather than parts. */
const FEW = 0.05;

/** Refunds are a minority, and lie scattered among the sales. A reading goes below 0 in spells, or about half the time. */
function swingsBelowZero(values: Float64Array, all: readonly SeriesRows[]): boolean {
  let [negative, running] = [0, 0];
  for (const { rows } of all)
    for (const [at, row] of rows.entries()) {
      if (!(values[row]! < 0)) continue;
      negative++;
      if (values[rows[at - 1]!]! < 0) running++;
    }
  return negative > values.length / 3 || (negative > values.length / 10 && running > negative / 2);
}

export const namesLevel = (name: string) => LEVEL.test(standardName(name).replace(WHOLE, '_'));

function addsUp({ name, unit, values }: NumericColumn, all: readonly SeriesRows[]): boolean {
  if (namesLevel(name) || /%|°/.test(unit ?? '')) return false;
  return FLOW.test(standardName(name)) || !swingsBelowZero(values, all);
}

/** Counts that are often 1 and never 0 come from a file that has no row for a step in which nothing was sold. */
function omitsZeros({ values }: NumericColumn): boolean {
  const present = presentValues(values);
  const ones = present.filter((value) => value === 1).length;
  return present.every((value) => Number.isInteger(value) && value > 0) && ones > present.length / 50;
}

/** `indexes` are the rows' steps. */
export function treatmentOf(
  spec: ForecastSpec,
  target: NumericColumn,
  all: readonly SeriesRows[],
  indexes: Float64Array,
  step: Step,
): Treatment {
  const counts = { filled: 0, repeated: 0, empty: 0 };
  for (const { rows } of all) {
    let [last, run] = [Number.NaN, 0];
    for (const row of rows) {
      if (Number.isNaN(target.values[row])) continue;
      run = indexes[row] === last ? run + 1 : 1;
      if (run === 1) counts.filled++;
      if (run === 2) counts.repeated++;
      if (indexes[row]! > last) counts.empty += indexes[row]! - last - 1;
      last = indexes[row]!;
    }
  }
  const events = step.gathers || counts.repeated > FEW * counts.filled;
  const adds = addsUp(target, all);
  const sparse = omitsZeros(target) && adds;
  const repeats = spec.repeats ?? ((events || sparse) && adds ? 'sum' : 'mean');
  const gaps = spec.gaps ?? ((events && repeats === 'sum') || (sparse && counts.empty > 0) ? 'zero' : 'fill');
  return { repeats, gaps, counts };
}

/**
 * The first and last steps that the rows cover whole. Where a step gathers rows, the file may start or end part of the
 * way through one, whose sum would pass for a slump.
 */
export function wholeSteps(
  step: Step,
  times: Float64Array,
  repeats: Treatment['repeats'],
): { first: number; last: number } {
  const indexOf = indexer(step);
  const { min, max } = extent(times);
  const [first, last] = [indexOf(min), indexOf(max)];
  if (!step.gathers || repeats === 'mean') return { first, last };
  const placeOf = (time: number) => {
    const from = timeAt(step, indexOf(time));
    return (time - from) / (step.unit === 'month' ? timeAt(step, indexOf(time) + 1) - from : step.size);
  };
  const sample = times.filter((_, row) => row % Math.ceil(times.length / 20_000) === 0);
  // A weekend's rows count with Friday, but no other day lacks them.
  const places = sample.map(placeOf).filter((place) => place < 1);
  const perStep = distinctValues(times).length / (last - first + 1);
  // Where rows come at any time and are few, the last of a whole step is early by chance.
  const byChance = distinctValues(places).length < places.length / 4 ? 0 : 4 / perStep;
  const lacks = (missed: Float64Array) => missed.length / places.length > Math.max(0.1, byChance);
  const [from, to] = [placeOf(min), placeOf(max)];
  return {
    first: first + +lacks(places.filter((place) => place < from)),
    last: last - +lacks(places.filter((place) => place > to)),
  };
}
