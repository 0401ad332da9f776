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

<<<<<<< Updated upstream
const RECIPE = `analyses:
  groups: { task: cluster, columns: [x, y], k: 2 }
  kind: { task: classify, target: kind, models: [linear] }
  alike: { task: recommend, item: name, columns: [x, y] }
`;
const rows = Array.from({ length: 60 }, (_, n) => `item ${n},${n % 7},${(n * 13) % 31},${n % 7 > 3 ? 'a' : 'b'}\n`);
const TABLE = `name,x,y,kind\n${rows.join('')}ragged,1,2,a,extra\nbad,oops,3,b\n`;
const FOLLOWS = { clean: 'merge', featurize: 'featurize', train: 'evaluate', score: 'publish', apply: 'collect' };

/** The workflow's loop over the real stages. Gives each S3 call with the function that made it. */
async function callsOfRun(file, body) {
  const { s3, sfn, sns, upload } = fakeAws();
  const calls = [];
  const as = async (name, work) => {
    const result = await work();
    calls.push(...s3.calls.splice(0).map((call) => ({ name, ...call })));
    return result;
  };
  upload('d/recipe.yaml', RECIPE);
  // An earlier run, which publish reads to compare with.
  s3.put('results', 'd/latest.json', JSON.stringify({ run: 'earlier', startedAt: '2000-01-01T00:00:00Z' }));
  await as('start', () => start(s3.client, sfn, upload(`d/${file}`, body)));
  const [[Name, run]] = sfn.executions;
  const event = { run, execution: { Name } };
  const invoke = async (handler, name, more) => {
    const stage = (await import(`../../../functions/${name}.ts`))[name];
    return as(name, () => handler(name, stage, s3.client)({ ...event, ...more }));
  };

  const runFrom = async (first, more = {}) => {
    let step = await invoke(stageHandler, first, more);
    while (step.next in FOLLOWS) {
      for (const item of step.items ?? []) await invoke(itemHandler, step.next, { ...more, item });
      step = await invoke(stageHandler, FOLLOWS[step.next], { ...more, after: step });
    }
  };
  await runFrom('plan');
  expect(await as('finish', () => finish(s3.client, sns, event))).toBe('succeeded');
  s3.put('results', `d/runs/${Name}/status.json`, undefined);
  const detail = { executionArn: 'arn', name: Name, status: 'FAILED', input: JSON.stringify({ run }) };
  await as('recover', () => recover(s3.client, sfn, sns, { detail }));

  await as('start', () => start(s3.client, sfn, upload(`d/predict/${file}`, body)));
  const [, [scoringName, scoringRun]] = sfn.executions;
  const scoring = { run: scoringRun, execution: { Name: scoringName } };
  await runFrom('predict', scoring);
  expect(await as('finish', () => finish(s3.client, sns, scoring))).toBe('succeeded');
  return calls;
}

function actionOf({ command, VersionId }) {
  if (command === 'ListObjectVersions') return 's3:ListBucketVersions';
  if (command === 'PutObject') return 's3:PutObject';
  return VersionId ? 's3:GetObjectVersion' : 's3:GetObject';
}

// Emulators do not enforce IAM, so a stage that starts to use another key would otherwise first fail on AWS.
test('every S3 call of a real run is allowed by the synthesized policy of the function that makes it', async () => {
  const granted = permissions(synthWith(() => ({})));
  const calls = [
    ...(await callsOfRun('plain.csv', TABLE)),
    ...(await callsOfRun('utf-16.csv', Buffer.from(`\ufeff${TABLE}`, 'utf16le'))),
  ];
  expect(new Set(calls.map(({ name }) => name))).toEqual(new Set(Object.keys(ACCESS)));

  const denied = calls.flatMap((call) => {
    const resource = `<pot${call.Bucket}>${call.Key ? `/${call.Key}` : ''}`;
    const allows = ({ role, action, on }) =>
      role.toLowerCase() === `<pot${call.name}role>` &&
      action === actionOf(call) &&
      new RegExp(`^${on.replaceAll('.', '\\.').replaceAll('*', '.*')}$`, 'i').test(resource);
    return granted.some(allows) ? [] : `${call.name}: ${actionOf(call)} ${resource}`;
=======
  beforeAll(async () => {
    await cloud.upload('d/recipe.yaml', `${RECIPE}  alike: { task: recommend, item: y, columns: [x] }\n`);
    for (const folder of ['d', 'd/predict']) {
      await cloud.upload(`${folder}/plain.csv`, TABLE);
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
>>>>>>> Stashed changes
  });
});
