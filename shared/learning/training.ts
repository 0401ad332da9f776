import type { Effort } from '../base/effort.ts';
import type { ColumnProfile } from '../base/profile/column-profile.ts';
import type { AnalysisResult, FinishedAnalysis } from '../base/run/metrics.ts';
import type { Table } from '../base/table/table.ts';
import type { Warning } from '../base/warning.ts';
import type { Deadline } from './deadline.ts';

/** What a task sees in every step. */
export interface Analysis<Spec> {
  name: string;
  spec: Spec;
  seed: number;
  /** Default: normal. */
  effort?: Effort | undefined;
  /** The run's, in seconds. Only with one may anything depend on the clock. */
  timeLimit?: number | undefined;
  /** The selected columns, with sorted levels: every cleaned row, or a seeded sample of `Selection.maxRows`. */
  table: Table;
  /** As in the `Selection`. */
  aside?: string[] | undefined;
  handed?: unknown;
  /** If the `Selection` asks: the line of the file on which each row starts. */
  lines?: Float64Array | undefined;
  /** Cleaned rows in the whole file. */
  totalRows: number;
  /** Set if `table` is a sample, the `Selection` says that it `goesOn`, and the recipe and the time allow more rows. */
  rest?: Rest | undefined;
}

/** The rows outside an analysis's sample. */
export interface Rest {
  /** The cleaned rows of each shard. */
  shards: number[];
  /** Which rows of the file the sample has, ascending. */
  sampled: Uint32Array;
  /** How many rows to learn from, with the sample's: all, unless the recipe's `sample_rows` is fewer. */
  rows: number;
  /** What one trial may hold. */
  bytes: number;
}

/** An analysis's own corner of scratch, for what is too large to pass through `next`, and its way to the shards. */
export interface Shelf {
  put(name: string, record: unknown): Promise<void>;
  get<T>(name: string): Promise<T>;
  /** The selected columns of one shard, with unsorted levels. */
  shard(index: number): Promise<Table>;
  /** The line of the file on which a row of a shard starts. */
  line(shard: number, row: number): Promise<number>;
}

/** How a run with a time limit stands, in seconds. */
export interface Clock {
  /** For all further trials, for concluding, and for the model's predictions on every row. */
  left: number;
  /** How long the trials so far took from start to end, however many ran at once. */
  waited: number;
  /** How long reading the file took, which is about what any other pass over it takes. */
  reading: number;
}

export interface Selection {
  columns: string[];
  /** The most rows that one trial should hold in memory. */
  maxRows: number;
  leftOut: FinishedAnalysis['left_out'];
  /** Those of `columns` that are only there to be checked. */
  aside?: string[];
  /** Whether the task needs to know its rows' lines. */
  lines?: boolean;
  /** Set if it needs every row: how to get under `maxRows`, for the refusal of a table with more. */
  unsampled?: string;
  /** Whether the task can go on from a sample to the other rows, through `Analysis.rest`. */
  goesOn?: boolean;
  /** What `select` worked out from the profiles, for the task's later steps. */
  handed?: unknown;
}

/** `error` holds the reason when the trial threw or its function was `killed`. `cutShort` is set when it stopped at its deadline. */
export type Finished<Trial, Result> = {
  trial: Trial;
  cutShort?: true;
  /** Under a time limit. */
  seconds?: number;
} & ({ result: Result; error?: never } | { error: string; badInput?: true; killed?: true });

export interface Outcome<Result extends AnalysisResult, Model> {
  result: Result;
  /** Plain data, as for a learner's model. */
  model: Model;
  warnings: Warning[];
  /** The column that new rows can be measured against. `order` lists a category's values if it is taken as a number. */
  target?: { name: string; order?: string[] };
  /** Columns that were left out, besides those of the `Selection`. */
  leftOut?: Selection['leftOut'];
  /** How many of the file's rows it learned from, if more than its table has. */
  rows?: number | undefined;
  /** CSV text by folder. Each is saved as FOLDER/NAME.csv. */
  files?: Record<string, string>;
}

/**
 * How a task learns. The workflow calls `select` and `setUp` once, then `next` and `run` in rounds until `next`
 * lists nothing, then `conclude`. Steps run in different processes, so `Setup`, `Trial` and `TrialResult` must
 * survive structured cloning, and every step must depend on its arguments alone. Heavy work belongs in `run`.
 * A step throws `InputError` when the data cannot support the analysis.
 */
export interface TaskTraining<Spec, Setup, Trial, TrialResult, Result extends AnalysisResult, Model> {
  select(spec: Spec, columns: readonly ColumnProfile[], rows: number): Selection;
  setUp(analysis: Analysis<Spec>): Setup;
  /** The next round of trials, given all finished so far in the order they were listed. */
  next(
    analysis: Analysis<Spec>,
    setup: Setup,
    finished: readonly Finished<Trial, TrialResult>[],
    clock?: Clock,
  ): Trial[];
  /** The trial's cost in the units of `Learner.work`, so that small trials can share one invocation. */
  work(analysis: Analysis<Spec>, setup: Setup, trial: Trial): number;
  run(analysis: Analysis<Spec>, setup: Setup, trial: Trial, deadline?: Deadline): TrialResult;
  /** Smaller trials that do the same between them, for finding out which part gets its function killed. */
  split?(trial: Trial): Trial[];
  /** Trials that go through every cleaned row in place of `run`. Each finishes several times, once per run of shards. */
  scanning?: {
    isScan(trial: Trial): boolean;
    /** Adds one shard's rows, with unsorted levels, to the result of the shards before it. */
    add(analysis: Analysis<Spec>, setup: Setup, trial: Trial, part: Table, earlier?: TrialResult): TrialResult;
  };
  /** Trials that need the shelf in place of `run`. One that runs twice must put the same records under the same names. */
  shelving?: {
    needsShelf(trial: Trial): boolean;
    run(analysis: Analysis<Spec>, setup: Setup, trial: Trial, shelf: Shelf, deadline?: Deadline): Promise<TrialResult>;
  };
  conclude(
    analysis: Analysis<Spec>,
    setup: Setup,
    finished: readonly Finished<Trial, TrialResult>[],
  ): Outcome<Result, Model>;

  /** For a task whose score is a group: the columns in which groups differ most, which get box plots unasked. */
  tellingColumns?(result: Result, profiles: readonly ColumnProfile[]): string[];
}
