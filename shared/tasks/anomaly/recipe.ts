import { z } from 'zod';
import { preparationKeys, preparationReferences } from '../../learning/features/spec.ts';
import type { TaskRecipe } from '../../learning/task-recipe.ts';

export const anomalySpec = z
  .strictObject({
    task: z.literal('anomaly').describe('Scores how odd each row is, flags those that stand out, and says why.'),
    sensitivity: z
      .enum(['low', 'normal', 'high'])
      .optional()
      .describe('high flags more rows, and low only the most glaring. The default is normal.'),
    threshold: z.number().gt(0).max(1000).optional().describe('Flags the rows whose score is at least this.'),
    share: z
      .number()
      .gt(0)
      .max(0.5, 'must be at most 0.5; write 1% as 0.01')
      .optional()
      .describe('Flags this share of the rows, such as 0.01, whether or not they stand out.'),
    columns: preparationKeys.columns,
    exclude: preparationKeys.exclude,
  })
  .refine(
    ({ sensitivity, threshold, share }) =>
      [sensitivity, threshold, share].filter((key) => key !== undefined).length < 2,
    'give only one of "sensitivity", "threshold" and "share"',
  );

export type AnomalySpec = z.infer<typeof anomalySpec>;

export const recipe: TaskRecipe<AnomalySpec> = { keys: anomalySpec, references: preparationReferences };
