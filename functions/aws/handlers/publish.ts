import { publish } from '../../publish.ts';
import { stageHandler } from '../stage-handler.ts';

export const handler = stageHandler('publish', publish);
