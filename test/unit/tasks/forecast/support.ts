import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { runText } from '../../../support/run.ts';

export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;

/** Days from Monday 1 January 2024. */
export const dayText = (day) => new Date(Date.UTC(2024, 0, 1) + day * DAY).toISOString().slice(0, 10);

export const csvOf = (header, rows) => `${[header, ...rows.map((row) => row.join())].join('\n')}\n`;

/** A whole run of one forecast of `y`, with its file read back. */
export async function forecastText(text, keys = {}, options = {}) {
  const recipe = JSON.stringify({ effort: 'quick', analyses: { next: { task: 'forecast', target: 'y', ...keys } } });
  const { metrics, folder } = await runText(text, { recipe, ...options });
  const csv = readFileSync(join(folder, 'forecasts/next.csv'), 'utf8');
  const rows = parse(csv, { columns: true });
  return {
    ...metrics.analyses.next,
    csv,
    rows,
    folder,
    said: metrics.analyses.next.notes.join('\n'),
    codes: metrics.warnings.map(({ code }) => code),
    numbers: (name) => rows.map((row) => Number(row[name])),
  };
}
