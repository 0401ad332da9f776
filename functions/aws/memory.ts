import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { allowThreads } from '../../shared/base/kernels/threads.ts';
import { allowMemory } from '../../shared/base/memory.ts';

const MB_PER_PROCESSOR = 1769;

/** Sizes this process's work to its function's memory, and returns that in MB. */
export function fitToMemory(): number {
  const memoryMb = Number(process.env.AWS_LAMBDA_FUNCTION_MEMORY_SIZE);
  allowMemory(memoryMb);
  // With less than one processor's time, a helper thread would only take memory.
  allowThreads(memoryMb <= MB_PER_PROCESSOR ? 1 : availableParallelism());
  return memoryMb;
}

/** Of the function's memory. */
const TIGHT = 0.5;
let collect: (() => void) | undefined;

/** V8 does not know the function's limit, and would let dead arrays of an earlier invocation or download lie past it. */
export function freeIfTight(memoryMb: number): void {
  if (!(process.memoryUsage.rss() > TIGHT * memoryMb * 2 ** 20)) return;
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc') as () => void;
  }
  collect();
}

/** The most memory that this process has held, over all its invocations. */
export function peakMb(): number {
  let kilobytes = process.resourceUsage().maxRSS;
  try {
    // On Linux maxRSS starts at the peak of the parent process, which for an emulator includes every stored object.
    kilobytes = Number(readFileSync('/proc/self/status', 'utf8').match(/^VmHWM:\s+(\d+)/m)?.[1] ?? kilobytes);
  } catch {
    // Other systems have no such file.
  }
  return Math.round(kilobytes / 1024);
}
