import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';

/** What a contender prints as its last line. Without `seconds`, its whole process is timed. */
export interface Report {
  seconds?: number;
  /** A sweep has one figure per k. */
  quality?: number | number[];
}

export interface Measurement extends Report {
  seconds: number;
  peakMb: number;
}

// These slow down a current numpy on machines that set them for an older one.
const { OPENBLAS_CORETYPE: _, OPENBLAS_L2_SIZE: __, ...env } = process.env;

/** Notes the peak resident size of a process and its descendants, such as Spark's JVM. Linux only. */
function notePeaks(pid: string, peaks: Map<string, number>): void {
  try {
    const peak = readFileSync(`/proc/${pid}/status`, 'utf8').match(/^VmHWM:\s+(\d+)/m)?.[1];
    if (peak) peaks.set(pid, Number(peak) / 1024);
    for (const task of readdirSync(`/proc/${pid}/task`)) {
      for (const child of readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? [])
        notePeaks(child, peaks);
    }
  } catch {
    // It ended while it was being read.
  }
}

async function measureOnce([program, ...args]: readonly string[]): Promise<Measurement> {
  const began = performance.now();
  const child = spawn(program!, args, { env, stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].on('data', (chunk) => {
      output[name] = (output[name] + chunk).slice(-8000);
    });
  }
  const peaks = new Map<string, number>();
  const watch = setInterval(() => notePeaks(String(child.pid), peaks), 100);
  const [code] = await once(child, 'close').finally(() => clearInterval(watch));
  const seconds = (performance.now() - began) / 1000;
  if (code !== 0) throw new Error(`${[program, ...args].join(' ')} failed:\n${output.stderr}`);
  const last = output.stdout.trimEnd().split('\n').at(-1)!;
  const report: Report = last.startsWith('{') ? JSON.parse(last) : {};
  return { seconds, ...report, peakMb: [...peaks.values()].reduce((a, b) => a + b, 0) };
}

/** A run this long varies little, and repeating the peers' would take hours. */
export const LONG_SECONDS = 60;

/** For each command, the run with the median time. They take turns, so that a busy spell slows them all. */
export async function measure(commands: readonly string[][], repeats: number): Promise<Measurement[]> {
  const runs = commands.map((): Measurement[] => []);
  for (let turn = 0; turn < repeats; turn++) {
    for (const [index, own] of runs.entries())
      if (turn === 0 || own[0]!.seconds < LONG_SECONDS) own.push(await measureOnce(commands[index]!));
  }
  return runs.map((own) => own.sort((a, b) => a.seconds - b.seconds)[own.length >> 1]!);
}
