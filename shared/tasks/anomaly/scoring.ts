import { type Column, type NumericColumn, type Table, takeRows } from '../../base/table/table.ts';
import { eachContrast } from '../../learning/anomaly/contrast.ts';
import { counted, type Detector, readersOf, scoreRows } from '../../learning/anomaly/detector.ts';
import { type Reason, reasonsFor, reasonText } from '../../learning/anomaly/reasons.ts';
import type { TaskScoring } from '../../scoring/task-scoring.ts';

export interface AnomalyModel {
  detector: Detector;
  /** The least score that is flagged. */
  threshold: number;
}

const inputs = ({ detector }: AnomalyModel) => detector.crowd.rows.columns.map(({ name }) => name);

/** Rows that are explained at once, which bounds the memory when a large share is flagged. */
const BATCH = 4096;

/** Each flagged row with its reasons, in order. */
export function* flaggedRows(
  { detector, threshold }: AnomalyModel,
  table: Table,
  scores: Float64Array,
): Iterable<[number, Reason[]]> {
  const flagged = new Uint32Array(table.rows).map((_, row) => row).filter((row) => scores[row]! >= threshold);
  for (let from = 0; from < flagged.length; from += BATCH) {
    const rows = [...flagged.subarray(from, from + BATCH)];
    const reasons = reasonsFor(
      detector,
      takeRows(table, rows),
      rows.map((row) => scores[row]!),
      threshold,
    );
    for (const [i, row] of rows.entries()) yield [row, reasons[i]!];
  }
}

function score(model: AnomalyModel, table: Table): Column[] {
  const scores = scoreRows(model.detector, table);
  const codes = new Int32Array(table.rows).fill(-1);
  const levels = new Map<string, number>();
  for (const [row, reasons] of flaggedRows(model, table, scores)) {
    const text = reasonText(reasons);
    if (!levels.has(text)) levels.set(text, levels.size);
    codes[row] = levels.get(text)!;
  }
  return [
    { name: 'anomaly_score', type: 'number', values: scores },
    { name: 'anomaly', type: 'boolean', values: scores.map((own) => +(own >= model.threshold)) },
    { name: 'anomaly_reason', type: 'text', codes, levels: [...levels.keys()] },
  ];
}

/** A column's greatest surprise in its own checks, or its part in the row's distance times the score if that is more. */
function effects(model: AnomalyModel, table: Table, [main]: Column[]) {
  const scores = (main as NumericColumn).values;
  const byColumn = new Map(inputs(model).map((name) => [name, new Float64Array(table.rows)]));
  const explained = new Float64Array(table.rows);
  for (const { columns, surprise } of readersOf(model.detector, table)) {
    const own = byColumn.get(columns[0]!)!;
    for (let row = 0; row < table.rows; row++) {
      own[row] = Math.max(own[row]!, counted(model.detector, surprise(row)));
      explained[row] = Math.max(explained[row]!, own[row]!);
    }
  }
  eachContrast(model.detector.crowd, table, (row, { shares }) => {
    if (explained[row]! >= scores[row]! - 1e-3) return;
    for (const [name, share] of shares)
      byColumn.get(name)![row] = Math.max(byColumn.get(name)![row]!, share * scores[row]!);
  });
  return byColumn;
}

export const scoring: TaskScoring<AnomalyModel> = {
  rows: {
    inputs,
    score,
    effects,
    clock: ({ detector }) => detector.crowd.rows.columns.find(({ type }) => type === 'date')?.name,
    seeksUnfamiliar: true,
  },
};
