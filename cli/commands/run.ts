import { basename, join } from 'node:path';
import { runLocally } from '../../functions/local/run.ts';
import { readEffort, readTimeLimit } from '../../shared/base/effort.ts';
import { datasetName } from '../../shared/base/run/files.ts';
import { readHorizon } from '../../shared/tasks/forecast/limits.ts';
import { printSummary } from '../summary.ts';
import { type LocalFlags, withProgress } from './options.ts';

interface RunFlags extends LocalFlags {
  out?: string;
  forecast?: string;
  horizon?: string;
  anomalies?: boolean;
  effort?: string;
  timeLimit?: string;
}

export async function run(file: string, flags: RunFlags): Promise<void> {
  const effort = readEffort(flags.effort, '--effort');
  const timeLimit = readTimeLimit(flags.timeLimit, '--time-limit');
  const questions = {
    forecast: flags.forecast,
    horizon: readHorizon(flags.horizon, '--horizon'),
    anomalies: flags.anomalies,
  };
  // The user's clock has run since the command was given.
  const startedAt = new Date(performance.timeOrigin);
  const out = flags.out ?? join('stockpot-runs', datasetName(basename(file)).replace(/^\.+$/, 'table'));
  await printSummary(
    await withProgress(flags, (options) =>
      runLocally(file, out, { ...options, ...questions, effort, timeLimit, startedAt }),
    ),
    out,
  );
}
