import type { RunOptions } from '../../functions/local/run.ts';
import { Progress } from '../progress.ts';

/** The flags that every local command shares. */
export interface LocalFlags {
  recipe?: string;
  target?: string;
  sheet?: string;
  threads?: number;
}

/** Shows progress while `work` runs. Call `quiet` before printing from inside it. */
export async function withProgress<T>(
  flags: LocalFlags,
  work: (options: RunOptions, quiet: () => void) => Promise<T>,
): Promise<T> {
  const progress = new Progress();
  const { recipe, target, sheet, threads } = flags;
  try {
    return await work({ recipe, target, sheet, threads, onProgress: (...state) => progress.show(...state) }, () =>
      progress.stop(),
    );
  } finally {
    progress.stop();
  }
}
