import { execFileSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { withFolder } from '../functions/local/temporary.ts';
import { packageRoot } from '../shared/base/package.ts';
import { FILES } from '../shared/base/run/files.ts';
import type { Metrics } from '../shared/base/run/metrics.ts';
import { csvLine } from '../shared/base/table/csv.ts';
import { PROBABILITY } from '../shared/scoring/task-scoring.ts';
import type { SupervisedResult } from '../shared/tasks/supervised/result.ts';

export type Row = Record<string, string>;

export interface FieldTable {
  file: string;
  target: string;
  task: string;
  kind?: 'entity' | 'time' | 'leak';
  column?: string;
  text_columns?: string[];
}

const rowsOf = (text: string) => parse<Row>(text, { columns: true });

/** The tables of one folder of the field data, or those whose names hold ONLY. */
export function* fieldTables(
  data: string,
  folder: string,
): Iterable<FieldTable & { name: string; position: number; rows: Row[] }> {
  const read = (file: string) => readFileSync(join(data, 'field', folder, file), 'utf8');
  for (const [position, table] of (JSON.parse(read('manifest.json')) as FieldTable[]).entries())
    if (table.file.match(process.env.ONLY ?? ''))
      yield { ...table, position, name: table.file.replace('.csv', ''), rows: rowsOf(read(table.file)) };
}

/** Makes a process note its CPU seconds, over all its threads, as it ends. */
const NOTE_CPU = `data:text/javascript,${encodeURIComponent(
  "import { appendFileSync } from 'node:fs'; process.on('exit', () => { const { user, system } = process.cpuUsage(); appendFileSync('cpu', (user + system) / 1e6 + ' '); });",
)}`;

/** Runs the built command on `train` with the target and `flags` alone, and scores `test`. Undefined if the table is refused. */
export function trainAndPredict({ target, task }: FieldTable, train: Row[], test: Row[], flags: string[] = []) {
  return withFolder(join(tmpdir(), 'stockpot-bench-'), async (folder) => {
    const write = (name: string, rows: Row[]) => {
      const lines = [Object.keys(rows[0]!), ...rows.map(Object.values)].map((cells) => csvLine(cells, true));
      writeFileSync(join(folder, name), lines.join(''));
      return name;
    };
    const stockpot = (...args: string[]) =>
      execFileSync(process.execPath, ['--import', NOTE_CPU, join(packageRoot, 'dist/cli/main.js'), ...args], {
        cwd: folder,
        stdio: 'pipe',
        encoding: 'utf8',
        maxBuffer: 1 << 28,
      });
    const began = performance.now();
    try {
      stockpot('run', write('train.csv', train), '--target', target, '--out', 'run', ...flags);
    } catch (error) {
      if ((error as { status?: number }).status === 2) return undefined;
      throw error;
    }
    const seconds = (performance.now() - began) / 1000;
    const metrics: Metrics = JSON.parse(readFileSync(join(folder, 'run', FILES.metrics), 'utf8'));
    const result = metrics.analyses.prediction as unknown as SupervisedResult;
    const scored = rowsOf(
      stockpot(
        'predict',
        'run',
        write('test.csv', test),
        '--raw',
        ...(task === 'regression' ? ['--range', '0.9'] : []),
      ),
    );
    const cost = {
      seconds,
      cpu: readFileSync(join(folder, 'cpu'), 'utf8')
        .split(' ')
        .reduce((sum, own) => sum + Number(own), 0),
      bytes: statSync(join(folder, 'run', FILES.model('prediction'))).size,
    };
    return { result, cost, warnings: metrics.warnings, scored: scored.filter((row) => row[target] !== '') };
  });
}

export const meanOver = <Item>(items: Item[], of: (item: Item) => number) =>
  items.reduce((sum, item) => sum + of(item), 0) / items.length;

/** The share of rows inside their range: of all, and of the quarter with the highest predictions. */
export function coverage(scored: Row[], target: string): string[] {
  if (!('lower' in scored[0]!)) return ['', ''];
  const highest = scored.toSorted((a, b) => +b.prediction! - +a.prediction!).slice(0, Math.round(scored.length / 4));
  const inside = (row: Row) => +(+row.lower! <= +row[target]! && +row[target]! <= +row.upper!);
  return [scored, highest].map((rows) => `${(100 * meanOver(rows, inside)).toFixed(1)}%`);
}

export const markdown = (head: string[], rows: (string | number)[][]) =>
  [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

/** Log loss, with probabilities floored at 1e-6, or RMSE. */
export function lossOn(scored: Row[], { target, task }: FieldTable): number {
  if (task === 'regression') return Math.sqrt(meanOver(scored, (row) => (+row[target]! - +row.prediction!) ** 2));
  return meanOver(scored, (row) => -Math.log(Math.max(1e-6, +row[PROBABILITY + row[target]]!)));
}
