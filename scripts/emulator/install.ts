import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { copyFile, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { packageRoot } from '../../shared/package.ts';
import { runProgram } from './run-program.ts';

const venv = join(packageRoot, '.local', 'ministack');
const requirements = join(import.meta.dirname, 'requirements.txt');

/** Installs the pinned MiniStack into a virtual environment, unless it is there already. Gives that Python's path. */
export async function installMiniStack(signal?: AbortSignal): Promise<string> {
  const python = join(venv, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
  // Copied last, so that an interrupted install is done again.
  const installed = join(venv, 'requirements.txt');
  const current = await readFile(installed, 'utf8').catch(() => undefined);
  if (existsSync(python) && current === (await readFile(requirements, 'utf8'))) return python;

  console.error(`Installing MiniStack into ${venv}`);
  await runProgram(systemPython(), ['-m', 'venv', '--clear', venv], { signal });
  await runProgram(python, ['-m', 'pip', 'install', '--disable-pip-version-check', '-r', requirements], { signal });
  await copyFile(requirements, installed);
  return python;
}

function systemPython(): string {
  const isRecent = (name: string) =>
    spawnSync(name, ['-c', 'import sys; sys.exit(sys.version_info < (3, 10))']).status === 0;
  const python = ['python3', 'python', 'py'].find(isRecent);
  if (!python) throw new Error('The emulator needs Python 3.10 or later on the PATH. "stockpot run" works without it.');
  return python;
}
