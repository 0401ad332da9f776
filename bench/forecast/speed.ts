import { execFileSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withFolder } from '../../functions/local/temporary.ts';
import { installPython } from '../../scripts/python.ts';
import { packageRoot } from '../../shared/base/package.ts';
import { markdown } from '../field.ts';
import { measure } from '../speed/measure.ts';

/** 1,000 monthly series of the M3 competition, from file to file. The peer's imports are not timed. */
export async function benchSpeed(): Promise<string> {
  const python = await installPython('statsforecast');
  const peer = join(import.meta.dirname, 'peer.py');
  return withFolder(join(tmpdir(), 'stockpot-bench-'), async (folder) => {
    const file = join(folder, 'monthly.csv');
    execFileSync(python, [peer, 'write', file]);
    const command = [join(packageRoot, 'dist/cli/main.js'), 'run', file, '--forecast', 'y', '--horizon', '18'];
    const [own, theirs] = await measure(
      [
        [process.execPath, ...command, '--out', join(folder, 'run')],
        [python, peer, 'forecast', file],
      ],
      3,
    );
    if (own!.seconds >= theirs!.seconds) process.exitCode = 1;
    const row = (name: string, { seconds, peakMb }: NonNullable<typeof own>) => [
      name,
      seconds.toFixed(1),
      Math.round(peakMb),
    ];
    return markdown(['', 'Seconds', 'MB'], [row('Stockpot', own!), row("statsforecast's AutoETS", theirs!)]);
  });
}
