import { z } from 'zod';
import { type About, maxDepth, maxLeaves, share } from '../about.ts';

export const about = {
  title: 'Boosted trees',
  settings: z
    .strictObject({
      rounds: z.int().min(1).max(20_000).describe('The most rounds of trees. Fewer are used if more do not help.'),
      learning_rate: share.describe('The share of each correction that is applied. Less needs more rounds.'),
      max_depth: maxDepth,
      max_leaves: maxLeaves,
      min_leaf: z
        .int()
        .min(1)
        .max(1_000_000)
        .describe('The fewest rows in a leaf. Rows whose class is still in doubt count for more than settled ones.'),
      l2: z.number().min(0).max(1e12).describe('How hard the corrections of small leaves are pulled towards zero.'),
      column_share: share.describe('The share of the columns that is tried at each split.'),
      row_share: share.describe('The share of the rows that each round learns from.'),
      patience: z.int().min(1).max(20_000).describe('How many rounds without improvement end the training.'),
      symmetric: z
        .boolean()
        .describe('Whether a tree asks every row the same questions, at most 8, and serves all classes.'),
      thresholds: z
        .int()
        .min(1)
        .max(255)
        .describe('How many thresholds are tried in a column, placed at random. 255 tries all.'),
      smoothing: z
        .number()
        .min(0)
        .max(1e6)
        .describe('Pulls each leaf towards its parent, as this many more rows would.'),
      loss: z
        .enum(['squared', 'poisson', 'tweedie'])
        .describe('What is minimised for a quantity: poisson suits counts, and tweedie amounts with a long tail.'),
      power: z
        .number()
        .min(1)
        .lt(2)
        .describe('For tweedie, the power of the mean that the variance follows: from 1 (Poisson) to under 2.'),
    })
    .partial(),
} satisfies About;
