import { deserialize, serialize } from 'node:v8';
import type { Analysis, Finished, Selection } from '../shared/analyses/task.ts';
import type { Gathered } from '../shared/charts/gather.ts';
import type { Warning } from '../shared/checks/warning.ts';
import type { Account } from '../shared/cleaning/account.ts';
import type { CleanedShard } from '../shared/cleaning/clean-shard.ts';
import type { CleaningPlan } from '../shared/cleaning/cleaning-plan.ts';
import type { Summary } from '../shared/profile/summary.ts';
import type { Evidence } from '../shared/reader/builders/builder.ts';
import type { Findings } from '../shared/reader/findings.ts';
import type { SampledColumn } from '../shared/reader/infer/infer-formats.ts';
import type { Layout } from '../shared/reader/layout.ts';
import type { ColumnFormat } from '../shared/reader/values/format.ts';
import type { NamedAnalysis } from '../shared/recipe/analyses.ts';
import type { Recipe } from '../shared/recipe/recipe.ts';
import type { AnalysisSpec } from '../shared/recipe/schema.ts';
import type { FailedAnalysis, FinishedAnalysis, Metrics, Provenance } from '../shared/run/metrics.ts';
import type { Failure } from '../shared/run/status.ts';
import type { Store } from '../shared/store/store.ts';
import type { Timings } from './timings.ts';

/** How to read and clean the file in one round. Most files need one round; merge asks for more. */
export interface Plan {
  round: number;
  recipe: Recipe;
  input: Provenance['input'];
  /** The scratch key of the text, when it is not the upload itself. */
  text?: string;
  layout: Layout;
  cuts: number[];
  findings: Findings;
  columns: { format: ColumnFormat; findings: Findings }[];
  /** Whether the formats rest on part of the file, and may still be revised. */
  provisional: boolean;
  cleaning: CleaningPlan;
  analyses: NamedAnalysis[];
  /** Whether each shard has been told which of its rows repeat those of earlier shards. */
  deduplicated?: boolean;
  timings: Timings;
}

export interface ShardReport {
  account: Account;
  summary: Summary;
  evidence: Evidence[];
  end: number;
  foreignBytes?: Uint8Array;
  hashes?: Uint32Array;
  seconds: number;
}

/** The cleaned table as a whole. */
export interface Dataset {
  plan: Plan;
  shards: { rows: number; firstLine: number; rejected: boolean; blanked: boolean }[];
  metrics: Omit<Metrics, 'format' | 'analyses'>;
  timings: Timings;
}

export interface Frame {
  analysis: Analysis<AnalysisSpec>;
  setup: unknown;
  leftOut: Selection['leftOut'];
}

export type Conclusion =
  { result: FinishedAnalysis; warnings: Warning[]; scores: boolean } | { result: FailedAnalysis; failure: Failure };

/** Where training stands. Batches are numbered across analyses and rounds. */
export interface Training {
  /** Per batch, the index of its analysis. */
  batches: number[];
  /** Per analysis, once it has ended. */
  conclusions: (Conclusion | undefined)[];
  timings: Timings;
}

/** What stages leave for each other, by folder. It lives for one run, so it needs no format version. */
interface Records {
  plan: Plan;
  sample: SampledColumn[];
  repeats: Uint32Array;
  shard: ShardReport | { error: string };
  'set-aside': Pick<CleanedShard, 'rejected' | 'blanked'>;
  dataset: Dataset;
  frame: Frame;
  batch: { analysis: number; trials: unknown[] };
  trials: { finished: Finished<unknown, unknown>[]; seconds: number };
  training: Training;
  scored: { seconds: number; names: string[]; charts: Gathered[] };
}

export function save<Kind extends keyof Records>(
  scratch: Store,
  kind: Kind,
  id: number | 'all',
  record: Records[Kind],
) {
  return scratch.put(`${kind}/${id}`, serialize(record));
}

export async function load<Kind extends keyof Records>(
  scratch: Store,
  kind: Kind,
  id: number | 'all',
): Promise<Records[Kind]> {
  const bytes = await scratch.get(`${kind}/${id}`);
  if (!bytes) throw new Error(`The scratch object ${kind}/${id} is missing; it may have expired. Start the run again.`);
  return deserialize(bytes);
}

/** Loads records in order, a few ahead, so that neither waiting nor memory grows with their number. */
export async function* loadEach<Kind extends keyof Records>(
  scratch: Store,
  kind: Kind,
  ids: readonly number[],
): AsyncIterable<Records[Kind]> {
  for (let i = 0; i < ids.length; i += 8)
    yield* await Promise.all(ids.slice(i, i + 8).map((id) => load(scratch, kind, id)));
}

const ROUND = 1_000_000;

/** An item of the clean stage names both a round and a shard. */
export const cleanItems = ({ round, cuts }: Plan) => cuts.slice(1).map((_, shard) => round * ROUND + shard);
export const splitItem = (item: number) => ({ round: Math.floor(item / ROUND), shard: item % ROUND });
