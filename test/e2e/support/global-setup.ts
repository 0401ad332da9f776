import { startMiniStack } from '../../../scripts/emulator/ministack.ts';
import { deployedOn } from './deployed.ts';

const endpoint = process.env.AWS_ENDPOINT_URL;

/** The emulator at AWS_ENDPOINT_URL, or else a MiniStack of the suite's own. */
export default deployedOn(() => (endpoint ? { endpoint } : startMiniStack({ name: 'e2e' })));
