import { train } from '../../train.ts';
import { itemHandler } from '../stage-handler.ts';

export const handler = itemHandler('train', train);
