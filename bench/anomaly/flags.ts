import type { Table } from '../../shared/base/table/table.ts';
import { scoreRows } from '../../shared/learning/anomaly/detector.ts';
import { fitDetector } from '../../shared/learning/anomaly/fit/detector.ts';
import { lineFor } from '../../shared/tasks/anomaly/trials.ts';

/** The rows that a default run flags, and those that one with high sensitivity does. */
export function flagsIn(table: Table): { normal: Set<number>; high: Set<number> } {
  const scores = scoreRows(fitDetector(table, 'normal', 1), table);
  const from = (line: number) => new Set([...scores.keys()].filter((row) => scores[row]! >= line));
  return { normal: from(lineFor(table.rows)), high: from(lineFor(table.rows, 'high')) };
}
