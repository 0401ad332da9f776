import { z } from 'zod';
import type { ColumnReference } from '../../learning/features/spec.ts';
import { MODEL_NAMES } from '../../learning/forecasting/names.ts';
import type { TaskRecipe } from '../../learning/task-recipe.ts';
import { MOST_HORIZON, MOST_KNOWN } from './limits.ts';
import { parseStep, STEP_RULE } from './time/words.ts';

const name = z.string().min(1).max(1000);
const names = (most: number) => z.union([name, z.array(name).max(most)]);

export const forecastSpec = z.strictObject({
  task: z.literal('forecast').describe('Says what a quantity will be at the next steps in time.'),
  target: name.describe('The column to forecast.'),
  time: names(4)
    .optional()
    .describe(
      "The column of dates or step numbers, or its parts, such as [year, month]. [] goes by the rows' order. Default: found.",
    ),
  series: names(5)
    .optional()
    .describe('The columns that tell series apart. [] makes all rows one series. Default: found.'),
  horizon: z
    .int()
    .min(1)
    .max(MOST_HORIZON)
    .optional()
    .describe('How many steps to forecast. Default: by the step and the history.'),
  step: z
    .string()
    .refine((text) => parseStep(text) !== undefined, STEP_RULE)
    .optional()
    .describe('The time from one value to the next, such as 15 minutes, business day, week or month. Default: found.'),
  seasons: z
    .array(z.number().min(2).max(100_000))
    .max(3)
    .optional()
    .describe('The lengths of the seasons in steps, such as [7, 365.25]. Default: found.'),
  known: names(MOST_KNOWN)
    .optional()
    .describe('Columns that are known in advance. Default: those that rows after the last target fill.'),
  repeats: z.enum(['sum', 'mean']).optional().describe('What to make of several rows in one step of a series.'),
  gaps: z
    .enum(['zero', 'fill'])
    .optional()
    .describe('What a step with no row means: nothing happened, or it is not known.'),
  range: z
    .number()
    .min(0.5)
    .max(0.99)
    .optional()
    .describe('The share of values that lower and upper should hold. Default: 0.9.'),
  models: z.array(z.enum(MODEL_NAMES)).min(1).optional().describe('The models to combine. Default: all that suit.'),
});

export type ForecastSpec = z.infer<typeof forecastSpec>;

/** A key that takes one column or several, as a list. */
export const asList = (given: string | string[] | undefined) =>
  given === undefined ? undefined : [...new Set([given].flat())];

export const recipe: TaskRecipe<ForecastSpec> = {
  keys: forecastSpec,
  references: (spec) =>
    (['target', 'time', 'series', 'known'] as const).flatMap((key): ColumnReference[] => {
      const given = spec[key] ?? [];
      return Array.isArray(given)
        ? given.map((name, at) => ({ path: [key, at], name }))
        : [{ path: [key], name: given }];
    }),
};
