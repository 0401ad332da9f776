import { type Table, takeRows } from '../../base/table/table.ts';
import { contrastReasons, eachContrast } from './contrast.ts';
import { judgeWhole } from './crowd.ts';
import { type Detector, readersOf } from './detector.ts';

export interface Reason {
  /** The column that is blamed. */
  column: string;
  text: string;
}

const MOST_REASONS = 3;
/** A check that is this much short of the row's score, or of the line if that is lower, still helps to explain it. */
const NEARLY = 1.5;
/** Less surprise than this explains nothing. */
const LEAST = 1;

export const reasonText = (reasons: Reason[]) => reasons.map(({ text }) => text).join('; ');

/** Why each of the table's rows has its score. No column is named twice. */
export function reasonsFor(detector: Detector, table: Table, scores: ArrayLike<number>, threshold: number): Reason[][] {
  const readers = readersOf(detector, table);
  const reasons = Array.from({ length: table.rows }, (_, row) => {
    const read = readers.map((reader) => ({ reader, surprise: reader.surprise(row) }));
    const alone = (column: string) =>
      read.find(({ reader }) => reader.check.kind === 'range' && reader.check.column === column)?.surprise ?? 0;
    // A cell that is odd by itself comes first. A broken relation is seen from each of its columns, and is told from
    // the one that is oddest alone, or else from the one that the others add or multiply up to.
    const rank = ({ reader: { check, columns }, surprise }: (typeof read)[number]) => {
      if (check.kind !== 'relation') return (columns.length === 1 && surprise >= threshold ? 2000 : 0) + surprise;
      const isTotal = check.terms.every(({ weight }) => weight > 0);
      return Math.min(surprise, threshold) + (Math.min(alone(check.column), 5) + 2 * +isTotal) / 10;
    };
    const least = Math.max(LEAST, Math.min(threshold, scores[row]! - NEARLY));
    const named = new Set<string>();
    const found: Reason[] = [];
    for (const { reader } of read.filter(({ surprise }) => surprise >= least).sort((a, b) => rank(b) - rank(a))) {
      // In a row that is already known to be odd, a broken relation would often blame a sound cell.
      const text =
        found.length < (reader.check.kind === 'relation' ? 1 : MOST_REASONS) &&
        !reader.columns.some((name) => named.has(name)) &&
        reader.reason(row);
      if (!text) continue;
      found.push({ column: reader.columns[0]!, text });
      for (const name of reader.columns) named.add(name);
    }
    return found;
  });
  const unexplained = [...reasons.keys()].filter((row) => reasons[row]!.length === 0);
  if (unexplained.length === 0) return reasons;
  const rest = takeRows(table, unexplained);
  const { crowd } = detector;
  const recurs = crowd.remoteness.recurring.length > 0 ? judgeWhole(crowd, rest).recurs : () => false;
  eachContrast(crowd, rest, (row, contrast) => {
    const found = contrastReasons(crowd, rest, row, contrast);
    if (recurs(row)) found.at(-1)!.text += '; several rows have these same values';
    reasons[unexplained[row]!] = found;
  });
  return reasons;
}
