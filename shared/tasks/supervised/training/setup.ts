import type { Effort } from '../../../base/effort.ts';
import { InputError } from '../../../base/errors.ts';
import { viewRows } from '../../../base/table/sparse.ts';
import { type Column, findColumn, type Table } from '../../../base/table/table.ts';
import { count, quoteList } from '../../../base/text.ts';
import type { PreparationSpec } from '../../../learning/features/spec.ts';
import type { Analysis } from '../../../learning/training.ts';
import type { Leak } from '../checks/target-leak.ts';
import { type MetricName, tuningMetric } from '../judging/measure.ts';
import type { SupervisedSpec } from '../recipe.ts';
import type { Division } from '../splitting/divide.ts';
import type { Split } from '../splitting/splits.ts';
import { planSplits, randomSplits, type SplitPlan } from '../splitting/splits.ts';
import type { Units } from '../splitting/units.ts';
import { type Candidate, listCandidates, workOf } from './candidates.ts';
import { recurringParts } from './date-parts.ts';
import { chooseClass } from './positive-class.ts';
import { screenColumns, without } from './screen.ts';
import type { Shapes } from './shapes.ts';
import { measureShapes } from './shapes.ts';
import { readTarget, type TargetColumn } from './target.ts';
import { weighRows } from './weights.ts';

export type Job = Analysis<SupervisedSpec>;

/** A search for the best model on one set of columns. */
export interface Search {
  columns: string[];
  splits: Split[];
  preparation: PreparationSpec;
  shapes: Shapes;
  candidates: Candidate[];
}

/** Leaks that were all left out or all kept, and the search that shows what the opposite would score. */
export interface LeakGroup {
  leaks: Leak[];
  leftOut: boolean;
  /** Absent if no usable column remains without them. */
  comparison?: number;
}

export interface Setup extends SplitPlan {
  target: TargetColumn;
  units: Units;
  metric: MetricName;
  /** 0 for a quantity that is never negative. */
  floor?: number | undefined;
  /** How rows are kept apart, by the recipe's word or by measurement. */
  division: Division;
  /** The search that shows what a random split would have scored, if another was chosen. */
  randomSearch?: number | undefined;
  /** The first gives the model. The others only measure leaks and the random split. */
  searches: Search[];
  /** The first search's candidate that was fitted on the rows outside the sample too, once there is one. */
  allRows?: number;
  leakGroups: LeakGroup[];
  /** In columns that the model was never offered. */
  unusedLeaks: Leak[];
  /** Whether a time limit calls for the splits of the least effort. */
  pressed: boolean;
  /** The share of the usual rows on which importance, words and intervals are worked out. */
  detail: number;
  notes: string[];
}

const LESS_DETAIL = 0.25;
/** The work that two cores get through in a second of a whole run. */
const WORK_PER_SECOND = 1.3e9;

/** Whether the time limit is too short to try and refit even the first settings of each learner. */
function isPressed(timeLimit: number, { candidates, shapes, splits }: Search): boolean {
  const sizes = splits.flatMap((split) => [split, ...split.inner].map(({ train }) => train.length));
  const workOn = (rows: number) =>
    candidates.reduce((sum, each) => sum + workOf(each, shapes, rows), shapes.preparing * rows);
  return sizes.reduce((sum, rows) => sum + workOn(rows), 0) > WORK_PER_SECOND * timeLimit;
}

export function subTable(table: Table, names: string[], rows: Uint32Array): Table {
  const wanted = new Set(names);
  return viewRows({ ...table, columns: table.columns.filter(({ name }) => wanted.has(name)) }, rows);
}

export function setUp(analysis: Analysis<SupervisedSpec>): Setup {
  const { spec, table, seed, effort = 'normal', timeLimit } = analysis;
  const read = readTarget(findColumn(table.columns, spec.target), spec);
  const weighed = weighRows(read.target, analysis);
  const target = { ...weighed.target, choice: chooseClass(weighed.target, spec) };
  const metric = tuningMetric(spec, target);
  const { division, features, units, copies, notes: unitNotes, all, leaks } = screenColumns(analysis, target);
  const { dropped, kept, unused } = leaks;
  const floor = target.labels.length === 0 && !target.values.some((value) => value < 0) ? 0 : undefined;
  const describe = (columns: Column[], forward = division.found && division.by === 'time') => {
    const preparation = { ...spec, date_parts: spec.date_parts ?? (forward ? recurringParts(columns) : undefined) };
    const shapes = measureShapes(seed, preparation, target, columns);
    return shapes && { columns: columns.map(({ name }) => name), preparation, shapes };
  };
  const searchOn = (described: Omit<Search, 'splits' | 'candidates'>, splits: Split[], times = 0) => ({
    ...described,
    splits,
    ...listCandidates(spec, described.shapes, splits, { effort, times, metric, floor }),
  });
  const described = describe(features);
  if (!described) {
    const names = quoteList(features.map(({ name }) => name));
    throw new InputError(
      `there is nothing to learn from: after preparation, ${names} would be the same in all ${count(target.rows.length, 'row')}. Add columns that vary.`,
    );
  }

  const planFor = (own: Effort) => planSplits(target, units, features.length, spec, seed, division, own);
  const usual = planFor(effort);
  const pressed =
    timeLimit !== undefined && effort !== 'quick' && isPressed(timeLimit, searchOn(described, usual.splits));
  const plan = pressed ? planFor('quick') : usual;
  const main = searchOn(described, plan.splits, spec.tuning?.effort ?? 1);

  const searches: Search[] = [main];
  const group = (found: Leak[], leftOut: boolean, columns: Column[]): LeakGroup[] => {
    if (found.length === 0) return [];
    const other = describe(columns);
    return [{ leaks: found, leftOut, ...(other && { comparison: searches.push(searchOn(other, plan.splits)) - 1 }) }];
  };
  const offered = all.filter(({ name }) => !division.withheld.includes(name));
  const leakGroups = [...group(dropped, true, offered), ...group(kept, false, without(features, kept))];
  const atRandom = division.found && describe(without(all, dropped), false);
  const randomSearch = atRandom
    ? searches.push(searchOn(atRandom, randomSplits(target, copies, spec, seed, pressed ? 'quick' : effort))) - 1
    : undefined;
  const notes = [...read.notes, ...weighed.notes, ...unitNotes, ...main.notes];
  return {
    ...plan,
    pressed,
    detail: pressed || effort === 'quick' ? LESS_DETAIL : 1,
    target,
    floor,
    units,
    division,
    randomSearch,
    metric,
    searches,
    leakGroups,
    unusedLeaks: unused,
    notes,
  };
}
