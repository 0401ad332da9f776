import { z } from 'zod';
import { type About, maxDepth, share } from '../about.ts';

export const about = {
  title: 'ml-random-forest',
  settings: z
    .strictObject({
      trees: z.int().min(1).max(1000).describe('How many trees vote. More are steadier and slower.'),
      max_depth: maxDepth,
      column_share: share.describe('The share of the columns that each tree is given.'),
    })
    .partial(),
} satisfies About;
