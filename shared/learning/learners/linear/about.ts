import { z } from 'zod';
import type { About } from '../about.ts';

export const about = {
  title: { classify: 'Logistic regression', regress: 'Linear model' },
  settings: z
    .strictObject({
      l2: z.number().min(1e-8).max(1e12).describe('How hard coefficients are pulled towards zero.'),
    })
    .partial(),
} satisfies About;
