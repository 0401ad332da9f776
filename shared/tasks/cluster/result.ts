import type { AnalysisResult } from '../../base/run/metrics.ts';
import type { Structure } from './checks/no-clusters.ts';
import type { ClusterModelName } from './recipe.ts';

/** WSSSE and silhouettes are measured on the prepared values, after scaling and encoding. */
export interface SweepEntry {
  k: number;
  wssse: number;
  /** Squared Euclidean, on all rows. Null for a single cluster. */
  silhouette: number | null;
}

/** What was known of one k when k and the method were chosen, from a sample of at most 1,000 rows. */
export interface Candidate {
  k: number;
  /** The mixtures' mean merit, plus half their stability, less 0.02 for each doubling of k. */
  evidence: number;
  /** The mean adjusted Rand index between mixtures of different starts and shapes. */
  stability: number;
  /** The density between the least separate neighbouring clusters, against theirs: 0 is a gap, 1 is no dip. */
  valley: number;
  /** For each method: how finely it divides the rows, less a cost for each row parted from a near neighbour. */
  merit: Partial<Record<ClusterModelName, number>>;
}

/** One way in which a cluster differs from the rows outside it. */
export interface Trait {
  column: string;
  /** For a category or boolean: the value whose share of rows is compared. Otherwise means are. */
  value?: string;
  /** Set when `value` is a word that the column's text has. */
  word?: true;
  cluster: number;
  others: number;
  /** The difference, in standard deviations of the whole column. */
  effect: number;
  /** If the cluster is in the middle: the means of the nearest clusters that are clearly below and above it. */
  between?: [number, number];
}

export interface ClusterSummary {
  cluster: number;
  /** A few words that no other cluster has. Older runs have none. */
  name?: string;
  size: number;
  share: number;
  /** By column, in the file's units: a mean, a boolean's share of true, an ISO date, the commonest category, or telling words. */
  centre: Record<string, number | string | null>;
  description: string;
  /** What the description is made from, strongest first. */
  traits: Trait[];
  /** Where mixtures were tried: the clusters that this one runs into. */
  overlaps?: number[];
}

export interface PrincipalComponent {
  /** The share of all variance, from 0 to 1. */
  explained_variance: number;
  /** The largest weights, largest first. */
  loadings: { feature: string; weight: number }[];
}

export interface Projection {
  /** The rows that the components were fitted on; fewer than all when that is a sample. */
  fitted_rows: number;
  components: PrincipalComponent[];
  /** Some rows on the first two components, as parallel lists. Small clusters get more than their share. */
  sample: { rows: number; of: number; x: number[]; y: number[]; cluster: number[] };
}

export interface ClusterResult extends AnalysisResult {
  task: 'cluster';
  model: ClusterModelName;
  metrics: {
    k: number;
    wssse: number;
    silhouette: number | null;
    /** Plain Euclidean, on a sample of `classical_silhouette_rows`. */
    classical_silhouette: number | null;
    classical_silhouette_rows: number;
    /** Where mixtures were tried: the share of rows' nearest neighbours that are in their own cluster. */
    cohesion?: number;
    stability?: number;
  };
  /** The columns that rows were compared on. */
  columns: string[];
  /** The tightest fit at each k, unless k was a single number. Mixtures are in `candidates`. */
  sweep?: SweepEntry[];
  candidates?: Candidate[];
  /** Each model that was fitted at the chosen k, best first, when there is more than one. */
  models?: (SweepEntry & { model: ClusterModelName })[];
  clusters: ClusterSummary[];
  structure: Structure;
  pca: Projection;
}
