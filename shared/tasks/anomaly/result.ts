import type { AnalysisResult } from '../../base/run/metrics.ts';

export interface OddRow {
  /** Absent for a row outside the sample that was learned from. */
  line?: number;
  /** Its cell in `id_column`. */
  id?: string;
  score: number;
  anomaly: boolean;
  reason: string;
}

/** The width of a bin of `histogram`, and how many there are. The last also holds all higher scores. */
export const BINS = { width: 0.5, count: 40 };

export interface AnomalyResult extends AnalysisResult {
  task: 'anomaly';
  metrics: { flagged: number; flagged_share: number; threshold: number; highest_score: number };
  /** The rows that the figures cover. */
  rows: number;
  /** What set the threshold. */
  rule: 'sensitivity' | 'threshold' | 'share';
  columns: string[];
  id_column?: string;
  oddest: OddRow[];
  /** How many rows have a score in each bin, from 0. */
  histogram: number[];
  /** The columns that flagged rows' reasons blame, the commonest first. */
  causes: { column: string; rows: number }[];
}
