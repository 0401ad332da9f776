import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { packageRoot } from '../../shared/base/package.ts';
import type { ItemStageName, Job } from './job.ts';

const WORKER = join(
  packageRoot,
  import.meta.url.endsWith('.ts') ? 'functions/local/worker.ts' : 'dist/functions/local/worker.js',
);

/** Worker threads, where the cloud has a Map state. */
export class Pool {
  readonly #job: Job;
  readonly #size: number;
  readonly #workers: Worker[] = [];
  /** An error from a worker that had no item yet would otherwise end the process. */
  #failure: unknown;

  constructor(job: Job, size: number) {
    this.#job = job;
    this.#size = size;
  }

  /** Starts enough workers for this many items. Each loads the clean stage while it waits. */
  prepare(items: number): void {
    while (this.#workers.length < Math.min(this.#size, items)) {
      const worker = new Worker(WORKER, { workerData: this.#job, execArgv: [] });
      this.#workers.push(worker.on('error', (error) => (this.#failure ??= error)));
    }
  }

  async run(stage: ItemStageName, items: readonly number[], onDone: () => void): Promise<void> {
    if (this.#failure) throw this.#failure;
    this.prepare(items.length);
    const queue = [...items];
    // Cores that get no item, or no further one, help the kernels of those that are still at work.
    const busy = new Int32Array(new SharedArrayBuffer(4)).fill(Math.min(this.#workers.length, items.length));
    const drain = async (worker: Worker) => {
      for (let item = queue.shift(); item !== undefined; item = queue.shift()) {
        worker.postMessage({ stage, item, threads: this.#size, busy });
        await once(worker, 'message').catch((error) => {
          queue.length = 0;
          throw error;
        });
        if (queue.length === 0) Atomics.sub(busy, 0, 1);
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
