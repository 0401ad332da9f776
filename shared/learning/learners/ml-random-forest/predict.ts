export { averageTrees as predictMlRandomForest } from '../forest/predict.ts';
