import { parentPort, workerData } from 'node:worker_threads';
import { allowThreads } from '../../shared/base/kernels/threads.ts';
import { Host, type ItemStageName } from './job.ts';

interface Order {
  stage: ItemStageName;
  item: number;
  /** The pool's threads, and how many of its workers have an item. */
  threads: number;
  busy: Int32Array;
}

const host = new Host(workerData);
await import('../clean.ts');

// An error is left uncaught, which hands it to the pool.
parentPort!.on('message', async ({ stage, item, threads, busy }: Order) => {
  allowThreads(threads, busy);
  await host.runItem(stage, item);
  parentPort!.postMessage(item);
});
