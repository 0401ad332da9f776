import { z } from 'zod';
import type { About } from '../about.ts';

export const about = {
  title: 'Guessing',
  settings: z.strictObject({}),
} satisfies About;
