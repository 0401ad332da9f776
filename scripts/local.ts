// `npm run local`: the real stack on an emulator, until Ctrl-C.
import { once } from 'node:events';
import { messageOf } from '../shared/errors.ts';
import { deployToEmulator, type Outputs } from './emulator/deploy.ts';
import { clientVariables } from './emulator/environment.ts';
import { type Emulator, startMiniStack } from './emulator/ministack.ts';

const interrupt = new AbortController();
const { signal } = interrupt;
const interrupted = once(signal, 'abort');
for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => interrupt.abort());

let emulator: Emulator | undefined;
try {
  emulator = await startMiniStack({ name: 'local', port: 4566, signal });
  console.error(`MiniStack is listening on ${emulator.endpoint}. Deploying the stack...`);
  console.log(instructions(emulator, await deployToEmulator(emulator.endpoint, { signal })));
  await Promise.race([interrupted, emulator.ended]);
  if (!signal.aborted) throw new Error(`MiniStack ended unexpectedly. See ${emulator.logFile}`);
} catch (error) {
  if (!signal.aborted) {
    console.error(messageOf(error));
    process.exitCode = 1;
  }
} finally {
  await emulator?.stop();
  if (emulator) console.error('\nThe emulator has stopped, and its buckets are gone.');
}

function instructions({ endpoint, logFile }: Emulator, outputs: Outputs): string {
  const assign = (name: string, value: string) =>
    process.platform === 'win32' ? `$env:${name} = '${value}'` : `export ${name}=${value}`;
  const variables = Object.entries(clientVariables(endpoint)).map(([name, value]) => assign(name, value));
  return `
Stockpot is running. In another terminal:

  ${variables.join('\n  ')}

  node dist/cli/main.js upload examples/ingredients/ingredients.csv --recipe examples/ingredients/recipe.yaml --wait
  node dist/cli/main.js runs

Or with any S3 client:

  aws s3 cp FILE.csv s3://${outputs.InboxBucketName}/DATASET/
  aws s3 ls --recursive s3://${outputs.ResultsBucketName}/DATASET/

The emulator's log is ${logFile}. Press Ctrl-C to stop.`;
}
