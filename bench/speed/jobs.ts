export type Peer = 'scikit-learn' | 'LightGBM' | 'PySpark' | 'DuckDB' | 'openpyxl';
export type Input = 'brewery' | 'sales' | 'workbook' | 'points' | 'forest' | 'boosting' | 'wholesale' | 'desserts';

export interface Job {
  title: string;
  input: Input;
  /** The example whose recipe runs as a whole process. Other jobs time one step, in `stockpot.ts`. */
  study?: string;
  /** How many times as fast as each peer Stockpot should be. */
  targets: Partial<Record<Peer, number>>;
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

/** Each side gives its RMSE on new rows, and the rows that it learned from. */
const allRowsNoWorse: Job['judge'] = ([own, rows], [peer, all]) => ({
  text: `RMSE ${own!.toFixed(3)} against ${peer!.toFixed(3)}, from ${rows === all ? 'all' : rows} rows`,
  holds: own! <= peer! && rows === all,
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
  forest: { title: 'Forest, 100 trees', input: 'forest', targets: { 'scikit-learn': 10 }, judge: aucWithin(0.005) },
  boosting: {
    title: 'Boosting, 200 rounds',
    input: 'boosting',
    targets: { LightGBM: 1.8 },
    judge: aucWithin(0.003),
  },
  sales: { title: 'From file to model, no settings', input: 'sales', targets: { LightGBM: 1 }, judge: allRowsNoWorse },
  clean: {
    title: 'Clean stage',
    input: 'brewery',
    targets: { DuckDB: 1 },
    judge: sameTable,
  },
  workbook: { title: 'Read a workbook', input: 'workbook', targets: { openpyxl: 1 }, judge: sameTable },
  brewery: {
    title: 'Whole brewery study',
    input: 'brewery',
    study: 'brewery',
    targets: { 'scikit-learn': 8, PySpark: 40 },
  },
  wholesale: { title: 'Whole wholesale study', input: 'wholesale', study: 'wholesale', targets: { 'scikit-learn': 2 } },
  desserts: { title: 'Whole desserts study', input: 'desserts', study: 'desserts', targets: { 'scikit-learn': 2 } },
};
