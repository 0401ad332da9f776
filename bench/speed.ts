// Times Stockpot beside its peers, on the same data and cores.
// Usage: npm run bench [-- JOB... --repeats 3 --scale 1 --without PySpark]

import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { breweryCsv } from '../examples/brewery/generate.ts';
import { installPython } from '../scripts/python.ts';
import { packageRoot } from '../shared/base/package.ts';
import { newSalesCsv, salesCsv } from './sales.ts';
import { type Input, JOBS, type Peer } from './speed/jobs.ts';
import { LONG_SECONDS, measure } from './speed/measure.ts';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    repeats: { type: 'string', default: '3' },
    scale: { type: 'string', default: '1' },
    without: { type: 'string', multiple: true, default: [] },
  },
});
const unknown = positionals.find((name) => !Object.hasOwn(JOBS, name));
if (unknown) throw new Error(`There is no job ${unknown}. The jobs are ${Object.keys(JOBS).join(', ')}.`);

const python = await installPython('peers');
const script = (name: string) => join(import.meta.dirname, 'speed', name);
const studies = resolve(process.env.STOCKPOT_DATA ?? join(packageRoot, '../shared/data'), 'studies');
const ROWS = { brewery: 1e6, sales: 4e6, workbook: 2e5, points: 1e6, forest: 2e5, boosting: 1e6 };

/** Generated inputs are kept between runs. */
async function prepare(input: Input): Promise<{ path: string; size: string }> {
  if (input === 'wholesale') return { path: join(studies, 'wholesale.csv'), size: '440 × 8' };
  if (input === 'desserts') return { path: join(studies, 'epi_r.csv.zip'), size: '20,052 × 680' };
  const rows = Math.round(ROWS[input] * Number(flags.scale));
  const folder = join(packageRoot, '.local', 'bench');
  const path = join(
    folder,
    `${input}-${rows}.${input === 'brewery' || input === 'sales' ? 'csv' : input === 'workbook' ? 'xlsx' : 'parquet'}`,
  );
  if (!existsSync(path)) {
    await mkdir(folder, { recursive: true });
    const draft = `${path}.part`;
    if (input === 'brewery') await writeFile(draft, breweryCsv(rows, 1));
    else if (input === 'sales') await writeFile(draft, salesCsv(rows, 1));
    else if (input === 'workbook')
      execFileSync(python, [script('workbook.py'), draft, (await prepare('brewery')).path, String(rows)]);
    else
      execFileSync(python, [
        script('inputs.py'),
        draft,
        input === 'points' ? (await prepare('brewery')).path : String(rows),
      ]);
    await rename(draft, path);
  }
  return {
    path,
    size: `${rows.toLocaleString('en-US')} × ${{ brewery: 20, sales: 13, workbook: 20, points: 6, forest: 30, boosting: 30 }[input]}`,
  };
}

function peerCommand(peer: Peer, job: string): string[] {
  if (peer === 'DuckDB') return [process.execPath, script('stockpot.ts'), 'duckdb'];
  return [python, script(peer === 'PySpark' ? 'spark_peers.py' : 'python_peers.py'), job];
}

const printRow = (...cells: string[]) => console.log(`| ${cells.join(' | ')} |`);
const cost = ({ seconds, peakMb }: { seconds: number; peakMb: number }) =>
  `${Number(seconds.toPrecision(3))} s, ${Math.round(peakMb)} MB`;
const heading = ['Job', 'Size', 'Stockpot', 'Peer', 'Its time', 'Times as fast', 'Target', 'Quality'];
console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.versions.node}, median of ${flags.repeats} below ${LONG_SECONDS} s\n`,
);
printRow(...heading);
printRow(...heading.map(() => '---'));

const out = await mkdtemp(join(tmpdir(), 'stockpot-bench-'));
try {
  for (const [name, { title, input, study, targets, judge }] of Object.entries(JOBS)) {
    if (positionals.length > 0 && !positionals.includes(name)) continue;
    const { path, size } = await prepare(input);
    if (input === 'sales') await writeFile(join(out, 'new-sales.csv'), newSalesCsv());
    const command = study
      ? [
          join(packageRoot, 'dist/cli/main.js'),
          'run',
          path,
          '--recipe',
          join(packageRoot, 'examples', study, 'recipe.yaml'),
          '--out',
          join(out, name),
        ]
      : [script('stockpot.ts'), name, path, out];
    const peers = Object.entries(targets).filter(([peer]) => !flags.without.includes(peer));
    const commands = peers.map(([peer]) => [...peerCommand(peer as Peer, name), path, out]);
    const measured = await measure([[process.execPath, ...command], ...commands], Number(flags.repeats));
    const own = measured[0]!;
    for (const [index, [peer, target]] of peers.entries()) {
      const theirs = measured[index + 1]!;
      const ratio = theirs.seconds / own.seconds;
      const quality = judge?.([own.quality!].flat(), [theirs.quality!].flat());
      const met = ratio >= target && quality?.holds !== false;
      const verdict = `${target}: ${met ? 'met' : '**missed**'}`;
      printRow(title, size, cost(own), peer, cost(theirs), ratio.toFixed(2), verdict, quality?.text ?? '');
      if (!met) process.exitCode = 1;
    }
  }
} finally {
  await rm(out, { recursive: true, force: true });
}
