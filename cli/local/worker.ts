import { parentPort, workerData } from 'node:worker_threads';
import { Host, type ItemStageName } from './job.ts';

const host = new Host(workerData);

// An error is left uncaught, which hands it to the pool.
parentPort!.on('message', async ({ stage, item }: { stage: ItemStageName; item: number }) => {
  await host.runItem(stage, item);
  parentPort!.postMessage(item);
});
