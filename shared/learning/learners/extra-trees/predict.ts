export { averageTrees as predictExtraTrees } from '../forest/predict.ts';
