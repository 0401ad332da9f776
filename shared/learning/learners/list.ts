/**
 * Each learner's folder, and its name in recipes. The folder has about.ts, fit.ts and predict.ts, which the build
 * gathers in listed/ so that each kind loads without the others.
 */
export const LEARNER_NAMES = [
  'baseline',
  'linear',
  'forest',
  'boosting',
  'net',
  'gaussian-process',
  'extra-trees',
  'neighbours',
  'ml-random-forest',
] as const;

export type LearnerName = (typeof LEARNER_NAMES)[number];
