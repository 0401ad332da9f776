import { score } from '../../score.ts';
import { itemHandler } from '../stage-handler.ts';

export const handler = itemHandler('score', score);
