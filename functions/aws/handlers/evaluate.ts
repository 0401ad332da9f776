import { evaluate } from '../../evaluate.ts';
import { stageHandler } from '../stage-handler.ts';

export const handler = stageHandler('evaluate', evaluate);
