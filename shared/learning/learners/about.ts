import { z } from 'zod';

/** What recipes and reports need to know of a learner. */
export interface About {
  title: string | { classify: string; regress: string };
  /** What a recipe may set. Whatever is left out is searched for or given a default. */
  settings: z.ZodObject;
}

export const share = z.number().gt(0).max(1);
export const maxDepth = z.int().min(1).max(1000).describe('The most questions that a tree may ask about one row.');
export const maxLeaves = z
  .int()
  .min(2)
  .max(100_000)
  .describe('The most groups into which one tree may divide the rows.');
