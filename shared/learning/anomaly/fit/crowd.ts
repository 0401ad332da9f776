import type { Random } from '../../../base/random.ts';
import { median, moments, ranks, total } from '../../../base/statistics.ts';
import { type Column, isStringColumn, type Table, takeRows } from '../../../base/table/table.ts';
import { levelsByFrequency } from '../../features/encoders/category.ts';
import { range } from '../../learners/distances/blocks.ts';
import { type Crowd, type Gauges, MEASURES, measure, type Weights, weighted } from '../crowd.ts';
import { isolation } from '../isolation.ts';
import { eachNearest, membersOf } from '../neighbourhood.ts';
import { type Axis, dimensionsOf, pointMaker } from '../points.ts';
import { fitHistograms } from './histograms.ts';
import { growForest } from './isolation.ts';
import type { Survey } from './range.ts';
import { fitTail } from './tail.ts';

export interface CrowdSize {
  /** Rows that are drawn for the model to keep, and how many of the core are a row's neighbours. Both are even. */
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
/** Each measure's weight, in units of its own spread. */
const BLEND: Weights = { near: 1, isolation: 0.5, core: 2, sparseness: 1.25 };
/** A column's whole range, where a differing category counts about 1. */
const RANGE = 5;
/** One category that differs moves a row by about 1, which alone is no reason to flag it. */
const LEAST_SCALE = 0.2;
/** Copies of one of the oddest few rows stand out, up to a share of the table, if few rows `elsewhere` are copies. */
const RECURRING = { among: 30, copies: 4, share: 0.05, elsewhere: 0.02 };

type Unit = (survey: Survey, centre: number) => { scale: number; knee: number };

const inDeviations: Unit = ({ kept, floor }, centre) => {
  // Where nearly all values are the same, the deviation alone would put any other value far away.
  const typical = median(kept.map((value) => Math.abs(value - centre)).filter((apart) => apart > 0));
  return { scale: Math.max(moments(kept).std, typical / 3) || floor, knee: 3 };
};

const inRanges: Unit = ({ kept, floor }) => ({
  scale: kept.at(-1)! / RANGE - kept[0]! / RANGE || floor,
  knee: 4 * RANGE,
});

function axesOf(column: Column, survey: Survey | undefined, rows: number, unit: Unit): Axis[] {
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
  return [{ kind: 'number', column: column.name, centre, ...unit(survey, centre) }, ...(gaps ? [missing] : [])];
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
  return Math.max(0.01, total(values.map((value) => Math.abs(value - centre))) / values.length);
}

/** Where most rows differ, copies count once, so that a batch of them cannot pass for a heavy tail. */
function scaleOf(sorted: Float64Array): Omit<Crowd['remoteness'], 'weights'> {
  const distinct = sorted.filter((value, i) => value !== sorted[i - 1]);
  const { tail } = fitTail(distinct.length > 0.8 * sorted.length ? distinct : sorted, LEAST_SCALE);
  const copiesOf = (value: number) => sorted.lastIndexOf(value) - sorted.indexOf(value) + 1;
  const recurring = [...distinct.subarray(-Math.min(RECURRING.among, Math.ceil(distinct.length / 50)))].filter(
    (value) => copiesOf(value) >= RECURRING.copies && copiesOf(value) <= RECURRING.share * sorted.length,
  );
  const otherCopies = sorted.length - distinct.length - total(recurring.map((value) => copiesOf(value) - 1));
  return { tail, recurring: otherCopies <= RECURRING.elsewhere * sorted.length ? recurring : [] };
}

/** The sample's rows from the most ordinary to the oddest. So many neighbours are asked that a small group is odd too. */
function byOddness(sample: Table, ranged: Axis[], isolations: Float64Array): Uint32Array {
  const all = { axes: ranged, members: range(0, sample.rows), neighbours: Math.ceil(sample.rows / 8) };
  const points = membersOf(all, sample);
  const reaches = new Float64Array(sample.rows);
  eachNearest(all, points, points, (row, _, distances) => reaches.set(distances.subarray(-1), row));
  const byIsolation = ranks(isolations);
  const oddness = ranks(reaches).map((rank, row) => rank + byIsolation[row]!);
  return range(0, sample.rows).sort((a, b) => oddness[a]! - oddness[b]! || a - b);
}

export function fitCrowd(table: Table, surveys: Map<string, Survey>, size: CrowdSize, random: Random): Crowd {
  const axesBy = (unit: Unit) =>
    table.columns.flatMap((column) => axesOf(column, surveys.get(column.name), table.rows, unit));
  const [standard, ranged] = [axesBy(inDeviations), axesBy(inRanges)];
  const pointsOf = (axes: Axis[], rows: Table) => pointMaker(axes, rows)(0, rows.rows);
  const narrowing = Math.min(1, FULL_WIDTH / dimensionsOf(standard));
  const draw = (from: Table, most: number) =>
    takeRows(from, random.sample(from.rows, Math.max(FEWEST_STORED, Math.floor(most * narrowing))));
  const measured = draw(table, size.measured);
  const forest = growForest(pointsOf(standard, measured), measured.rows, size.trees, random);

  const drawn = draw(measured, size.stored);
  const sample = takeRows(drawn, thinned(pointsOf(standard, drawn), drawn.rows, size.neighbours));
  const order = byOddness(sample, ranged, isolation(forest, pointsOf(standard, sample), sample.rows));
  const kept = takeRows(sample, order.subarray(0, Math.ceil((1 - DROPPED) * sample.rows)));
  const around = (axes: Axis[], members: Uint32Array, most: number) => ({
    axes,
    members,
    neighbours: Math.max(1, Math.min(most, members.length >> 2)),
  });
  const gauges: Gauges = {
    rows: { rows: kept.rows, columns: kept.columns.map(compact) },
    near: around(standard, random.sample(kept.rows, size.stored / 2), size.neighbours / 2),
    forest,
    core: around(ranged, range(0, Math.ceil(sample.rows / 2)), size.neighbours),
    histograms: fitHistograms(pointsOf(ranged, measured), measured.rows, RANGE),
  };

  const measures = measure(gauges, measured);
  const blend = Object.fromEntries(MEASURES.map((name) => [name, BLEND[name] / spreadOf(measures[name])])) as Weights;
  const apart = { near: 1, isolation: blend.isolation / blend.near, core: 0, sparseness: 0 };
  return {
    ...gauges,
    blend: { weights: blend, tail: fitTail(weighted(measures, blend).sort(), 0.1).tail },
    remoteness: { weights: apart, ...scaleOf(weighted(measures, apart).sort()) },
  };
}
