import type { z } from 'zod';
import { LEARNER_NAMES, type LearnerName } from './list.ts';
import { listed } from './listed/about.ts';

type Schemas = { [Name in LearnerName]: (typeof listed)[Name]['settings'] };

export const SETTINGS = Object.fromEntries(LEARNER_NAMES.map((name) => [name, listed[name].settings])) as Schemas;

/** A learner's settings with nothing left out. */
export type FullSettings<Name extends LearnerName> = Required<z.infer<Schemas[Name]>>;

export function learnerTitle(name: LearnerName, task: 'classify' | 'regress'): string {
  const { title } = listed[name];
  return typeof title === 'string' ? title : title[task];
}
