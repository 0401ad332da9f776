import { Glossary } from '../../../reporting/scores.ts';

export const SCORES = new Glossary({
  accuracy: {
    name: 'Accuracy',
    meaning: 'The share of rows predicted correctly.',
    shown: 'percent',
    besideGuess: true,
  },
  auc: {
    name: 'AUC',
    meaning: 'How well the classes are told apart: 0.5 is guessing and 1 is perfect.',
    shown: 'ratio',
  },
  f1: { name: 'F1', meaning: 'Balances missed cases against false alarms: 1 is perfect.', shown: 'ratio' },
  log_loss: {
    name: 'Log loss',
    meaning: 'The error of the probabilities: lower is better.',
    lowerIsBetter: true,
    shown: 'ratio',
  },
  balanced_accuracy: {
    name: 'Balanced accuracy',
    meaning: 'The share of each class that is found, on average.',
    shown: 'percent',
  },
  average_precision: {
    name: 'Average precision',
    meaning: "How many flags are right, on average as more are raised. Guessing gets the class's share.",
    shown: 'ratio',
  },
  mape: {
    name: 'MAPE',
    meaning: 'The average error, as a share of the actual value.',
    lowerIsBetter: true,
    shown: 'percent',
  },
  rmsle: {
    name: 'RMSLE',
    meaning: 'The typical error of the logarithm: 0.1 is about 10%.',
    lowerIsBetter: true,
  },
  rmse: {
    name: 'RMSE',
    meaning: 'The typical error, with large errors weighing more.',
    lowerIsBetter: true,
    besideGuess: true,
  },
  mae: { name: 'MAE', meaning: "The average error, in the target's units.", lowerIsBetter: true },
  r2: { name: 'R²', meaning: 'The share of the variation explained: 0 is none and 1 is all.', shown: 'ratio' },
});
