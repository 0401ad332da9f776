import type { RecommendResult } from '../analyses/recommend/result.ts';
import type { SupervisedResult } from '../analyses/supervised/result.ts';
import type { ChartData } from '../charts/gather.ts';
import type { FailedAnalysis, FinishedAnalysis, Metrics, PreviousRun, Provenance } from '../run/metrics.ts';
import type { RunInfo } from '../run/status.ts';

export interface ReportInput {
  info: RunInfo;
  metrics: Metrics;
  provenance: Provenance;
  charts: ChartData[];
  /** Codes of the warnings that the recipe turns off. */
  silenced: string[];
  previous?: PreviousRun;
}

export type Result = FinishedAnalysis | FailedAnalysis;

export const isSupervised = (result: Result): result is FinishedAnalysis & SupervisedResult => 'baseline' in result;
export const isRecommendation = (result: Result): result is FinishedAnalysis & RecommendResult => 'examples' in result;
