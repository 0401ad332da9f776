import { deployToEmulator } from '../../../scripts/emulator/deploy.ts';
import { startMiniStack } from '../../../scripts/emulator/ministack.ts';

/** One deploy for the whole suite, on the emulator at AWS_ENDPOINT_URL or else on one of its own. */
export default async function setup(project) {
  const emulator = process.env.AWS_ENDPOINT_URL ? undefined : await startMiniStack({ name: 'e2e' });
  const endpoint = emulator?.endpoint ?? process.env.AWS_ENDPOINT_URL;
  // A name of its own, so that a shared emulator's other stacks and earlier suites play no part.
  const name = `StockpotTest${Date.now().toString(36)}`;
  try {
    project.provide('stack', { name, endpoint, ...(await deployToEmulator(endpoint, { stack: name })) });
  } catch (error) {
    await emulator?.stop();
    throw error;
  }
  return () => emulator?.stop();
}
