import { clean } from '../../clean.ts';
import { itemHandler } from '../stage-handler.ts';

export const handler = itemHandler('clean', clean);
