import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Kernel } from './load.ts';

/** A kernel's function, to be called once per part as `name(part, thread, ...values)`, on memory that is shared. */
export interface SharedCall {
  module: object;
  memory: object;
  name: string;
  values: number[];
  parts: number;
}

/** Past this, a pass is bound by memory and not by arithmetic. */
const MOST_THREADS = 8;
/** The counters of one call. A helper that comes late finds every part taken, and touches nothing. */
const [TAKEN, DONE, FAILED] = [0, 1, 2];

// As text, a helper needs no file of its own in a bundle.
const HELPER = `
const { parentPort, workerData: thread } = require('node:worker_threads');
parentPort.on('message', (call) => (call.present ? serve(call) : takeParts(call)));
function serve({ module, memory, fit, globals, present }) {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  for (const name in globals) exports[name].value = globals[name];
  try {
    exports.serve(fit);
  } catch {
    exports.abandon();
  }
  Atomics.store(present, thread, 0);
}
function takeParts({ module, memory, name, values, parts, counters }) {
  let run;
  for (let part; (part = Atomics.add(counters, ${TAKEN}, 1)) < parts; ) {
    try {
      run ??= new WebAssembly.Instance(module, { env: { memory } }).exports[name];
      run(part, thread, ...values);
    } catch {
      Atomics.store(counters, ${FAILED}, 1);
    }
    Atomics.add(counters, ${DONE}, 1);
    Atomics.notify(counters, ${DONE});
  }
}`;

const helpers: Worker[] = [];
let allowed = availableParallelism();
let sharers: Int32Array | undefined;

/**
 * Sets how many threads a kernel may use from this one, itself included. Results do not depend on it. If they are
 * shared with other threads, the first word of `among` counts those that are at work, and may change at any time.
 */
export function allowThreads(threads: number, among?: Int32Array): void {
  allowed = threads;
  sharers = among;
}

/** How many threads a kernel may use now. */
export function kernelThreads(): number {
  const share = sharers ? Math.floor(allowed / Math.max(1, Atomics.load(sharers, 0))) : allowed;
  return Math.max(1, Math.min(share, MOST_THREADS));
}

/** How many it may come to use, once those that it shares them with are done. */
export function mostThreads(): number {
  return Math.max(1, Math.min(allowed, MOST_THREADS));
}

function helper(thread: number): Worker {
  helpers[thread] ??= new Worker(HELPER, { eval: true, workerData: thread, execArgv: [] });
  helpers[thread].unref();
  return helpers[thread];
}

/** An idle helper never collects its garbage, so it would hold on to every memory that it has worked in. */
export function endHelpers(): void {
  for (const worker of helpers.splice(0)) void worker?.terminate();
}

/**
 * Helpers for a kernel whose jobs are too short for a message each, and which hands them out itself. It exports
 * `serve(fit)`, which returns when the fit is over or has been idle for a while, and `abandon()` for a part that traps.
 */
export class Crew {
  readonly #call: { module: object; memory: object; fit: number; present: Int32Array };
  readonly #globalsOf: (thread: number) => Record<string, number>;

  /** The memory that is open has room for `threads` threads. */
  constructor(
    kernel: Kernel<string>,
    fit: number,
    threads: number,
    globalsOf: (thread: number) => Record<string, number>,
  ) {
    const { module, memory } = kernel.current;
    this.#call = { module, memory, fit, present: new Int32Array(new SharedArrayBuffer(4 * threads)) };
    this.#globalsOf = globalsOf;
  }

  /** Sends for the helpers that are allowed now and are not there, without waiting. Returns the number of threads. */
  summon(): number {
    const { present } = this.#call;
    const threads = Math.min(present.length, kernelThreads());
    for (let thread = 1; thread < threads; thread++) {
      if (!Atomics.exchange(present, thread, 1))
        helper(thread).postMessage({ ...this.#call, globals: this.#globalsOf(thread) });
    }
    return threads;
  }
}

/** Calls `name(part, thread, ...values)` for every part, on up to `threads` threads, in the memory that is open. */
export function inParts<Name extends string>(
  kernel: Kernel<Name>,
  name: Name,
  parts: number,
  threads: number,
  values: number[],
): void {
  const { module, memory, run } = kernel.current;
  if (threads > 1) shareOut({ module, memory, name, values, parts }, threads, run[name]);
  else for (let part = 0; part < parts; part++) run[name](part, 0, ...values);
}

/** Returns when every part is done. This thread is number 0 and takes parts too, so it never waits for a helper to start. */
export function shareOut(call: SharedCall, threads: number, run: (...values: number[]) => number): void {
  const counters = new Int32Array(new SharedArrayBuffer(12));
  for (let thread = 1; thread < Math.min(threads, call.parts); thread++)
    helper(thread).postMessage({ ...call, counters });
  for (let part = Atomics.add(counters, TAKEN, 1); part < call.parts; part = Atomics.add(counters, TAKEN, 1)) {
    run(part, 0, ...call.values);
    Atomics.add(counters, DONE, 1);
  }
  for (let done = Atomics.load(counters, DONE); done < call.parts; done = Atomics.load(counters, DONE))
    Atomics.wait(counters, DONE, done);
  if (Atomics.load(counters, FAILED)) throw new Error(`The kernel ${call.name} failed on a helper thread`);
}
