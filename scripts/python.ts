import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { copyFile, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { packageRoot } from '../shared/base/package.ts';
import { runProgram } from './run-program.ts';

/** Python is for the emulators and the benchmarks' peers only. `minor` is the oldest Python 3 that the pins allow. */
const ENVIRONMENTS = {
  ministack: { requirements: 'scripts/emulator/requirements.txt', minor: 10 },
  localstack: { requirements: 'test/localstack/requirements.txt', minor: 13 },
  autogluon: { requirements: 'bench/accuracy/requirements.txt', minor: 11 },
  statsforecast: { requirements: 'bench/forecast/requirements.txt', minor: 11 },
  peers: { requirements: 'bench/requirements.txt', minor: 11 },
};

/** Installs pinned packages into a git-ignored virtual environment, unless they are there. Gives its Python's path. */
export async function installPython(name: keyof typeof ENVIRONMENTS, signal?: AbortSignal): Promise<string> {
  const venv = join(packageRoot, '.local', name);
  const requirements = join(packageRoot, ENVIRONMENTS[name].requirements);
  const python = join(venv, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
  // Copied last, so that an interrupted install is done again.
  const installed = join(venv, 'requirements.txt');
  const current = await readFile(installed, 'utf8').catch(() => undefined);
  if (existsSync(python) && current === (await readFile(requirements, 'utf8'))) return python;

  console.error(`Installing Python packages into ${venv}`);
  await runProgram(systemPython(ENVIRONMENTS[name].minor), ['-m', 'venv', '--clear', venv], { signal });
  await runProgram(python, ['-m', 'pip', 'install', '--disable-pip-version-check', '-r', requirements], { signal });
  await copyFile(requirements, installed);
  return python;
}

function systemPython(minor: number): string {
  const isRecent = (name: string) =>
    spawnSync(name, ['-c', `import sys; sys.exit(sys.version_info < (3, ${minor}))`]).status === 0;
  const python = ['python3', 'python', 'py', `python3.${minor}`].find(isRecent) ?? pyenvPythons().find(isRecent);
  if (!python) throw new Error(`This needs Python 3.${minor} or later on the PATH. "stockpot run" works without it.`);
  return python;
}

/** pyenv keeps all but the selected version off the PATH. */
function pyenvPythons(): string[] {
  const root = spawnSync('pyenv', ['root'], { encoding: 'utf8' }).stdout?.trim();
  const versions = root && join(root, 'versions');
  return versions && existsSync(versions)
    ? readdirSync(versions).map((name) => join(versions, name, 'bin/python'))
    : [];
}
