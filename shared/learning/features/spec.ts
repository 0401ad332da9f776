import { z } from 'zod';

export const columnName = z.string().max(1000);
export const columnNames = z.array(columnName).max(10_000);

const ruleColumns = columnNames.min(1).optional().describe('The columns that this rule is for. Default: all it suits.');
const rules = <Rule extends z.ZodType>(rule: Rule) => z.array(rule).max(200);

const statistic = z.enum(['mean', 'median', 'most_frequent']);

const imputeRule = z
  .strictObject({
    columns: ruleColumns,
    kind: z
      .enum(['binary', 'continuous', 'category'])
      .optional()
      .describe('Limits the rule to 0/1 and yes/no columns, to other numbers, or to categories.'),
    with: statistic.optional().describe('Fills gaps with this figure from the training rows.'),
    value: z
      .union([z.number(), z.boolean(), z.string().max(1000)])
      .optional()
      .describe('Fills gaps with this constant.'),
  })
  .refine((rule) => (rule.with === undefined) !== (rule.value === undefined), 'give either "with" or "value"');

const capRule = z
  .strictObject({
    columns: ruleColumns,
    percentile: z.number().min(50).max(100).optional().describe('Lowers values above this percentile to it.'),
    lower_percentile: z.number().min(0).max(50).optional().describe('Raises values below this percentile to it.'),
    deviations: z
      .number()
      .gt(0)
      .max(1000)
      .optional()
      .describe('Keeps values this many standard deviations from the mean, at most.'),
  })
  .refine(
    (rule) => (rule.deviations === undefined) !== ((rule.percentile ?? rule.lower_percentile) === undefined),
    'give either "percentile" (and/or "lower_percentile") or "deviations"',
  );

const encoding = z.enum(['one_hot', 'ordinal']);

const encodeRule = z
  .strictObject({
    columns: ruleColumns,
    as: encoding.describe('one_hot: a 0/1 column for each value. ordinal: one column of 0, 1, 2 and so on.'),
    order: z
      .array(z.union([z.string().max(1000), z.number(), z.boolean()]))
      .min(1)
      .max(10_000)
      .optional()
      .describe('For ordinal: the values from first to last. Default: the most frequent first.'),
  })
  .refine((rule) => rule.order === undefined || rule.as === 'ordinal', '"order" goes with "as: ordinal"');

export const MAX_CATEGORIES = 50;

const textKeys = z.strictObject({
  columns: columnNames.optional().describe('Columns that are text, whatever they look like.'),
  exclude: columnNames.optional().describe('Columns that are not text.'),
  max_terms: z
    .int()
    .min(100)
    .max(1_000_000)
    .optional()
    .describe(
      'The most words, pairs and runs of characters kept for a column. Default: 50,000, or 10,000 without a target.',
    ),
  topics: z
    .int()
    .min(1)
    .max(256)
    .optional()
    .describe('How many numbers place a text among the others. Default: 16, or 64 for nearest items.'),
});

export const DATE_PARTS = ['time', 'year', 'month', 'day', 'weekday', 'hour'] as const;

/** The recipe keys that every analysis has for choosing and preparing its columns. */
export const preparationKeys = {
  columns: columnNames.min(1).optional().describe('The columns to use. Default: all but names and identifiers.'),
  exclude: columnNames.optional().describe('Columns to leave out.'),
  cap: rules(capRule)
    .optional()
    .describe('Rules that pull extreme numbers in, such as { percentile: 99 }. [] caps nothing.'),
  impute: z
    .union([statistic, rules(imputeRule)])
    .optional()
    .describe('How gaps are filled: mean, median, most_frequent, or rules such as { kind: binary, value: 0 }.'),
  scale: z
    .enum(['none', 'standard', 'minmax'])
    .optional()
    .describe(
      'standard: mean 0 and standard deviation 1. minmax: from 0 to 1. Default: standard, but for 0/1 columns.',
    ),
  encode: z
    .union([encoding, rules(encodeRule)])
    .optional()
    .describe('How categories become numbers: one_hot, ordinal, or rules such as { columns: [size], as: ordinal }.'),
  max_categories: z
    .int()
    .min(2)
    .max(250)
    .optional()
    .describe('How many values of a category are told apart, the most frequent first. Default: 50.'),
  text: z
    .union([z.literal(false), textKeys])
    .optional()
    .describe('How the words of text columns are used. false uses none.'),
  min_ones: z.int().min(1).max(1e9).optional().describe('Drops 0/1 columns that have fewer ones than this.'),
  date_parts: z
    .array(z.enum(DATE_PARTS))
    .min(1)
    .max(DATE_PARTS.length)
    .optional()
    .describe('What is taken from a date. "time" is the date itself, in days.'),
};

export type PreparationSpec = z.infer<z.ZodObject<typeof preparationKeys>>;
export type ImputeRule = z.infer<typeof imputeRule>;
export type EncodeRule = z.infer<typeof encodeRule>;

export const textKeysOf = ({ text }: PreparationSpec) => text || {};

export interface ColumnReference {
  /** Where the name stands, from the analysis down. */
  path: (string | number)[];
  name: string;
}

/** Every column name that the spec mentions. */
export function preparationReferences(spec: PreparationSpec): ColumnReference[] {
  const listed = (names: string[] | undefined, ...path: ColumnReference['path']) =>
    (names ?? []).map((name, i) => ({ path: [...path, i], name }));
  const inRules = (['cap', 'impute', 'encode'] as const).flatMap((key) => {
    const value = spec[key];
    return Array.isArray(value) ? value.flatMap((rule, i) => listed(rule.columns, key, i, 'columns')) : [];
  });
  const inText = (['columns', 'exclude'] as const).flatMap((key) => listed(textKeysOf(spec)[key], 'text', key));
  return [...listed(spec.columns, 'columns'), ...listed(spec.exclude, 'exclude'), ...inRules, ...inText];
}
