import { Duration } from 'aws-cdk-lib';
import {
  type Alarm,
  AlarmStatusWidget,
  Dashboard,
  GraphWidget,
  type GraphWidgetProps,
  type IMetric,
  LogQueryWidget,
} from 'aws-cdk-lib/aws-cloudwatch';
import { Function as LambdaFunction } from 'aws-cdk-lib/aws-lambda';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { StateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import type { Construct } from 'constructs';
import { STAGE_SECONDS } from '../functions/aws/settings.ts';
import type { Functions } from './functions.ts';

interface Watched {
  stateMachine: StateMachine;
  functions: Readonly<Functions>;
  alarms: readonly Alarm[];
  deadLetterQueue: IQueue;
}

/** Only AWS's own metrics, which are free, and at most 50 of them, which is what a free dashboard may show. */
export function createDashboard(scope: Construct, watched: Watched): Dashboard {
  const { stateMachine: machine, alarms, deadLetterQueue } = watched;
  const functions = Object.entries(watched.functions);
  const graph = (title: string, left: IMetric[], more: GraphWidgetProps = {}) =>
    new GraphWidget({ title, left, width: 8, leftYAxis: { min: 0 }, ...more });
  const logs = (title: string, queryLines: string[]) =>
    new LogQueryWidget({
      title,
      queryLines,
      logGroupNames: functions.map(([, each]) => each.logGroup.logGroupName),
      width: 12,
    });

  return new Dashboard(scope, 'Dashboard', {
    defaultInterval: Duration.days(1),
    widgets: [
      [new AlarmStatusWidget({ title: 'Alarms', alarms: [...alarms], width: 24, height: 2 })],
      [
        graph('Runs', [
          machine.metricStarted({ label: 'started' }),
          machine.metricSucceeded({ label: 'succeeded, or bad input' }),
          machine.metricFailed({ label: 'fault' }),
          machine.metricTimedOut({ label: 'timed out' }),
          machine.metricAborted({ label: 'stopped' }),
        ]),
        graph('Time per run', [
          machine.metricTime({ label: 'median', statistic: 'p50' }),
          machine.metricTime({ label: 'longest', statistic: 'Maximum' }),
        ]),
        graph('Events that could not be handled', [
          deadLetterQueue.metricApproximateNumberOfMessagesVisible({ label: 'dead letters' }),
        ]),
      ],
      [
        graph(
          'Longest invocation',
          functions.map(([label, each]) => each.metricDuration({ label, statistic: 'Maximum' })),
          { leftAnnotations: [{ label: 'time limit', value: 1000 * STAGE_SECONDS }] },
        ),
        graph(
          'Crashed or killed invocations',
          functions.map(([label, each]) => each.metricErrors({ label })),
        ),
        // Any function in the account can use up the concurrency that a run needs.
        graph('Lambda in the whole account', [
          LambdaFunction.metricAllConcurrentExecutions({ label: 'running at once' }),
          LambdaFunction.metricAllThrottles({ label: 'throttled' }),
        ]),
      ],
      [
        logs('Failed runs and crashed stages', [
          'filter message in ["Run failed", "Stage crashed"]',
          'fields @timestamp, message, run, dataset, stage, kind, error',
          'sort @timestamp desc',
          'limit 50',
        ]),
        logs('Time and memory by stage', [
          'filter message = "Stage finished"',
          'stats count(*) as invocations, max(seconds) as longest_seconds, max(peak_mb) as most_mb by stage',
        ]),
      ],
    ],
  });
}
