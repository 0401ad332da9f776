import { z } from 'zod';
import type { About } from '../about.ts';

export const about = {
  title: 'Nearest neighbours',
  settings: z
    .strictObject({
      rows: z.int().min(1).max(50_000).describe('The most training rows to use, which the model keeps.'),
      k: z.int().min(1).max(500).describe('How many of the nearest rows vote.'),
      power: z.number().min(0).max(16).describe('A vote counts as 1 / distance to this power.'),
      shrink: z.number().min(0).max(1).describe('The share of the answer that comes from the mean of all rows.'),
    })
    .partial(),
} satisfies About;
