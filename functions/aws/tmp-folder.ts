import { mkdir, mkdtemp, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Lends `work` an empty folder. Lambda keeps /tmp between invocations, even after one was killed. */
export async function withTmpFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const parent = join(tmpdir(), 'stockpot-stages');
  await mkdir(parent, { recursive: true });
  // On an emulator all functions share /tmp, so only what a dead process left is removed.
  for (const name of await readdir(parent)) {
    if (!isOtherLiveProcess(Number.parseInt(name, 10))) await rm(join(parent, name), { recursive: true, force: true });
  }
  const folder = await mkdtemp(join(parent, `${process.pid}-`));
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function isOtherLiveProcess(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch {
    return false;
  }
}
