import { deriveSeed, Random } from '../../../base/random.ts';
import { type Column, type Table, takeRows } from '../../../base/table/table.ts';
import { clusterMeans, type Points } from '../../../learning/clustering/points.ts';
import { fitVectors, requireComparable } from '../../../learning/features/fit-vectors.ts';
import type { Preparation } from '../../../learning/features/preparation.ts';
import { readSource } from '../../../learning/features/source.ts';
import { vectorsOf } from '../../../learning/features/vectors.ts';
import type { Analysis } from '../../../learning/training.ts';
import type { ClusterSpec } from '../recipe.ts';
import { findFarRows, rowsWithout, type UsualRange } from './outliers.ts';

export interface ClusterSetup {
  preparation: Preparation;
  /** The mean of the prepared rows. It is taken off them, so that a large offset costs no accuracy. */
  origin: Float64Array;
  /** Rows that are given a cluster but take no part in finding them. */
  farRows: number[];
  /** Tells the far rows among those outside a sample. */
  usual: UsualRange[];
}

export function isAutomatic({ k = 'auto' }: ClusterSpec): boolean {
  return k === 'auto';
}

export function randomFor({ seed }: Analysis<ClusterSpec>, ...purpose: (string | number)[]): Random {
  return new Random(deriveSeed(seed, ...purpose));
}

export function setUpClusters(analysis: Analysis<ClusterSpec>): ClusterSetup {
  const { farRows, usual } = isAutomatic(analysis.spec)
    ? findFarRows(analysis.table, randomFor(analysis, 'far rows'))
    : { farRows: [], usual: [] };
  const table = withoutRows(analysis.table, farRows);
  const preparation = fitVectors(table, analysis.spec);
  const points = vectorsOf(preparation, table);
  requireComparable(preparation, points);
  return { preparation, origin: clusterMeans(points, new Int32Array(points.rows), 1).means.values, farRows, usual };
}

/** Trials that run in one process share the work of preparing the rows. */
const prepared = new WeakMap<Table, { setup: ClusterSetup; table: Table; points: Points }>();

/** The rows that clusters are fitted to and measured on, as they are in the file and as points. */
export function fittedRows(analysis: Analysis<ClusterSpec>, setup: ClusterSetup): { table: Table; points: Points } {
  const known = prepared.get(analysis.table);
  if (known?.setup === setup) return known;
  const table = withoutRows(analysis.table, setup.farRows);
  const made = { setup, table, points: vectorsOf(setup.preparation, table, setup.origin) };
  prepared.set(analysis.table, made);
  return made;
}

function withoutRows(table: Table, rows: readonly number[]): Table {
  return rows.length > 0 ? takeRows(table, rowsWithout(table.rows, rows)) : table;
}

/** The table with each text as its topics, which are quantities. A text would otherwise pass for a category. */
export function textAsTopics({ rows, columns }: Table, { preparation }: ClusterSetup): Table {
  const expanded = columns.flatMap((column): Column[] => {
    const topics = preparation.features.filter((each) => each.column === column.name && each.source.kind === 'text');
    if (topics.length === 0) return [column];
    return topics.map(({ name, source }) => ({
      name,
      type: 'number',
      values: Float64Array.from(readSource(source, column)),
    }));
  });
  return { rows, columns: expanded };
}
