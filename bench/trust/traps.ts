import { Random } from '../../shared/base/random.ts';
import type { FieldTable, Row } from '../field.ts';
import { coverage, fieldTables, lossOn, markdown, meanOver, trainAndPredict } from '../field.ts';

/** The latest fifth, a random fifth of the entities, or for a leak a random fifth of the rows. */
function keptAside({ kind, column }: FieldTable, rows: Row[]): (row: Row, index: number) => boolean {
  const random = new Random(Number(process.env.SEED ?? 1));
  if (kind === 'time') {
    const from = rows.map((row) => row[column!]!).sort()[Math.floor(0.8 * rows.length)]!;
    return (row) => row[column!]! >= from;
  }
  const keyOf = (row: Row, index: number) => (kind === 'entity' ? row[column!] : index);
  const keys = [...new Set(rows.map(keyOf))];
  const aside = new Set(Array.from(random.sample(keys.length, Math.round(keys.length / 5)), (at) => keys[at]));
  return (row, index) => aside.has(keyOf(row, index));
}

export async function benchTraps(data: string): Promise<string> {
  const lines = [];
  const found: { kind: string; told: boolean; ratio: number }[] = [];
  for (const table of fieldTables(data, 'traps')) {
    const { rows, name, kind, column, target } = table;
    const aside = keptAside(table, rows);
    const { result, warnings, scored } = (await trainAndPredict(
      table,
      rows.filter((row, i) => !aside(row, i)),
      rows.filter(aside),
    ))!;
    const told = warnings.find(
      ({ code, columns }) => ['split-flatters', 'target-leak'].includes(code) && columns.includes(column!),
    );
    const key = table.task === 'regression' ? 'rmse' : 'log_loss';
    const [stated, real] = [result.metrics[key]!, lossOn(scored, table)];
    found.push({ kind: kind!, told: told !== undefined, ratio: real / stated });
    const losses = [result.random_split?.[key], stated, real].map((loss) => loss?.toPrecision(3) ?? '');
    lines.push([
      name,
      column!,
      told?.code ?? 'no',
      ...losses,
      (real / stated).toFixed(2),
      coverage(scored, target)[0]!,
    ]);
  }
  const geometric = (among: typeof found) => Math.exp(meanOver(among, ({ ratio }) => Math.log(ratio))).toFixed(2);
  return (
    `${markdown(['Table', 'Column', 'Told', 'Random split', 'Stated', 'Real', 'Real ÷ stated', '90% range covers'], lines)}\n\n` +
    `Told on ${found.filter(({ told }) => told).length} of ${found.length}. Geometric mean of real ÷ stated: ${geometric(found)}, ` +
    `and ${geometric(found.filter(({ kind }) => kind !== 'leak'))} without the leaks.`
  );
}
