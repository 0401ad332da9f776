import { stat } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { allowThreads } from '../../shared/base/kernels/threads.ts';
import type { StageName } from '../../shared/base/run/status.ts';
import { SHARD_BYTES } from '../../shared/reading/reader/cuts.ts';
import type { Stage, Step } from '../common/stage.ts';
import { Host, type Job } from './job.ts';
import { Pool } from './pool.ts';

export interface WorkflowOptions {
  /** Worker threads; 0 runs everything in the calling thread. Default: one per core. */
  threads?: number;
  onProgress?: (stage: StageName, done?: number, total?: number) => void;
}

const STAGES = {
  plan: async () => (await import('../plan.ts')).plan,
  merge: async () => (await import('../merge/merge.ts')).merge,
  featurize: async () => (await import('../featurize.ts')).featurize,
  evaluate: async () => (await import('../evaluate.ts')).evaluate,
  publish: async () => (await import('../publish.ts')).publish,
} satisfies Partial<Record<StageName, () => Promise<Stage>>>;

const FOLLOWS = { clean: 'merge', featurize: 'featurize', train: 'evaluate', score: 'publish' } as const;

/** Below this size, starting a thread costs more than one item's work. */
const SMALL_FILE = 256 << 10;
/** From this size, a file may unpack to several shards, and its training has work for a second thread anyway. */
const LARGE_IF_PACKED = 1 << 20;

/** The state machine, on this machine. Returns the last step: `done`, `failed`, or `stopAt`. */
export async function runWorkflow(job: Job, options: WorkflowOptions, stopAt?: Step['next']): Promise<Step> {
  const { threads = availableParallelism(), onProgress = () => {} } = options;
  const { size } = await stat(job.input);
  const small = size < SMALL_FILE;
  allowThreads(threads);
  const host = new Host(job);
  const pool = new Pool(job, threads);
  const run = async (name: keyof typeof STAGES, after?: Step) => {
    onProgress(name);
    const stage = await STAGES[name]();
    return host.call((context) => stage(context, after));
  };
  try {
    // Planning keeps one core busy, so the workers start on the others. A packed file has more shards than it seems.
    if (!small) pool.prepare(Math.max(size > LARGE_IF_PACKED ? 2 : 1, Math.ceil(size / SHARD_BYTES)));
    let step = await run('plan');
    while (step.next !== 'done' && step.next !== 'failed' && step.next !== stopAt) {
      if (step.next === 'apply' || step.next === 'merge') throw new Error(`Only a run on AWS leads to ${step.next}`);
      if ('items' in step) {
        const { next, items } = step;
        let done = 0;
        onProgress(next, done, items.length);
        const onDone = () => onProgress(next, ++done, items.length);
        if (threads > 0 && !(small && items.length === 1)) await pool.run(next, items, onDone);
        else for (const item of items) await host.runItem(next, item).then(onDone);
      }
      step = await run(FOLLOWS[step.next], step);
    }
    return step;
  } finally {
    await pool.close();
  }
}
