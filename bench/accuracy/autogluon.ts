import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { installPython } from '../../scripts/python.ts';
import { fieldTables } from '../field.ts';
import type { Peers } from './compare.ts';

/** Every third table is enough to compare two machines. */
const EVERY = 3;

/** Runs AutoGluon on some tables, and returns its CPU time here as a multiple of the stored one. */
export async function timeAutoGluon(data: string, peers: Peers): Promise<number> {
  const python = await installPython('autogluon');
  const sums = { here: 0, stored: 0 };
  for (const { name, file, target, task } of [...fieldTables(data, 'predict')].filter((_, i) => i % EVERY === 0)) {
    const args = [join(import.meta.dirname, 'autogluon_time.py'), join(data, 'field/predict', file), target, task];
    const printed = execFileSync(python, args, { encoding: 'utf8', stdio: 'pipe' });
    const here: Peers[string][string] = JSON.parse(printed.trim().split('\n').at(-1)!);
    const stored = peers[file]!.autogluon!;
    sums.here += here.cpu_s;
    sums.stored += stored.cpu_s;
    console.log(
      `${name}: loss ${here.loss.toPrecision(4)} in ${here.cpu_s.toFixed(0)} s, stored ${stored.loss} in ${stored.cpu_s} s`,
    );
  }
  console.log(`AutoGluon takes ${(sums.here / sums.stored).toFixed(2)} of its stored time here.\n`);
  return sums.here / sums.stored;
}
