import type { TaskScoring } from '../../scoring/task-scoring.ts';

/** A forecast is written by its run, and answers for no other rows. */
export const scoring: TaskScoring<unknown> = {};
