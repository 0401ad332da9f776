import type { Random } from '../../../base/random.ts';
import { median, moments, presentValues, ranks, total } from '../../../base/statistics.ts';
import { type Column, isStringColumn, type Table, takeRows } from '../../../base/table/table.ts';
import { levelsByFrequency } from '../../features/encoders/category.ts';
import { type Crowd, measure, remoteness } from '../crowd.ts';
import { type Axis, dimensionsOf, pointMaker } from '../points.ts';
import { growForest } from './isolation.ts';
import type { Survey } from './range.ts';
import { fitTail } from './tail.ts';

export interface CrowdSize {
  /** Rows that the model keeps, and how many of them are a row's neighbours. */
  stored: number;
  neighbours: number;
  trees: number;
  /** Rows on which the score's scale is set. */
  measured: number;
}

const LEVELS = 20;
/** A wide table keeps fewer rows: no more coordinates than this for each row that a narrow one keeps. */
const FULL_WIDTH = 100;
const FEWEST_STORED = 128;
/** The oddest part of the sample is not kept, lest odd rows vouch for each other. */
const DROPPED = 0.1;
/** Isolation's weight beside distance's 1, both in units of their own spread. */
const ISOLATION = 0.5;
/** One category that differs moves a row by about 1, which alone is no reason to flag it. */
const LEAST_SCALE = 0.2;
/** Copies of one of the oddest few rows stand out, up to a share of the table, if few rows `elsewhere` are copies. */
const RECURRING = { among: 30, copies: 4, share: 0.05, elsewhere: 0.02 };

function axesOf(column: Column, survey: Survey | undefined, rows: number): Axis[] {
  const gaps = isStringColumn(column) ? column.codes.includes(-1) : (survey?.sorted.length ?? 0) < rows;
  const missing: Axis = { kind: 'missing', column: column.name };
  if (isStringColumn(column))
    return [
      { kind: 'levels', column: column.name, levels: levelsByFrequency(column).slice(0, LEVELS) },
      ...(gaps ? [missing] : []),
    ];
  // A date gives no position, or every new row would be far from all that are stored.
  if (!survey || column.type === 'date') return [missing];
  const centre = survey.kept[survey.kept.length >> 1]!;
  // Where nearly all values are the same, the deviation alone would put any other value far away.
  const typical = median(survey.kept.map((value) => Math.abs(value - centre)).filter((apart) => apart > 0));
  const scale = Math.max(moments(survey.kept).std, typical / 3) || survey.floor;
  return [{ kind: 'number', column: column.name, centre, scale }, ...(gaps ? [missing] : [])];
}

/** A small group of identical rows is thinned, so that it is not its own neighbourhood. */
function thinned(points: Float32Array, rows: number, neighbours: number): number[] {
  const dims = points.length / rows;
  const copies = new Map<string, number[]>();
  for (let row = 0; row < rows; row++) {
    const key = points.subarray(row * dims, (row + 1) * dims).join();
    copies.set(key, [...(copies.get(key) ?? []), row]);
  }
  const mostlyDistinct = copies.size > rows / 2;
  return [...copies.values()].flatMap((own) =>
    mostlyDistinct && own.length < 0.05 * rows ? own.slice(0, Math.ceil(neighbours / 5)) : own,
  );
}

/** Without the levels that its rows do not use. */
function compact(column: Column): Column {
  if (!isStringColumn(column)) return column;
  const used = [...new Set(column.codes)].filter((code) => code >= 0);
  return {
    ...column,
    levels: used.map((code) => column.levels[code]!),
    codes: column.codes.map((code) => used.indexOf(code)),
  };
}

function spreadOf(values: Float64Array): number {
  const centre = median(values);
  return total(presentValues(values).map((value) => Math.abs(value - centre))) / values.length;
}

/** Where most rows differ, copies count once, so that a batch of them cannot pass for a heavy tail. */
function scaleOf(sorted: Float64Array): Pick<Crowd, 'tail' | 'recurring'> {
  const distinct = sorted.filter((value, i) => value !== sorted[i - 1]);
  const { tail } = fitTail(distinct.length > 0.8 * sorted.length ? distinct : sorted, LEAST_SCALE);
  const copiesOf = (value: number) => sorted.lastIndexOf(value) - sorted.indexOf(value) + 1;
  const recurring = [...distinct.subarray(-Math.min(RECURRING.among, Math.ceil(distinct.length / 50)))].filter(
    (value) => copiesOf(value) >= RECURRING.copies && copiesOf(value) <= RECURRING.share * sorted.length,
  );
  const otherCopies = sorted.length - distinct.length - total(recurring.map((value) => copiesOf(value) - 1));
  return { tail, recurring: otherCopies <= RECURRING.elsewhere * sorted.length ? recurring : [] };
}

export function fitCrowd(table: Table, surveys: Map<string, Survey>, size: CrowdSize, random: Random): Crowd {
  const axes = table.columns.flatMap((column) => axesOf(column, surveys.get(column.name), table.rows));
  const narrowing = Math.min(1, FULL_WIDTH / dimensionsOf(axes));
  const draw = (from: Table, most: number) =>
    takeRows(from, random.sample(from.rows, Math.max(FEWEST_STORED, Math.floor(most * narrowing))));
  const measured = draw(table, size.measured);
  const forest = growForest(pointMaker(axes, measured)(0, measured.rows), measured.rows, size.trees, random);
  const keeping = (rows: Table) => ({
    axes,
    forest,
    rows,
    neighbours: Math.max(1, Math.min(size.neighbours, Math.floor(rows.rows / 4))),
  });

  const drawn = draw(measured, size.stored);
  const sample = takeRows(drawn, thinned(pointMaker(axes, drawn)(0, drawn.rows), drawn.rows, size.neighbours));
  const first = measure(keeping(sample), sample);
  const byIsolation = ranks(first.isolations);
  const oddness = ranks(first.distances).map((rank, row) => rank + byIsolation[row]!);
  const order = [...oddness.keys()].sort((a, b) => oddness[a]! - oddness[b]!);
  const kept = takeRows(
    sample,
    order.slice(0, Math.ceil((1 - DROPPED) * order.length)).sort((a, b) => a - b),
  );
  const crowd = keeping({ rows: kept.rows, columns: kept.columns.map(compact) });

  const measures = measure(crowd, measured);
  const weight =
    (ISOLATION * (spreadOf(measures.distances) || LEAST_SCALE)) / Math.max(spreadOf(measures.isolations), 0.01);
  return { ...crowd, weight, ...scaleOf(remoteness(measures, weight).sort()) };
}
