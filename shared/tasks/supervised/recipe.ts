import { z } from 'zod';
import {
  type ColumnReference,
  columnName,
  preparationKeys,
  preparationReferences,
} from '../../learning/features/spec.ts';
import { LEARNER_NAMES, type LearnerName } from '../../learning/learners/list.ts';
import { LOG_TARGETS } from '../../learning/learners/logged.ts';
import { SETTINGS } from '../../learning/learners/settings.ts';
import type { TaskRecipe } from '../../learning/task-recipe.ts';

export type ModelName = Exclude<LearnerName, 'baseline'>;

export const MODEL_NAMES = LEARNER_NAMES.filter((name) => name !== 'baseline') as [ModelName, ...ModelName[]];

const MAX_COMBINATIONS = 200;

type Choice = number | string | boolean;

const logTarget = z
  .enum(LOG_TARGETS)
  .describe("Whether to learn the target's logarithm, and then to predict its mean or its typical value.")
  .optional();

/** A learner's settings, each as one value or as a list of values to try. */
function gridOf(name: ModelName) {
  const entries = Object.entries<z.ZodOptional<z.ZodType<Choice>>>({
    ...SETTINGS[name].shape,
    log_target: logTarget,
  }).map(([key, optional]) => {
    const value = optional.unwrap();
    const choices = z.union([value, z.array(value).min(1).max(20)]);
    return [key, choices.optional().describe(value.description ?? key)] as const;
  });
  return z
    .strictObject(Object.fromEntries(entries))
    .refine(
      (grid) =>
        Object.values(grid).reduce<number>((size, values) => size * [values].flat().length, 1) <= MAX_COMBINATIONS,
      `these lists make more than ${MAX_COMBINATIONS} combinations; shorten them`,
    )
    .optional()
    .describe(`Settings for ${name}.`);
}

const split = z
  .strictObject({
    group: columnName.describe('Rows that share a value of this column, such as a customer, stay on one side.'),
    time: columnName.describe('A date or number column. Models learn from earlier rows and are tested on later ones.'),
    random: z
      .boolean()
      .describe(
        'true keeps a random split, and does not look for what ties rows together. false lets ties decide, also beside other keys.',
      ),
    test_share: z
      .number()
      .min(0.05)
      .max(0.5)
      .describe('Tests once, on this share of the rows. Default on large tables: 0.2.'),
    folds: z.int().min(2).max(20).describe('Tests on every row, in this many turns. Default on small tables: 5.'),
    repeats: z.int().min(1).max(10).describe('How often the folds are dealt afresh. Default: 1.'),
  })
  .partial()
  .refine((keys) => keys.group === undefined || keys.time === undefined, 'give "group" or "time", not both')
  .refine((keys) => !keys.random || (keys.group ?? keys.time) === undefined, 'a random split has no "group" or "time"')
  .refine(
    (keys) => !keys.test_share || !(keys.folds ?? keys.repeats),
    'give "test_share" or "folds" and "repeats", not both',
  )
  .refine((keys) => keys.time === undefined || !keys.repeats, 'a split by time is always the same, so drop "repeats"');

const tuning = z
  .strictObject({
    effort: z
      .number()
      .min(0)
      .max(100)
      .describe('Multiplies the work spent on trying settings. 0 tries each model once. Default: 1.'),
    folds: z.int().min(2).max(10).describe('The folds of the training rows on which settings are compared.'),
    metric: z
      .enum([
        'log_loss',
        'auc',
        'accuracy',
        'f1',
        'average_precision',
        'balanced_accuracy',
        'rmse',
        'mae',
        'mape',
        'rmsle',
      ])
      .describe('What the best model is best at. Default: log_loss for classes, rmse for numbers.'),
    blend: z.boolean().describe('Whether different models are averaged when that predicts better. Default: true.'),
    calibrate: z
      .boolean()
      .describe('Whether probabilities are corrected when validation shows that it helps. Default: true.'),
    grid: z
      .strictObject(Object.fromEntries(MODEL_NAMES.map((name) => [name, gridOf(name)])))
      .describe('Settings by model, each a value or a list. Every combination is tried.'),
  })
  .partial();

const amount = z.number().gt(0).max(1e12);

export const supervisedSpec = z
  .strictObject({
    task: z
      .enum(['classify', 'regress', 'predict'])
      .describe('classify a category, regress a number, or predict either.'),
    target: columnName.describe('The column to predict.'),
    models: z
      .array(z.enum(MODEL_NAMES))
      .min(1)
      .max(10)
      .optional()
      .describe('The models to try. Default: all that suit the table.'),
    ...preparationKeys,
    positive_class: z
      .union([z.string().max(1000), z.number(), z.boolean()])
      .optional()
      .describe('Of two classes, the one that is sought. Default: yes, true or 1, and otherwise the rarer.'),
    threshold: z.number().gt(0).lt(1).optional().describe('The positive class is predicted from this probability up.'),
    costs: z
      .strictObject({
        false_positive: amount.describe('The cost of a false alarm.'),
        false_negative: amount.describe('The cost of a missed case.'),
      })
      .optional()
      .describe('In place of a threshold: sets the one at which mistakes cost least.'),
    weight: columnName
      .optional()
      .describe('The column that says how much each row counts, in fitting and in the scores.'),
    class_weights: z
      .union([z.literal('balanced'), z.record(z.string(), amount)])
      .optional()
      .describe('How much each class counts in fitting: balanced, or such as { fraud: 10 }.'),
    split: split.optional().describe('Which rows are held out to test the model.'),
    tuning: tuning.optional().describe('How the model and its settings are chosen.'),
  })
  .refine((keys) => keys.threshold === undefined || !keys.costs, 'give "threshold" or "costs", not both')
  .refine(
    (keys) => !keys.class_weights || !keys.costs,
    'give "class_weights" or "costs", not both, or a class would count twice',
  )
  .refine(
    (keys) => !keys.class_weights || !keys.tuning?.calibrate,
    'calibrating would undo "class_weights"; drop one of them',
  )
  .refine((keys) => keys.weight !== keys.target, 'the target cannot be its own "weight"; derive a copy of it');

export type SupervisedSpec = z.infer<typeof supervisedSpec>;

/** Every column name that the spec mentions. */
export function supervisedReferences(spec: SupervisedSpec): ColumnReference[] {
  const splitBy = (['group', 'time'] as const).flatMap((key) => {
    const name = spec.split?.[key];
    return name === undefined ? [] : [{ path: ['split', key], name }];
  });
  const weight = spec.weight === undefined ? [] : [{ path: ['weight'], name: spec.weight }];
  return [{ path: ['target'], name: spec.target }, ...preparationReferences(spec), ...splitBy, ...weight];
}

export const recipe: TaskRecipe<SupervisedSpec> = { keys: supervisedSpec, references: supervisedReferences };
