import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { withFolder } from '../../functions/local/temporary.ts';
import { packageRoot } from '../../shared/base/package.ts';
import { FILES } from '../../shared/base/run/files.ts';
import type { Metrics } from '../../shared/base/run/metrics.ts';
import { csvLine } from '../../shared/base/table/csv.ts';
import type { ForecastResult } from '../../shared/tasks/forecast/result.ts';
import { spanText } from '../../shared/tasks/forecast/time/words.ts';
import { fieldTables, markdown, meanOver, type Row } from '../field.ts';

interface SeriesTable {
  file: string;
  value: string;
  series: string | null;
  horizon: number;
  season: number;
  rows: Row[];
}

function bySeries(rows: Row[], column: string | null): Map<string, Row[]> {
  const all = new Map<string, Row[]>();
  for (const row of rows) {
    const name = column === null ? '' : row[column]!;
    (all.get(name) ?? all.set(name, []).get(name)!).push(row);
  }
  return all;
}

/** Runs the built command on all but the last `horizon` rows of each series, with the column and the horizon alone. */
function compare({ value, series, horizon, season, rows }: SeriesTable, folder: string) {
  const all = [...bySeries(rows, series)];
  const past = all.flatMap(([, own]) => own.slice(0, -horizon));
  const [file, out] = [join(folder, 'past.csv'), join(folder, 'run')];
  writeFileSync(
    file,
    [Object.keys(rows[0]!), ...past.map(Object.values)].map((cells) => csvLine(cells, true)).join(''),
  );
  const began = performance.now();
  const flags = ['--forecast', value, '--horizon', String(horizon), '--out', out];
  execFileSync(process.execPath, [join(packageRoot, 'dist/cli/main.js'), 'run', file, ...flags], { stdio: 'pipe' });
  const seconds = (performance.now() - began) / 1000;
  const metrics: Metrics = JSON.parse(readFileSync(join(out, FILES.metrics), 'utf8'));
  const result = metrics.analyses.forecast as unknown as ForecastResult;
  const forecasts = bySeries(parse<Row>(readFileSync(join(out, result.file)), { columns: true }), series && 'series');
  const scores = all.map(([name, own]) => {
    const values = own.map((row) => Number(row[value]));
    const [known, actual] = [values.slice(0, -horizon), values.slice(-horizon)];
    const unit = meanOver([...known.keys()].slice(season), (t) => Math.abs(known[t]! - known[t - season]!));
    const steps = forecasts.get(name)!.map((row, step) => ({ row, actual: actual[step]! }));
    return {
      mase: meanOver(steps, ({ row, actual }) => Math.abs(actual - +row.forecast!)) / unit,
      held: meanOver(steps, ({ row, actual }) => +(+row.lower! <= actual && actual <= +row.upper!)),
    };
  });
  return { result, seconds, mase: meanOver(scores, ({ mase }) => mase), held: meanOver(scores, ({ held }) => held) };
}

export async function benchAccuracy(data: string): Promise<string> {
  const peers = JSON.parse(readFileSync(join(data, 'field/series/peers.json'), 'utf8'));
  const compared = [];
  for (const table of fieldTables(data, 'series')) {
    const own = await withFolder(join(tmpdir(), 'stockpot-bench-'), async (folder) =>
      compare(table as unknown as SeriesTable, folder),
    );
    const { mstl, ets_theta_mean } = peers[table.file];
    compared.push({ ...own, name: table.name, peer: (mstl ?? ets_theta_mean) as number });
  }
  const rows = compared.map(({ name, result, mase, peer, held, seconds }) => [
    name,
    `${result.series} × ${spanText(result.horizon, result.step)}`,
    ...[result.metrics.mase!, mase, peer, mase / peer].map((figure) => figure.toFixed(3)),
    `${(100 * held).toFixed(1)}%`,
    seconds.toFixed(1),
  ]);
  const ratio = Math.exp(meanOver(compared, ({ mase, peer }) => Math.log(mase / peer)));
  const held = meanOver(compared, (table) => table.held);
  if (ratio > 0.97 || held < 0.85 || held > 0.96) process.exitCode = 1;
  const heading = [
    'Table',
    'Series × horizon',
    'Stated MASE',
    'MASE',
    "statsforecast's",
    'Ratio',
    'In the 90% range',
    'Seconds',
  ];
  return markdown(heading, [...rows, ['Mean', '', '', '', '', ratio.toFixed(3), `${(100 * held).toFixed(1)}%`, '']]);
}
