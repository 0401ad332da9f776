import { plan } from '../../plan.ts';
import { stageHandler } from '../stage-handler.ts';

export const handler = stageHandler('plan', plan);
