import type { Column, NumericColumn, Table } from '../../base/table/table.ts';
import type { Clustering } from '../../learning/clustering/label.ts';
import { labelRows } from '../../learning/clustering/label.ts';
import { mixtureEffects } from '../../learning/clustering/mixture/effects.ts';
import type { Points } from '../../learning/clustering/points.ts';
import type { Preparation } from '../../learning/features/preparation.ts';
import { preparedColumns, textModels } from '../../learning/features/preparation.ts';
import { vectorsOf } from '../../learning/features/vectors.ts';
import type { TaskScoring } from '../../scoring/task-scoring.ts';

export interface ClusterModel {
  preparation: Preparation;
  /** Taken off each prepared row before it is compared with the centres. */
  origin: Float64Array;
  clustering: Clustering;
}

export function clustersOf({ preparation, origin, clustering }: ClusterModel, table: Table): Int32Array {
  return labelRows(clustering, vectorsOf(preparation, table, origin));
}

/** Splits, by column, how much nearer each row is to its own centre than to the nearest other. */
function clusterEffects({ preparation, origin, clustering }: ClusterModel, table: Table, [scores]: Column[]) {
  const points = vectorsOf(preparation, table, origin);
  const labels = (scores as NumericColumn).values;
  const { mixture, centres } = clustering;
  const parts = mixture ? mixtureEffects(mixture, points, labels) : centreEffects(centres, points, labels);
  const effects = new Map(preparation.features.map(({ column }) => [column, new Float64Array(table.rows)]));
  for (const [j, { column }] of preparation.features.entries()) {
    const sums = effects.get(column)!;
    for (let row = 0; row < table.rows; row++) sums[row]! += parts[row * points.dims + j]!;
  }
  return effects;
}

function centreEffects({ values: centres }: Points, { values, dims }: Points, labels: Float64Array): Float64Array {
  const squared = (row: number, centre: number, j: number) =>
    (values[row * dims + j]! - centres[centre * dims + j]!) ** 2;
  const effects = new Float64Array(values.length);
  labels.forEach((own, row) => {
    let [rival, least] = [own, Number.POSITIVE_INFINITY];
    for (let centre = 0; centre < centres.length / dims; centre++) {
      let distance = 0;
      for (let j = 0; j < dims; j++) distance += squared(row, centre, j);
      if (centre !== own && distance < least) [rival, least] = [centre, distance];
    }
    for (let j = 0; j < dims; j++) effects[row * dims + j] = squared(row, rival, j) - squared(row, own, j);
  });
  return effects;
}

export const scoring: TaskScoring<ClusterModel> = {
  rows: {
    inputs: (model) => preparedColumns(model.preparation),
    score: (model, table) => [{ name: 'cluster', type: 'number', values: Float64Array.from(clustersOf(model, table)) }],
    effects: clusterEffects,
    texts: ({ preparation }) => textModels([preparation]),
  },
};
