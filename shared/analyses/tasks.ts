import type { AnalysisSpec } from '../recipe/schema.ts';
import type { AnalysisResult, Task } from './task.ts';

/** The workflow only carries a task's own types from one step to the next. */
export type AnyTask = Task<AnalysisSpec, unknown, unknown, unknown, AnalysisResult, unknown>;

const supervised = async () => (await import('./supervised/task.ts')).supervisedTask;

/** Loaded on demand, so that a run pays the start-up cost of its own tasks only. */
const TASKS: Record<AnalysisSpec['task'], () => Promise<AnyTask>> = {
  classify: supervised,
  regress: supervised,
  predict: supervised,
  cluster: async () => (await import('./cluster/task.ts')).clusterTask,
  recommend: async () => (await import('./recommend/task.ts')).recommendTask,
};

export const loadTask = (task: AnalysisSpec['task']): Promise<AnyTask> => TASKS[task]();
