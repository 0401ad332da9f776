import { baseline } from './baseline.ts';
import { boosting } from './boosting.ts';
import { forest } from './forest.ts';
import type { Learner } from './learner.ts';
import { linear } from './linear.ts';
import { mlRandomForest } from './ml-random-forest.ts';
import type { LearnerName } from './settings.ts';

export type { LearnerName };

export const LEARNERS: Record<LearnerName, Learner> = {
  baseline,
  linear,
  forest,
  boosting,
  'ml-random-forest': mlRandomForest,
};
