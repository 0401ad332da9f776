import { DescribeExecutionCommand, type DescribeExecutionOutput } from '@aws-sdk/client-sfn';
import { executionName } from '../../functions/aws/keys.ts';
import type { Deployment } from './deployment.ts';

export interface LastAttempt {
  attempt: number;
  /** Absent if it never started, or ended so long ago that Step Functions has forgotten it. */
  execution?: DescribeExecutionOutput;
}

/** The run's last attempt, from `known` on. An attempt may have started, or even ended, without writing a status. */
export async function lastAttempt(stack: Deployment, run: string, known: number): Promise<LastAttempt> {
  const later = await describe(stack, run, known + 1);
  return later ? lastAttempt(stack, run, known + 1) : { attempt: known, execution: await describe(stack, run, known) };
}

async function describe({ sfn, stateMachine }: Deployment, run: string, attempt: number) {
  const executionArn = `${stateMachine.replace(':stateMachine:', ':execution:')}:${executionName({ run, attempt })}`;
  try {
    return await sfn.send(new DescribeExecutionCommand({ executionArn }));
  } catch (error) {
    if ((error as Error).name === 'ExecutionDoesNotExist') return undefined;
    throw error;
  }
}
