import type { Writer } from './writer.ts';

const jsonLines = async () => (await import('./json-lines.ts')).jsonLines;

/** By extension, in lower case. */
export const WRITERS = new Map<string, () => Promise<Writer>>([
  ['.csv', async () => (rows) => rows.csv()],
  ['.parquet', async () => (await import('./parquet.ts')).parquet],
  ['.jsonl', jsonLines],
  ['.ndjson', jsonLines],
  ['.xlsx', async () => (await import('./xlsx/xlsx.ts')).xlsx],
]);
