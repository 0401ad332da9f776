import type { Preparation } from '../../features/preparation.ts';
import { type Clustering, labelRows } from '../../models/clustering/methods.ts';
import type { Table } from '../../table/table.ts';
import { vectorsOf } from './vectors.ts';

export interface ClusterModel {
  preparation: Preparation;
  /** Taken off each prepared row before it is compared with the centres. */
  origin: Float64Array;
  clustering: Clustering;
}

export function clustersOf({ preparation, origin, clustering }: ClusterModel, table: Table): Int32Array {
  return labelRows(clustering, vectorsOf(preparation, table, origin));
}
