// Runs the built command on each labelled table without its label, and the peers on the very same file.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { installPython } from '../../scripts/python.ts';
import { packageRoot } from '../../shared/base/package.ts';
import { FILES } from '../../shared/base/run/files.ts';
import { csvLine } from '../../shared/base/table/csv.ts';
import { fieldTables, markdown, meanOver, type Row } from '../field.ts';

interface Labelled {
  name: string;
  rows: Row[];
  label: string;
  anomaly_value: string | number;
}

const CONTENDERS = { stockpot: 'Stockpot', forest: 'Isolation forest', neighbours: '20 neighbours' };
type Aucs = Record<keyof typeof CONTENDERS, number>;
const KEYS = Object.keys(CONTENDERS) as (keyof Aucs)[];

function compare({ name, rows, label, anomaly_value }: Labelled, python: string, folder: string) {
  const names = Object.keys(rows[0]!).filter((column) => column !== label);
  const [file, recipe, out] = [join(folder, `${name}.csv`), join(folder, 'recipe.yaml'), join(folder, name)];
  writeFileSync(
    file,
    [names, ...rows.map((row) => names.map((column) => row[column]!))].map((cells) => csvLine(cells, true)).join(''),
  );
  writeFileSync(recipe, 'analyses: { anomalies: { task: anomaly } }');
  execFileSync(
    process.execPath,
    [join(packageRoot, 'dist/cli/main.js'), 'run', file, '--recipe', recipe, '--out', out],
    { stdio: 'pipe' },
  );
  const scored = parse<Row>(readFileSync(join(out, FILES.scoredCsv)), { columns: true });
  if (scored.length !== rows.length) throw new Error(`${name}: ${scored.length} of ${rows.length} rows were scored.`);
  const odd = rows.map((row) => row[label] === String(anomaly_value));
  const input = JSON.stringify({ file, odd, scores: scored.map((row) => Number(row.anomaly_score)) });
  const aucs: Aucs = JSON.parse(
    execFileSync(python, [join(import.meta.dirname, 'peers.py')], { input, encoding: 'utf8' }),
  );
  const flagged = odd.filter((_, row) => scored[row]!.anomaly === 'true');
  return {
    name,
    aucs,
    counts: [rows.length, odd.filter(Boolean).length, flagged.length, flagged.filter(Boolean).length],
  };
}

/** A Markdown table of AUCs on the tables of `field/anomaly`. PYTHON names an interpreter that has scikit-learn and pandas. */
export async function benchRanking(data: string): Promise<string> {
  const python = process.env.PYTHON ?? (await installPython('peers'));
  const folder = mkdtempSync(join(tmpdir(), 'stockpot-bench-'));
  try {
    const compared = [...fieldTables(data, 'anomaly')].map((table) =>
      compare(table as unknown as Labelled, python, folder),
    );
    return markdown(
      ['Table', ...Object.values(CONTENDERS), 'Rows', 'Labelled odd', 'Flagged', 'Both'],
      [
        ...compared.map(({ name, aucs, counts }) => [name, ...KEYS.map((key) => aucs[key].toFixed(3)), ...counts]),
        ['Mean', ...KEYS.map((key) => meanOver(compared, ({ aucs }) => aucs[key]).toFixed(3)), '', '', '', ''],
      ],
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
