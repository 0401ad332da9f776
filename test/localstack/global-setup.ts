import { deployedOn } from '../e2e/support/deployed.ts';
import { startLocalStack } from './localstack.ts';

export default deployedOn(() => startLocalStack({ name: 'localstack' }));
