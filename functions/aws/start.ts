import type { S3Client } from '@aws-sdk/client-s3';
import { type SFNClient, StartExecutionCommand } from '@aws-sdk/client-sfn';
import { FILES } from '../../shared/base/run/files.ts';
import type { Failure } from '../../shared/base/run/status.ts';
import { questionsFrom } from '../../shared/base/run/status.ts';
import { httpStatus } from '../../shared/base/store/s3-store.ts';
import { statusText } from '../common/status.ts';
import { describeUpload, goneMessage, historyOf, recipeFor, type Upload, whyDenied } from './inbox.ts';
import { executionName, readKey, runId } from './keys.ts';
import { log } from './log.ts';
import { decodeMetadata } from './metadata.ts';
import { type CloudRun, recordOf, resultsOf } from './run.ts';
import { setting } from './settings.ts';

/** EventBridge's "Object Created". */
export interface UploadEvent {
  time: string;
  detail: {
    bucket: { name: string };
    object: { key: string; size: number; etag: string; 'version-id'?: string; sequencer?: string };
  };
}

/** Starts the run for an upload. A repeated event names the same execution, and so starts nothing. */
export async function start(s3: S3Client, sfn: SFNClient, event: UploadEvent): Promise<void> {
  const run = await runFor(s3, event);
  if (!run) return;
  if (await execute(sfn, setting('STOCKPOT_STATE_MACHINE'), run))
    log('Run started', run.info, { bytes: run.input.size });
  else log('Repeated event ignored', run.info);
  // Written last, so that "running" always has an execution to end it, and only if no stage has written it yet.
  const status = statusText(recordOf(run), { status: 'running', stage: 'start' });
  await resultsOf(s3, run.info).swap(FILES.status, status, undefined);
}

/** False if this attempt at the run has been started before. */
export async function execute(sfn: SFNClient, stateMachineArn: string, run: CloudRun): Promise<boolean> {
  try {
    const name = executionName(run.info);
    await sfn.send(new StartExecutionCommand({ stateMachineArn, name, input: JSON.stringify({ run }) }));
    return true;
  } catch (error) {
    if ((error as Error).name !== 'ExecutionAlreadyExists') throw error;
    return false;
  }
}

/** The run that an upload asks for. A recipe or a folder marker asks for none. */
export async function runFor(s3: S3Client, event: UploadEvent): Promise<CloudRun | undefined> {
  const { upload, unreadable } = await findUpload(s3, event);
  const entry = readKey(upload.key, upload.size);
  if (entry.kind !== 'table') return undefined;

  const { uploadedAt, metadata, ...input } = upload;
  const { dataset, file, folder } = entry;
  const given = (key: string) => (metadata[key] ? decodeMetadata(metadata[key]) : undefined);
  const asked = entry.predict
    ? { predict: { analysis: given('analysis'), explain: given('explain'), range: given('range') } }
    : { ...questionsFrom(given), effort: given('effort'), timeLimit: given('time-limit') };
  const info = {
    run: runId(upload),
    dataset,
    file,
    startedAt: uploadedAt.toISOString(),
    sheet: given('sheet'),
    ...asked,
  };
  const refusal = entry.refusal === undefined ? unreadable : { kind: 'input' as const, message: entry.refusal };
  const recipe = folder === undefined || refusal ? undefined : await recipeFor(s3, upload, folder);
  return { info, input, recipe, sequencer: event.detail.object.sequencer, refusal };
}

/** The object that the event is about. If it cannot be read, what the event says of it, and why. */
async function findUpload(s3: S3Client, event: UploadEvent): Promise<{ upload: Upload; unreadable?: Failure }> {
  const bucket = event.detail.bucket.name;
  const { key: given, size, etag, 'version-id': version } = event.detail.object;
  let denied: string | undefined;
  for (const key of spellings(given)) {
    try {
      // Events from a bucket without versions, and from some emulators, name only the ETag.
      const found =
        version === undefined
          ? (await historyOf(s3, bucket, key)).find(({ object }) => object?.etag === `"${etag}"`)?.object
          : { version };
      if (found) return { upload: await describeUpload(s3, bucket, key, found.version) };
    } catch (error) {
      const status = httpStatus(error);
      if (status !== 400 && status !== 403 && status !== 404) throw error;
      if (status !== 404) denied ??= key;
    }
  }
  const upload = { bucket, key: given, version, etag, size, uploadedAt: new Date(event.time), metadata: {} };
  if (denied === undefined) return { upload, unreadable: { kind: 'input', message: goneMessage(given) } };
  return { upload, unreadable: { kind: 'internal', message: await whyDenied(s3, bucket, denied, version) } };
}

/** Sources disagree on whether EventBridge URL-encodes keys. */
function spellings(key: string): Set<string> {
  try {
    return new Set([key, decodeURIComponent(key.replaceAll('+', ' ')), decodeURIComponent(key)]);
  } catch {
    return new Set([key]);
  }
}
