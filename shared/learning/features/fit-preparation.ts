import type { Feature } from '../../base/statistics.ts';
import { countOnes } from '../../base/statistics.ts';
import { countFlags } from '../../base/table/flags.ts';
import type { Table } from '../../base/table/table.ts';
import type { Matrix, Target } from '../learners/learner.ts';
import { encodeCategory } from './encoders/category.ts';
import { encodeDate } from './encoders/date.ts';
import type { Draft, Encoder, FitContext } from './encoders/encoder.ts';
import { encodeNumber } from './encoders/number.ts';
import { encodeText } from './encoders/text.ts';
import type { Preparation, PreparedFeature } from './preparation.ts';
import { matrixOf, STEP_LIST } from './preparation.ts';
import { readSource } from './source.ts';
import type { PreparationSpec } from './spec.ts';

/** The first that accepts a column encodes it. */
const ENCODERS: Encoder[] = [encodeText, encodeCategory, encodeDate, encodeNumber];

const FINAL: Draft['role'][] = ['indicator', 'topic', 'codes'];

/** Learns how to prepare every column of `table`, which must hold training rows only and not the target. */
export function fitPreparation(
  table: Table,
  spec: PreparationSpec,
  form: FitContext['form'],
  target?: Target,
): Preparation {
  return prepareTraining(table, spec, form, target).preparation;
}

/** Also gives the training rows' matrix. Fit supervised models on this one, where no row has seen its own target. */
export function prepareTraining(
  table: Table,
  spec: PreparationSpec,
  form: FitContext['form'],
  target?: Target,
): { preparation: Preparation; x: Matrix } {
  const prepared = prepareColumns(table, { spec, form, target, lastResort: false });
  // A run on text that says nothing should end in the warning that says so, not in an error.
  return prepared.x.columns.length > 0 ? prepared : prepareColumns(table, { spec, form, target, lastResort: true });
}

function prepareColumns(table: Table, context: FitContext): { preparation: Preparation; x: Matrix } {
  const { spec } = context;
  const features: PreparedFeature[] = [];
  const columns: Feature[] = [];
  for (const column of table.columns) {
    const drafts = ENCODERS.reduce<Draft[] | undefined>((found, encode) => found ?? encode(column, context), undefined);
    for (const { name, source, role, levels = 0, values: given } of drafts ?? []) {
      let values = given ?? readSource(source, column);
      if (role === 'binary' && spec.min_ones && !hasOnes(values, spec.min_ones)) continue;
      const feature: PreparedFeature = { name, column: column.name, source, levels };
      for (const [key, step] of FINAL.includes(role) ? [] : STEP_LIST) {
        const fitted = step.fit(values, { ...context, column: column.name, role });
        if (!fitted) continue;
        Object.assign(feature, { [key]: fitted });
        values = step.apply(values, fitted);
      }
      if (isConstant(values)) continue;
      features.push(feature);
      columns.push(values);
    }
  }
  return { preparation: { features }, x: matrixOf(table, features, columns) };
}

function hasOnes(values: Feature, least: number): boolean {
  return (values instanceof Uint8Array ? countFlags(values, least) : countOnes(values)) >= least;
}

function isConstant(values: Feature): boolean {
  const first = values[0];
  if (values instanceof Uint8Array) return first ? !values.includes(0) : !hasOnes(values, 1);
  return values.every(Number.isNaN(first) ? Number.isNaN : (value) => value === first);
}
