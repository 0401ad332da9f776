import { findColumn } from '../../../base/table/table.ts';
import type { Packing } from '../../../learning/all-rows/pieces.ts';
import { edgesOf } from '../../../learning/all-rows/pieces.ts';
import { countLevels } from '../../../learning/features/encoders/category.ts';
import { fitPreparation, prepareTraining } from '../../../learning/features/fit-preparation.ts';
import type { PreparedFeature } from '../../../learning/features/preparation.ts';
import { applyPreparation, matrixOf } from '../../../learning/features/preparation.ts';
import { asLevels } from '../../../learning/features/source.ts';
import { isFreeText } from '../../../learning/features/text-columns.ts';
import type { Job, Setup } from '../training/setup.ts';
import { subTable } from '../training/setup.ts';
import { targetOf } from '../training/target.ts';
import { manyValued, takesEffects, widthOf } from './sizes.ts';

/** Over a row's scores. */
const MOST_LEVELS = 200_000;
/** Effects help only where new rows have values that training has seen, and else take from what the trees would learn. */
const LEAST_SEEN = 0.3;

/** Fixes the bins on some rows of the sample. `x` has those rows, prepared so that none has seen its own target. */
export function planPacking(job: Job, setup: Setup, rows: Uint32Array, watched: Uint32Array) {
  const { columns, preparation: spec } = setup.searches[0]!;
  const table = subTable(job.table, columns, rows);
  const y = targetOf(setup.target, rows);
  const { preparation, x } = prepareTraining(table, spec, 'native', y);
  const recurs = (name: string) => {
    const { codes, levels } = asLevels(findColumn(job.table.columns, name));
    const counts = countLevels(asLevels(findColumn(table.columns, name)).codes, levels.length);
    return watched.filter((row) => counts[codes[row]!]! > 0).length >= LEAST_SEEN * watched.length;
  };
  const effects = takesEffects(setup) ? columns.filter((name) => manyValued(job, name) && recurs(name)) : [];
  const packing: Packing = { preparation, edges: edgesOf(x), effects, mostLevels: MOST_LEVELS / widthOf(setup) };
  return { packing, table, x, y };
}

/**
 * Makes room for what only the rows that are held back have: later times, new categories, a column that starts to vary.
 * The saved model could not learn them otherwise. Nothing that is added depends on a target.
 */
export function widen(job: Job, setup: Setup, planned: ReturnType<typeof planPacking>): ReturnType<typeof planPacking> {
  const { columns, preparation: spec } = setup.searches[0]!;
  const { packing, table, y } = planned;
  const all = subTable(job.table, columns, setup.target.rows);
  const plain = { ...all, columns: all.columns.filter((column) => !isFreeText(column, spec)) };
  const further = fitPreparation(
    plain,
    { ...spec, text: false },
    'native',
    targetOf(setup.target, setup.target.rows),
  ).features;
  const learned = ({ source, levels }: PreparedFeature) => source.kind === 'lookup' && levels === 0;
  const kept = [...packing.preparation.features.entries()].filter(([, { levels }]) => levels === 0);
  const added = further.filter((feature) => !learned(feature) && !kept.some(([, { name }]) => name === feature.name));
  const preparation = { features: [...kept.map(([, feature]) => feature), ...added] };
  const values = [
    ...kept.map(([at]) => planned.x.columns[at]!),
    ...applyPreparation({ features: added }, table).columns,
  ];
  const edges = edgesOf(applyPreparation(preparation, all));
  return { packing: { ...packing, preparation, edges }, table, x: matrixOf(table, preparation.features, values), y };
}
