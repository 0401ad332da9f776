import { predict } from '../../predict.ts';
import { stageHandler } from '../stage-handler.ts';

export const handler = stageHandler('predict', predict);
