import { ListObjectVersionsCommand } from '@aws-sdk/client-s3';
import { realVersion } from '../../functions/aws/inbox.ts';
import { runId, type UploadIdentity } from '../../functions/aws/keys.ts';
import type { CloudRun } from '../../functions/aws/run.ts';
import { runFor } from '../../functions/aws/start.ts';
import type { Status } from '../../shared/base/run/status.ts';
import { questionsFrom } from '../../shared/base/run/status.ts';
import type { Deployment } from './deployment.ts';
import { lastAttempt } from './executions.ts';

const WHOLE_ID = /^\d{8}-\d{6}-[a-z0-9-]{10,50}$/;

/** What a run was started with: from its status, else from its execution, else from its upload in the inbox. */
export async function originalRun(stack: Deployment, id: string, status?: Status): Promise<CloudRun | undefined> {
  if (status?.source) {
    const { run, dataset, file, startedAt, effort, timeLimit, sheet, predict } = status;
    const questions = questionsFrom((name) => status[name]);
    return {
      info: { run, dataset, file, startedAt, ...questions, effort, timeLimit, sheet, predict },
      ...status.source,
    };
  }
  if (!status && !WHOLE_ID.test(id)) return undefined;
  const { execution } = await lastAttempt(stack, id, 1);
  return execution?.input ? JSON.parse(execution.input).run : searchInbox(stack, id);
}

/** An upload that could not be read has a run with no target and no recipe. This looks for them again. */
export async function readAgain(stack: Deployment, run: CloudRun): Promise<CloudRun> {
  const { dataset, startedAt } = run.info;
  const found = await runOfUpload(stack, { ...run.input, uploadedAt: new Date(startedAt) });
  if (!found) return run;
  return { ...found, sequencer: run.sequencer, info: { ...found.info, run: run.info.run, dataset, startedAt } };
}

/** For an upload whose event was lost. An id holds a hash of the key, so the only way back is to try every version. */
async function searchInbox(stack: Deployment, id: string): Promise<CloudRun | undefined> {
  const bucket = stack.inbox;
  for (let marker: object | undefined = {}; marker; ) {
    const request: ListObjectVersionsCommand = new ListObjectVersionsCommand({ Bucket: bucket, ...marker });
    const page = await stack.s3.send(request);
    for (const { Key, VersionId, ETag, Size, LastModified } of page.Versions ?? []) {
      const upload = { bucket, key: Key!, version: realVersion(VersionId), etag: ETag!, uploadedAt: LastModified! };
      if (runId(upload) === id) return runOfUpload(stack, { ...upload, size: Size! });
    }
    marker = page.IsTruncated
      ? { KeyMarker: page.NextKeyMarker, VersionIdMarker: page.NextVersionIdMarker }
      : undefined;
  }
  return undefined;
}

function runOfUpload({ s3 }: Deployment, upload: UploadIdentity & { size: number }) {
  const { bucket, key, version, etag, size, uploadedAt } = upload;
  const object = { key, size, etag: etag.replaceAll('"', ''), 'version-id': version };
  return runFor(s3, { time: uploadedAt.toISOString(), detail: { bucket: { name: bucket }, object } });
}
