// Runs a large table on the emulated stack, and checks that every invocation would fit Lambda.
// Usage: npm run bench:scale [-- --table brewery|sales --rows 10000000 --memory 3008]

import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, rename, stat, writeFile } from 'node:fs/promises';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs, promisify } from 'node:util';
import { aligned } from '../cli/terminal.ts';
import { breweryCsv } from '../examples/brewery/generate.ts';
import { s3Client } from '../functions/aws/clients.ts';
import { runPrefix } from '../functions/aws/keys.ts';
import { STAGE_SECONDS } from '../functions/aws/settings.ts';
import { deployToEmulator } from '../scripts/emulator/deploy.ts';
import { emulatorEnvironment, REGION } from '../scripts/emulator/environment.ts';
import { startMiniStack } from '../scripts/emulator/ministack.ts';
import { USUAL_MEMORY_MB } from '../shared/base/memory.ts';
import { packageRoot } from '../shared/base/package.ts';
import { FILES } from '../shared/base/run/files.ts';
import type { Metrics, Provenance } from '../shared/base/run/metrics.ts';
import type { Status } from '../shared/base/run/status.ts';
import { S3Store } from '../shared/base/store/s3-store.ts';
import type { Store } from '../shared/base/store/store.ts';
import { getJson } from '../shared/base/store/store.ts';
import { count } from '../shared/base/text.ts';
import { estimateCost } from '../shared/reporting/cost.ts';
import { rmseOnNewSales, salesCsv } from './sales.ts';
import { readInvocations } from './scale/invocations.ts';
import { costsByStage, misses, type StageCost } from './scale/stages.ts';

const { values: flags } = parseArgs({
  options: {
    table: { type: 'string', default: 'brewery' },
    rows: { type: 'string', default: '10000000' },
    memory: { type: 'string', default: String(USUAL_MEMORY_MB) },
  },
});
if (!/^[1-9]\d*$/.test(flags.rows)) throw new Error('--rows takes a whole number, written with digits only.');
const rows = Number(flags.rows);
const memoryMb = Number(flags.memory);
const cache = join(packageRoot, '.local', 'bench');
const TABLES = {
  brewery: { csv: breweryCsv, question: ['--recipe', 'examples/brewery/recipe.yaml'] },
  sales: { csv: salesCsv, question: ['--target', 'y'] },
};
if (!Object.hasOwn(TABLES, flags.table)) throw new Error('--table takes brewery or sales.');
const DATASET = flags.table as keyof typeof TABLES;
/** How far the loss of a fit in parts may be above that of one in one process. */
const MOST_WORSE = 0.02;
/** So that a run that hangs does not hold the benchmark for ever. */
const PATIENCE_MS = 60 * 60_000;

async function tableFile(): Promise<string> {
  const path = join(cache, `${DATASET}-${rows}.csv`);
  if (existsSync(path)) return path;
  console.error(`Generating ${path}...`);
  await mkdir(cache, { recursive: true });
  await writeFile(`${path}.part`, TABLES[DATASET].csv(rows, 1));
  await rename(`${path}.part`, path);
  return path;
}

/** Deploys, uploads with the `stockpot` command, and waits. Gives the finished run's folder. */
async function runOnStack(endpoint: string, file: string) {
  console.error('Deploying...');
  const outputs = await deployToEmulator(endpoint, { memorySize: memoryMb });
  const credentials = { accessKeyId: 'test', secretAccessKey: 'test' };
  const s3 = s3Client({ endpoint, region: REGION, credentials, forcePathStyle: true });
  console.error('Uploading...');
  const upload = ['dist/cli/main.js', 'upload', file, '--dataset', DATASET, ...TABLES[DATASET].question];
  const options = { cwd: packageRoot, env: emulatorEnvironment(endpoint) };
  const run = (await promisify(execFile)(process.execPath, upload, options)).stdout.trim();
  const folder = new S3Store(s3, outputs.ResultsBucketName, runPrefix({ dataset: DATASET, run }));

  const began = Date.now();
  for (let stage: string | undefined; Date.now() - began < PATIENCE_MS; await sleep(1000)) {
    const status = await getJson<Status>(folder, FILES.status);
    const seconds = Math.round((Date.now() - began) / 1000);
    if (status?.status === 'failed') throw new Error(`The run failed at ${status.stage}: ${status.error?.message}`);
    if (status?.status === 'succeeded') return { run, folder, seconds };
    if (status?.stage !== stage) console.error(`${seconds} s: ${status?.stage}`);
    stage = status?.stage;
  }
  throw new Error('The run did not end within an hour.');
}

function printCosts(costs: StageCost[]): void {
  const table = costs.map(({ stage, invocations, seconds, longest, peakMb }) =>
    [stage, invocations, seconds.toFixed(1), longest.toFixed(1), peakMb].map(String),
  );
  console.log(aligned([['Stage', 'Invocations', 'Total s', 'Longest s', 'Peak MB'], ...table], ''));
  const { gbSeconds, transitions, dollars } = estimateCost(costs, { memoryMb, architecture: 'x86_64' });
  console.log(
    `On AWS: ${Math.round(gbSeconds)} GB-seconds and ${transitions} transitions, about $${dollars.toPrecision(2)}`,
  );
}

/** What is wrong with the model of the sales. With less memory than usual, it is set beside a local run's. */
async function salesFaults(folder: Store, { analyses }: Metrics): Promise<string[]> {
  const { loadModel, run }: typeof import('../library/index.ts') = await import(
    join(packageRoot, 'dist/library/index.js')
  );
  const faults = 'sample' in analyses.prediction! ? ['it learned from a sample'] : [];
  const rmse = await rmseOnNewSales(await loadModel((await folder.get(FILES.model('prediction')))!));
  console.log(`RMSE on new rows: ${rmse.toFixed(4)}`);
  if (memoryMb >= USUAL_MEMORY_MB) return faults;
  const out = join(packageRoot, '.local', 'scale-run');
  await run(file, { out, target: 'y' });
  const local = await rmseOnNewSales(await loadModel(out));
  console.log(`In one process: ${local.toFixed(4)}`);
  return rmse <= (1 + MOST_WORSE) * local ? faults : [...faults, 'its loss is over 2% above that of one process'];
}

const file = await tableFile();
const emulator = await startMiniStack({ name: 'scale' });
try {
  const { run, folder, seconds } = await runOnStack(emulator.endpoint, file);
  const report = join(packageRoot, '.local', 'scale-report.html');
  await writeFile(report, (await folder.get(FILES.report))!);
  const metrics = (await getJson<Metrics>(folder, FILES.metrics))!;
  const provenance = (await getJson<Provenance>(folder, FILES.provenance))!;
  // Publish logs its line just after it has written the status.
  await sleep(2000);
  const costs = costsByStage(await readInvocations(emulator.endpoint, run));

  console.log(
    `${count(rows, 'row')}, ${count((await stat(file)).size, 'byte')}: ${seconds} s from upload to ${report}`,
  );
  console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, shared by the emulator and all functions`);
  console.log(`Warnings: ${metrics.warnings.map(({ code }) => code).join(', ')}`);
  printCosts(costs);
  const faults = [
    ...(metrics.rows.kept === rows ? [] : [`${metrics.rows.kept} rows were kept`]),
    ...Object.entries(metrics.analyses).flatMap(([name, result]) =>
      'error' in result ? `${name}: ${result.error}` : [],
    ),
    ...(DATASET === 'sales' ? await salesFaults(folder, metrics) : []),
    ...misses(costs, [...provenance.stages, { stage: 'publish', invocations: 1 }], memoryMb),
  ];
  console.log(faults.length > 0 ? `FAILED: ${faults.join('; ')}` : `All under ${memoryMb} MB and ${STAGE_SECONDS} s.`);
  process.exitCode = faults.length > 0 ? 1 : 0;
} finally {
  await emulator.stop();
}
