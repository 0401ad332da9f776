export type { Warning } from '../shared/checks/warning.ts';
export { InputError, isInputError } from '../shared/errors.ts';
export type { RecipeKeys as Recipe } from '../shared/recipe/schema.ts';
export type { Metrics } from '../shared/run/metrics.ts';
export { loadModel, type Model, type Prediction, type PredictOptions } from './model.ts';
export { type RunOptions, run } from './run.ts';
