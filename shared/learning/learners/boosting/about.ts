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
    })
    .partial(),
} satisfies About;
