import { Glossary } from '../../../reporting/scores.ts';

export const SCORES = new Glossary({
  mae: {
    name: 'Typical miss (MAE)',
    meaning: "How far off a step was on average, in the target's own unit.",
    lowerIsBetter: true,
  },
  wape: {
    name: 'Miss as a share (WAPE)',
    meaning: 'All misses over all values.',
    lowerIsBetter: true,
    shown: 'percent',
  },
  mase: {
    name: 'MASE',
    meaning:
      'The miss over the usual change from one season to the next, or one step if there is none. Each series counts alike.',
    lowerIsBetter: true,
  },
  coverage: {
    name: 'Inside the range',
    meaning: 'Values that lay in ranges which were set on other backtests.',
    shown: 'percent',
  },
});
