import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { packageRoot } from '../../shared/package.ts';
import type { ItemStageName, Job } from './job.ts';

const WORKER = join(packageRoot, import.meta.url.endsWith('.ts') ? 'cli/local/worker.ts' : 'dist/cli/local/worker.js');

/** Worker threads, where the cloud has a Map state. They start when first needed. */
export class Pool {
  readonly #job: Job;
  readonly #size: number;
  readonly #workers: Worker[] = [];

  constructor(job: Job, size: number) {
    this.#job = job;
    this.#size = size;
  }

  async run(stage: ItemStageName, items: readonly number[], onDone: () => void): Promise<void> {
    while (this.#workers.length < Math.min(this.#size, items.length)) {
      this.#workers.push(new Worker(WORKER, { workerData: this.#job, execArgv: [] }));
    }
    const queue = [...items];
    // Cores that get no item help the kernels of those that do.
    const threads = Math.floor(this.#size / Math.min(this.#size, items.length));
    const drain = async (worker: Worker) => {
      for (let item = queue.shift(); item !== undefined; item = queue.shift()) {
        worker.postMessage({ stage, item, threads });
        await once(worker, 'message').catch((error) => {
          queue.length = 0;
          throw error;
        });
        onDone();
      }
    };
    // Waits for all, so that none is ended in the middle of native code.
    const failed = (await Promise.allSettled(this.#workers.map(drain))).find((result) => result.status === 'rejected');
    if (failed) throw failed.reason;
  }

  async close(): Promise<void> {
    await Promise.all(this.#workers.map((worker) => worker.terminate()));
  }
}
