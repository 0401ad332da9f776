export type Peer = 'scikit-learn' | 'LightGBM' | 'PySpark' | 'DuckDB' | 'openpyxl';
export type Input = 'brewery' | 'workbook' | 'points' | 'forest' | 'boosting' | 'wholesale' | 'desserts';

export interface Job {
  title: string;
  input: Input;
  /** The example whose recipe runs as a whole process. Other jobs time one step, in `stockpot.ts`. */
  study?: string;
  /** How many times as fast as each peer Stockpot should be; null where there is no target. */
  targets: Partial<Record<Peer, number | null>>;
  /** Compares the quality of the two results. */
  judge?: (own: number[], peer: number[]) => { text: string; holds: boolean };
}

const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;

const wssseWithin =
  (most: number, least: number): Job['judge'] =>
  (own, peer) => {
    const above = mean(own.map((value, i) => value / peer[i]! - 1));
    return {
      text: `WSSSE ${above < 0 ? '−' : '+'}${Math.abs(100 * above).toFixed(3)}%`,
      holds: above <= most && above >= least,
    };
  };

const aucWithin =
  (most: number): Job['judge'] =>
  ([own], [peer]) => ({
    text: `AUC ${own!.toFixed(4)} against ${peer!.toFixed(4)}`,
    holds: own! >= peer! - most,
  });

const sameTable: Job['judge'] = (own, peer) => {
  const holds = own.every((word, i) => word === peer[i]);
  return { text: holds ? 'same table' : 'different tables', holds };
};

export const JOBS: Record<string, Job> = {
  kmeans: {
    title: 'k-means, k = 32, same start, 20 iterations',
    input: 'points',
    targets: { 'scikit-learn': 1.5 },
    judge: wssseWithin(1e-4, -1e-4),
  },
  sweep: {
    title: 'Sweep k = 2..40 with silhouette',
    input: 'points',
    targets: { 'scikit-learn': 5, PySpark: 30 },
    judge: wssseWithin(0.005, -1),
  },
  forest: { title: 'Forest, 100 trees', input: 'forest', targets: { 'scikit-learn': 3 }, judge: aucWithin(0.005) },
  boosting: {
    title: 'Boosting, 200 rounds',
    input: 'boosting',
    targets: { LightGBM: 1 / 1.5 },
    judge: aucWithin(0.003),
  },
  clean: {
    title: 'Clean stage',
    input: 'brewery',
    targets: { DuckDB: 1 / 1.5 },
    judge: sameTable,
  },
  workbook: { title: 'Read a workbook', input: 'workbook', targets: { openpyxl: 1 }, judge: sameTable },
  brewery: {
    title: 'Whole brewery study',
    input: 'brewery',
    study: 'brewery',
    targets: { 'scikit-learn': 3, PySpark: 10 },
  },
  wholesale: { title: 'Whole wholesale study', input: 'wholesale', study: 'wholesale', targets: { 'scikit-learn': 1 } },
  desserts: { title: 'Whole desserts study', input: 'desserts', study: 'desserts', targets: { 'scikit-learn': null } },
};
