import type { Distance } from '../../models/neighbours.ts';
import type { AnalysisResult } from '../task.ts';

export interface NearItem {
  item: string;
  distance: number;
}

export interface RecommendResult extends AnalysisResult {
  task: 'recommend';
  model: 'neighbours';
  metrics: { items: number };
  /** The column that names the items. */
  item: string;
  distance: Distance;
  /** The columns that items were compared on. */
  columns: string[];
  examples: { item: string; nearest: NearItem[] }[];
}
