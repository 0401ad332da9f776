import { featurize } from '../../featurize.ts';
import { stageHandler } from '../stage-handler.ts';

export const handler = stageHandler('featurize', featurize);
