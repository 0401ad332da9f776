import type { S3Client } from '@aws-sdk/client-s3';
import type { Failure, RunInfo } from '../../shared/run/status.ts';
import { S3Store } from '../../shared/store/s3-store.ts';
import type { InboxObject } from './inbox.ts';
import { runPrefix } from './keys.ts';
import { readLatest } from './latest.ts';
import { setting } from './settings.ts';

/** The execution's input. It is fixed at the start, so that later uploads cannot mix into the run. */
export interface CloudRun {
  info: RunInfo;
  input: InboxObject;
  recipe?: InboxObject;
  /** From the S3 event. It orders uploads to one key within a second. */
  sequencer?: string;
  /** Set when the upload gets a run only so that its status can say what is wrong. */
  refusal?: Failure;
}

/** The part of Step Functions' `$$.Execution` that tells one try at a run from the next. */
export interface Execution {
  Name: string;
  RedriveCount?: number;
}

/** What every function of the workflow is given. */
export interface RunEvent {
  run: CloudRun;
  execution: Execution;
}

export function resultsOf(s3: S3Client, info: RunInfo): S3Store {
  return new S3Store(s3, setting('STOCKPOT_RESULTS_BUCKET'), runPrefix(info));
}

/** The data set's latest successful run, other than this one. */
export async function latestOf(s3: S3Client, info: RunInfo) {
  const bucket = setting('STOCKPOT_RESULTS_BUCKET');
  const latest = await readLatest(new S3Store(s3, bucket), info.dataset);
  if (!latest || latest.run === info.run) return undefined;
  const path = runPrefix({ dataset: info.dataset, run: latest.run });
  return { run: latest.run, path, folder: new S3Store(s3, bucket, path) };
}

export function scratchOf(s3: S3Client, info: RunInfo): S3Store {
  return new S3Store(s3, setting('STOCKPOT_SCRATCH_BUCKET'), `runs/${info.run}/`);
}

/** Notes on one try at a run. A redrive starts with none. */
export function notesOf(s3: S3Client, { Name, RedriveCount = 0 }: Execution): S3Store {
  return new S3Store(s3, setting('STOCKPOT_SCRATCH_BUCKET'), `executions/${Name}/${RedriveCount}/`);
}

/** The note that holds the `Failure` of an execution that was cut short. */
export const STOPPED_NOTE = 'stopped.json';
