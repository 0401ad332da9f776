import { expect, test, vi } from 'vitest';
import { finish } from '../../../functions/aws/finish.ts';
import { recover } from '../../../functions/aws/recover.ts';
import { itemHandler, stageHandler } from '../../../functions/aws/stage-handler.ts';
import { start } from '../../../functions/aws/start.ts';
import { ACCESS } from '../../../infra/access.ts';
import { fakeAws } from '../../support/fake-aws.ts';
import { permissions, synthWith } from './synth.ts';

vi.hoisted(() => vi.stubEnv('POWERTOOLS_LOG_LEVEL', 'SILENT'));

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
  });
  expect(denied).toEqual([]);
});
