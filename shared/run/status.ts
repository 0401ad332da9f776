export const STATUS_FORMAT = 1;

export type StageName =
  | 'start'
  | 'plan'
  | 'clean'
  | 'merge'
  | 'featurize'
  | 'train'
  | 'evaluate'
  | 'score'
  | 'publish'
  | 'predict'
  | 'apply'
  | 'collect';

/** What identifies a run. Small enough to pass between states. */
export interface RunInfo {
  run: string;
  dataset: string;
  /** The input's file name. */
  file: string;
  /** ISO time. */
  startedAt: string;
  /** From `--target`, or the upload's metadata. */
  target?: string;
  /** Set when the upload is to be scored, not trained on. Both fields come from its metadata. */
  predict?: { analysis?: string; explain?: string };
}

/** `input`: the file or the recipe must change. `internal`: the same upload may succeed another time. */
export interface Failure {
  kind: 'input' | 'internal';
  message: string;
}

/** `status.json`. */
export interface Status extends RunInfo {
  format: typeof STATUS_FORMAT;
  status: 'running' | 'succeeded' | 'failed';
  /** The stage under way, or the one at which the run ended. */
  stage: StageName;
  finishedAt?: string;
  error?: Failure;
  /** Once it has succeeded: the other files of the run folder. */
  files?: string[];
  /** In a local folder where this run failed: the earlier run whose `files` are still there. */
  filesFrom?: Pick<RunInfo, 'run' | 'file' | 'startedAt'>;
}
