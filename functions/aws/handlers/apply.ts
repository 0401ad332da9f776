import { apply } from '../../apply.ts';
import { itemHandler } from '../stage-handler.ts';

export const handler = itemHandler('apply', apply);
