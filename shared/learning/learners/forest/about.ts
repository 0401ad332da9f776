import { z } from 'zod';
import { type About, maxDepth, maxLeaves, share } from '../about.ts';

export const about = {
  title: 'Random forest',
  settings: z
    .strictObject({
      trees: z.int().min(1).max(5000).describe('How many trees are averaged. More are steadier and slower.'),
      max_depth: maxDepth,
      max_leaves: maxLeaves,
      min_leaf: z.int().min(1).max(1_000_000).describe('The fewest rows in a leaf. More gives a smoother model.'),
      column_share: share.describe('The share of the columns that is tried at each split.'),
      row_share: share.describe('How many rows each tree draws, as a share of the table.'),
      bootstrap: z.boolean().describe('Whether a tree may draw the same row more than once.'),
    })
    .partial(),
} satisfies About;
