import { collect } from '../../collect.ts';
import { stageHandler } from '../stage-handler.ts';

export const handler = stageHandler('collect', collect);
