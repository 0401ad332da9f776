import type { Learner } from './learner.ts';
import type { LearnerName } from './list.ts';
import { listed } from './listed/fit.ts';

export const LEARNERS: Record<LearnerName, Learner> = listed;
