import type { Matrix, Predictor } from './learner.ts';
import type { LearnerName } from './list.ts';
import { listed } from './listed/predict.ts';

const PREDICTORS: Record<LearnerName, Predictor<never>> = listed;

/** Apart from `LEARNERS`, so that using a model loads no code that fits one. */
export const predictBy = (learner: LearnerName, model: unknown, x: Matrix) => PREDICTORS[learner](model as never, x);
