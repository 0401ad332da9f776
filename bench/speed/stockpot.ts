// One timed step of Stockpot, or DuckDB's own copy: node stockpot.ts JOB INPUT FOLDER. Loading the input is not timed.

import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { packageRoot } from '../../shared/base/package.ts';
import type { FinishedAnalysis } from '../../shared/base/run/metrics.ts';
import type { StageName } from '../../shared/base/run/status.ts';
import type { NumericColumn } from '../../shared/base/table/table.ts';
import { lloyd } from '../../shared/learning/clustering/lloyd.ts';
import { emptyPoints, takePoints, totalError } from '../../shared/learning/clustering/points.ts';
import type { Settings } from '../../shared/learning/learners/learner.ts';
import { LEARNERS } from '../../shared/learning/learners/learners.ts';
import { predictBy } from '../../shared/learning/learners/predictors.ts';
import { auc } from '../../shared/learning/metrics/ranking.ts';
import { sqlText } from '../../shared/reading/sql/database.ts';
import { readParquet } from '../../shared/reading/sql/parquet.ts';
import type { ClusterResult } from '../../shared/tasks/cluster/result.ts';
import type { SupervisedResult } from '../../shared/tasks/supervised/result.ts';
import { rmseOnNewSales } from '../sales.ts';
import type { Report } from './measure.ts';

const [job, input, folder] = process.argv.slice(2) as [string, string, string];
/** `inputs.py` puts this many rows last, to test on. */
const TEST_ROWS = 50_000;

async function timed<T>(work: () => T | Promise<T>): Promise<[seconds: number, result: T]> {
  const began = performance.now();
  const result = await work();
  return [(performance.now() - began) / 1000, result];
}

async function readNumbers(width: number): Promise<Float64Array[]> {
  const schema = Array.from({ length: width }, (_, i) => ({ name: `x${i}`, type: 'number' as const }));
  return ((await readParquet(input, schema)).columns as NumericColumn[]).map(({ values }) => values);
}

async function learn(name: 'forest' | 'boosting', settings: Settings): Promise<Report> {
  const columns = await readNumbers(31);
  const y = columns.pop()!;
  const cut = y.length - TEST_ROWS;
  const matrix = (from: number, to: number) => ({
    rows: to - from,
    columns: columns.map((column) => column.subarray(from, to)),
    levels: columns.map(() => 0),
  });
  const train = { x: matrix(0, cut), y: { values: y.subarray(0, cut), classes: 2 } };
  const [seconds, { model }] = await timed(() => LEARNERS[name].fit(train, settings, { seed: 1 }));
  return { seconds, quality: auc(y.subarray(cut), predictBy(name, model, matrix(cut, y.length)), 2)! };
}

const built = (): Promise<typeof import('../../library/index.ts')> =>
  import(join(packageRoot, 'dist/library/index.js'));

/** Runs the built product, and times it from the start of one stage to the start of another. */
async function between(from: StageName, to: StageName, recipe: object) {
  const { run } = await built();
  const starts = new Map<StageName, number>();
  const metrics = await run(input, {
    out: join(folder, job),
    recipe,
    onProgress: (stage) => starts.set(stage, starts.get(stage) ?? performance.now()),
  });
  return { seconds: (starts.get(to)! - starts.get(from)!) / 1000, metrics };
}

async function query(sql: string) {
  const connection = await (
    await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' })
  ).connect();
  return (await connection.runAndReadAll(sql)).getRows();
}

/** The number of rows and a hash of all their cells. Whole numbers count as the doubles that Stockpot keeps. */
async function fingerprint(files: string): Promise<number[]> {
  const source = `read_parquet(${sqlText(files)})`;
  const cells = (await query(`DESCRIBE FROM ${source}`)).map(
    ([name, type]) => `"${name}"${type === 'BIGINT' ? '::DOUBLE' : ''}`,
  );
  return (await query(`SELECT count(*), bit_xor(hash(${cells})) >> 12 FROM ${source}`))[0]!.map(Number);
}

const STEPS: Record<string, () => Promise<Report>> = {
  async kmeans() {
    const columns = await readNumbers(6);
    const points = emptyPoints(columns[0]!.length, 6);
    for (const [j, column] of columns.entries())
      for (let i = 0; i < column.length; i++) points.values[i * 6 + j] = column[i]!;
    const start = takePoints(points, [...Array(32).keys()]);
    const [seconds, quality] = await timed(() => {
      const { labels, centres } = lloyd(points, start, { iterations: 20 });
      return totalError(points, labels, centres);
    });
    return { seconds, quality };
  },
  async sweep() {
    const { seconds, metrics } = await between('featurize', 'score', {
      analyses: { sweep: { task: 'cluster', scale: 'none', k: { min: 2, max: 40 } } },
    });
    return { seconds, quality: (metrics.analyses.sweep as unknown as ClusterResult).sweep!.map(({ wssse }) => wssse) };
  },
  forest: () => learn('forest', { trees: 100 }),
  boosting: () => learn('boosting', { rounds: 200, learning_rate: 0.1, max_leaves: 31, min_leaf: 20, l2: 1 }),
  /** The whole run: it also checks the model, scores every row and writes the report. */
  async sales() {
    const { run, loadModel } = await built();
    const out = join(folder, job);
    const [seconds, { analyses }] = await timed(() => run(input, { out, target: 'y' }));
    const { sample, evaluation } = analyses.prediction as unknown as SupervisedResult & FinishedAnalysis;
    return { seconds, quality: [await rmseOnNewSales(await loadModel(out)), sample?.rows ?? evaluation.rows] };
  },
  async clean() {
    const { seconds } = await between('clean', 'merge', { analyses: {} });
    return { seconds, quality: await fingerprint(join(folder, job, 'cleaned', '*.parquet')) };
  },
  async workbook() {
    const { seconds, metrics } = await between('plan', 'merge', { analyses: {} });
    const files = sqlText(join(folder, job, 'cleaned', '*.parquet'));
    const sums = `count(*) * ${metrics.columns.length}, sum(Volume_Produced), max(Total_Sales), epoch(max(Brew_Date))`;
    return { seconds, quality: (await query(`SELECT ${sums} FROM read_parquet(${files})`))[0]!.map(Number) };
  },
  async duckdb() {
    const copy = join(folder, 'duckdb.parquet');
    const [seconds] = await timed(() => query(`COPY (FROM read_csv(${sqlText(input)})) TO ${sqlText(copy)}`));
    return { seconds, quality: await fingerprint(copy) };
  },
};

console.log(JSON.stringify(await STEPS[job]!()));
