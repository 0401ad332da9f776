import type { S3Client } from '@aws-sdk/client-s3';
import { DescribeExecutionCommand, type SFNClient } from '@aws-sdk/client-sfn';
import type { SNSClient } from '@aws-sdk/client-sns';
import { FILES } from '../../shared/run/files.ts';
import type { Failure, Status } from '../../shared/run/status.ts';
import { getJson, putJson } from '../../shared/store/store.ts';
import { writeStatus } from '../status.ts';
import { finish } from './finish.ts';
import { log } from './log.ts';
import { type CloudRun, notesOf, resultsOf, STOPPED_NOTE } from './run.ts';

/** EventBridge's "Step Functions Execution Status Change", for an execution that did not succeed. */
export interface StoppedEvent {
  detail: {
    executionArn: string;
    name: string;
    status: 'FAILED' | 'TIMED_OUT' | 'ABORTED';
    input: string;
    redriveCount?: number | null;
  };
}

/**
 * Ends a run whose execution was cut short. This is no `Catch` in the workflow, because a catch misses aborts and
 * timeouts, and would make a redrive resume at the catch.
 */
export async function recover(s3: S3Client, sfn: SFNClient, sns: SNSClient, { detail }: StoppedEvent): Promise<void> {
  const { run } = JSON.parse(detail.input) as { run: CloudRun };
  const execution = { Name: detail.name, RedriveCount: detail.redriveCount ?? 0 };
  const { redriveCount = 0 } = await sfn.send(new DescribeExecutionCommand({ executionArn: detail.executionArn }));
  if (redriveCount > execution.RedriveCount) return log('Late event ignored: the run was redriven', run.info);

  const error: Failure = { kind: 'internal', message: explain(detail) };
  // First the note, for a stage that is still at work and may yet write "running".
  await putJson(notesOf(s3, execution), STOPPED_NOTE, error);
  const results = resultsOf(s3, run.info);
  const status = await getJson<Status>(results, FILES.status);
  if (status === undefined || status.status === 'running') {
    await writeStatus(results, run.info, { status: 'failed', stage: status?.stage ?? 'start', error });
  }
  await finish(s3, sns, { run, execution });
}

function explain({ status, name }: StoppedEvent['detail']): string {
  const what = {
    ABORTED: 'The run was stopped before it finished.',
    TIMED_OUT: 'The run took longer than the workflow allows.',
    FAILED: "The run ended on a fault in Stockpot or AWS, which the functions' logs describe.",
  }[status];
  return `${what} Upload the file again, or redrive the execution ${name} in Step Functions.`;
}
