import { Duration, Stack } from 'aws-cdk-lib';
import { Alarm, type Metric, TreatMissingData } from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import { PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Topic } from 'aws-cdk-lib/aws-sns';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { StateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import type { Construct } from 'constructs';

/** Alarms have their own topic: it carries no user data, so CloudWatch needs no access to the user's key. */
export function createAlarms(scope: Construct, machine: StateMachine, deadLetters: IQueue) {
  const topic = new Topic(scope, 'AlarmTopic', { enforceSSL: true });
  // Enforcing TLS replaces the default topic policy, which is what lets CloudWatch publish.
  topic.addToResourcePolicy(
    new PolicyStatement({
      principals: [new ServicePrincipal('cloudwatch.amazonaws.com')],
      actions: ['sns:Publish'],
      resources: [topic.topicArn],
      conditions: { StringEquals: { 'aws:SourceAccount': Stack.of(scope).account } },
    }),
  );
  const onAny = (id: string, metric: Metric, alarmDescription: string) => {
    const alarm = new Alarm(scope, id, {
      alarmDescription,
      metric: metric.with({ period: Duration.minutes(5) }),
      threshold: 1,
      evaluationPeriods: 1,
      treatMissingData: TreatMissingData.NOT_BREACHING,
    });
    alarm.addAlarmAction(new SnsAction(topic));
    return alarm;
  };
  const alarms = [
    onAny(
      'FailedRunsAlarm',
      machine.metricFailed(),
      'A Stockpot run, or one of its analyses, ended on a fault. "stockpot runs" lists it; "stockpot retry RUN" completes it.',
    ),
    onAny('TimedOutRunsAlarm', machine.metricTimedOut(), 'A Stockpot run took longer than the workflow allows.'),
    onAny(
      'DeadLettersAlarm',
      deadLetters.metricApproximateNumberOfMessagesVisible(),
      'Stockpot could not handle an event, so an upload may have no status. See the dead-letter queue.',
    ),
  ];
  return { topic, alarms };
}
