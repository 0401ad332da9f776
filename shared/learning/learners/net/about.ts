import { z } from 'zod';
import { type About, share } from '../about.ts';

export const about = {
  title: 'Neural net',
  settings: z
    .strictObject({
      rounds: z.int().min(1).max(20_000).describe('The most passes over the rows. Fewer are used if more do not help.'),
      schedule: z.int().min(1).max(20_000).describe('Over how many rounds the learning rate falls to zero, at least.'),
      width: z.int().min(8).max(256).multipleOf(8).describe('The units in each hidden layer: a multiple of 8.'),
      layers: z.int().min(1).max(6).describe('The number of hidden layers.'),
      members: z.int().min(1).max(16).describe('How many nets are trained and averaged.'),
      embedding: z.int().min(1).max(4).describe('How many learned curves stand for each column of numbers.'),
      detail: z.number().min(0).max(100).describe('How readily those curves bend. 0 keeps them straight.'),
      learning_rate: share.describe('The size of the largest steps.'),
      weight_decay: z.number().min(0).max(1).describe('How hard weights are pulled towards zero.'),
      noise: z.number().min(0).max(1).describe('How far numbers are shaken at first, as a share of their range.'),
      batch: z.int().min(4).max(1024).multipleOf(4).describe('The rows in each step: a multiple of 4.'),
    })
    .partial(),
} satisfies About;
