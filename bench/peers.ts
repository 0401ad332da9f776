import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../shared/package.ts';

const venv = join(packageRoot, '.local', 'peers');
const onWindows = process.platform === 'win32';

/** Installs the pinned peers into a git-ignored virtual environment, and gives its Python. Output goes to stderr. */
export function installPeers(): string {
  const python = join(venv, onWindows ? 'Scripts/python.exe' : 'bin/python');
  const run = (program: string, ...args: string[]) => execFileSync(program, args, { stdio: ['ignore', 2, 2] });
  if (!existsSync(python)) run(onWindows ? 'py' : 'python3', '-m', 'venv', venv);
  run(
    python,
    '-m',
    'pip',
    'install',
    '-q',
    '--disable-pip-version-check',
    '-r',
    join(import.meta.dirname, 'requirements.txt'),
  );
  return python;
}
