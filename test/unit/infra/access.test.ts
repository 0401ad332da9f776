import { Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { beforeAll, describe, expect, test } from 'vitest';
import { Cloud } from '../../support/cloud/cloud.ts';
import { breaking, failBefore } from '../../support/cloud/faults.ts';
import { allows, deniedCalls, hasAction } from '../../support/cloud/iam.ts';
import { RECIPE, TABLE } from '../../support/cloud/tables.ts';
import { deployed, statesOf, synthesize } from '../../support/cloud/template.ts';

// Emulators do not enforce IAM, so a stage that starts to use another key would otherwise first fail on AWS. The fault
// test makes the same check on every path that a fault opens.
describe("each function's AWS calls", () => {
  const cloud = new Cloud({ shards: 2 });

  beforeAll(async () => {
    await cloud.upload('d/recipe.yaml', `${RECIPE}  alike: { task: recommend, item: y, columns: [x] }\n`);
    for (const folder of ['d', 'd/predict']) {
      cloud.options.large = true;
      await cloud.upload(`${folder}/large.csv`, TABLE);
      cloud.options.large = false;
      await cloud.upload(`${folder}/utf-16.csv`, Buffer.from(`\ufeff${TABLE}`, 'utf16le'));
      await cloud.upload(`${folder}/empty.csv`, '');
      cloud.disturb = ({ label }) => (label.startsWith('aws.') ? undefined : { call: failBefore });
      const { run } = await cloud.upload(`${folder}/retried.csv`, TABLE);
      cloud.disturb = () => undefined;
      await cloud.retry(run);
      await cloud.settle();
    }
    // Here it is recover that moves latest.json.
    cloud.disturb = breaking('finish');
    await cloud.upload('d/unfinished.csv', TABLE);
  });

  test('are allowed by its synthesized policy', () => {
    const succeeded = cloud.announcements.filter(({ status }) => status === 'succeeded');
    expect(succeeded).toHaveLength(7);
    expect(new Set(cloud.invocations.map(({ name }) => name))).toEqual(
      new Set(deployed.functions.map(({ name }) => name)),
    );
    expect(cloud.invocations.flatMap(({ calls }) => calls.map(({ command }) => command))).toContain('UploadPart');
    expect(deniedCalls(cloud.invocations, deployed)).toEqual([]);
  });

  test.each(deployed.functions)('are found out if $name may no longer write', ({ name, statements }) => {
    const less = statements.filter((statement) => !hasAction(statement, 's3:PutObject'));
    const functions = deployed.functions.map((each) => (each.name === name ? { name, statements: less } : each));
    expect(deniedCalls(cloud.invocations, { functions })).toContainEqual(
      expect.stringContaining(`${name}: s3:PutObject`),
    );
  });

  test.each([
    ['train', 'GetObject', { Bucket: 'inbox', Key: 'd/plain.csv' }],
    ['clean', 'PutObject', { Bucket: 'results', Key: 'd/latest.json' }],
    [
      'publish',
      'Publish',
      { TopicArn: deployed.functions.find((f) => f.name === 'finish').environment.STOCKPOT_TOPIC },
    ],
    ['finish', 'StartExecution', { stateMachineArn: deployed.machine.arn }],
  ])('are found out if %s takes to %s', (name, command, input) => {
    expect(deniedCalls([{ name, calls: [{ command, input }] }], deployed)).not.toEqual([]);
  });
});

test('the state machine may call the function of each task', () => {
  const tasks = Object.values(statesOf(deployed.machine.definition)).filter(({ Type }) => Type === 'Task');
  const mayCall = (resource) => allows(deployed.machine.statements, { action: 'lambda:InvokeFunction', resource });
  expect(tasks.filter(({ Resource }) => !mayCall(Resource))).toEqual([]);
  expect(deployed.functions.filter(({ arn }) => !mayCall(arn)).map(({ name }) => name)).toEqual(['start', 'recover']);
});

describe('the inbox', () => {
  const READS = ['s3:GetObject', 's3:GetObjectVersion', 's3:ListBucket', 's3:ListBucketVersions'];
  // By the start of the pattern, so that a grant on any one folder counts too.
  const reachesInbox = (pattern) =>
    pattern.startsWith('arn:aws:s3:::inbox') ||
    (pattern.includes('*') && 'arn:aws:s3:::inbox'.startsWith(pattern.split('*')[0]));
  const doesMoreThanRead = ({ Effect, Action, Resource }) =>
    Effect === 'Allow' &&
    [Resource].flat().some(reachesInbox) &&
    [Action].flat().some((action) => /^(s3:|\*)/i.test(action) && !READS.includes(action));
  const writers = ({ roles, bucketPolicies }) =>
    [...roles, ...bucketPolicies.map(({ name, PolicyDocument }) => ({ name, statements: PolicyDocument.Statement }))]
      .filter(({ statements }) => statements.some(doesMoreThanRead))
      .map(({ name }) => name);

  test('can be written to by no role of the stack', () => {
    expect(deployed.roles.length).toBeGreaterThan(deployed.functions.length);
    expect(writers(deployed)).toEqual([]);
  });

  test('would be seen to be writable, through a role or through its own policy', () => {
    const careless = synthesize((pot) => {
      pot.inboxBucket.grantPut(pot.functions.publish, 'one/folder/*');
      pot.inboxBucket.grantDelete(new Role(pot, 'Tidier', { assumedBy: new ServicePrincipal('lambda.amazonaws.com') }));
      pot.inboxBucket.grantPut(new ServicePrincipal('lambda.amazonaws.com'));
    });
    expect(writers(careless)).toEqual(['publishrole', 'tidier', 'inboxpolicy']);
  });
});
