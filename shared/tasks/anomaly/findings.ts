import { cellText, findColumn, type Table, takeRows } from '../../base/table/table.ts';
import { reasonsFor, reasonText } from '../../learning/anomaly/reasons.ts';
import { BINS, type OddRow } from './result.ts';
import { type AnomalyModel, flaggedRows } from './scoring.ts';

/** What scoring some of the rows showed. */
export interface Findings {
  rows: number;
  flagged: number;
  histogram: number[];
  causes: Map<string, number>;
  oddest: OddRow[];
}

const LISTED = 50;
const ID_LENGTH = 200;

export function findingsIn(
  model: AnomalyModel,
  table: Table,
  scores: Float64Array,
  id?: string,
  lines?: Float64Array,
): Findings {
  const histogram = Array<number>(BINS.count).fill(0);
  for (const score of scores) histogram[Math.min(BINS.count - 1, Math.floor(score / BINS.width))]!++;
  const causes = new Map<string, number>();
  let flagged = 0;
  for (const [, reasons] of flaggedRows(model, table, scores)) {
    flagged++;
    for (const { column } of reasons) causes.set(column, (causes.get(column) ?? 0) + 1);
  }
  const least = scores.slice().sort().at(-LISTED) ?? 0;
  const top = [...scores.keys()]
    .filter((row) => scores[row]! >= least)
    .sort((a, b) => scores[b]! - scores[a]!)
    .slice(0, LISTED);
  const reasons = reasonsFor(
    model.detector,
    takeRows(table, top),
    top.map((row) => scores[row]!),
    model.threshold,
  );
  const oddest = top.map((row, i) => ({
    ...(lines && { line: lines[row]! }),
    ...(id !== undefined && { id: cellText(findColumn(table.columns, id), row).slice(0, ID_LENGTH) }),
    score: scores[row]!,
    anomaly: scores[row]! >= model.threshold,
    reason: reasonText(reasons[i]!),
  }));
  return { rows: table.rows, flagged, histogram, causes, oddest };
}

/** Of rows with the same score, those of `earlier` stay first. */
export function mergeFindings(earlier: Findings, later: Findings): Findings {
  const causes = new Map(earlier.causes);
  for (const [column, rows] of later.causes) causes.set(column, (causes.get(column) ?? 0) + rows);
  return {
    rows: earlier.rows + later.rows,
    flagged: earlier.flagged + later.flagged,
    histogram: earlier.histogram.map((rows, bin) => rows + later.histogram[bin]!),
    causes,
    oddest: [...earlier.oddest, ...later.oddest].sort((a, b) => b.score - a.score).slice(0, LISTED),
  };
}

/** A pass over the whole file does not know its rows' lines, but those of the sample are known. */
export function withLines(all: Findings, sample: Findings): Findings {
  const known = [...sample.oddest];
  const oddest = all.oddest.map((row) => {
    const at = known.findIndex(
      ({ id, score, reason }) => id === row.id && score === row.score && reason === row.reason,
    );
    return at < 0 ? row : known.splice(at, 1)[0]!;
  });
  return { ...all, oddest };
}
