import type { Matrix, Predictor } from './learner.ts';
import type { LearnerName } from './list.ts';
import { listed } from './listed/predict.ts';
import { isLogged, unlog } from './logged.ts';

const PREDICTORS: Record<LearnerName, Predictor<never>> = listed;

/** Apart from `LEARNERS`, so that using a model loads no code that fits one. */
export function predictBy(learner: LearnerName, model: unknown, x: Matrix): Float64Array {
  return isLogged(model) ? unlog(predictBy(learner, model.logged, x), model) : PREDICTORS[learner](model as never, x);
}
