import { z } from 'zod';
import type { About } from '../about.ts';

export const about = {
  title: 'Gaussian process',
  settings: z
    .strictObject({
      rows: z.int().min(1).max(50_000).describe('The most training rows to use, which the model keeps.'),
      cell: z
        .int()
        .min(16)
        .max(2500)
        .describe('How many nearby rows are solved together. Up to twice as many rows are solved all at once.'),
      inducing: z.int().min(0).max(400).describe('The points through which the rows outside a cell have their say.'),
      steps: z.int().min(1).max(10_000).describe('Gradient steps that learn the scales, the smoothness and the noise.'),
      batch: z.int().min(8).max(1000).describe('The rows that each step looks at.'),
      mix: z.boolean().describe('Whether to learn combinations of columns, as well as a scale for each.'),
    })
    .partial(),
} satisfies About;
