import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { loadTask } from '../../../../shared/tasks/load-training.ts';
import { readJson } from '../../../support/cli.ts';
import { Cloud } from '../../../support/cloud/cloud.ts';
import { breaking, failBefore } from '../../../support/cloud/faults.ts';
import { CLUSTERS, RECIPE, TABLE } from '../../../support/cloud/tables.ts';
import { awsError } from '../../../support/fake-aws.ts';
import { tempFolder } from '../../../support/run.ts';

const calm = () => undefined;

/** A stack on which one upload has met `disturb`, and which is well again. */
async function after(disturb, { recipe = CLUSTERS, body = TABLE, metadata = {} } = {}) {
  const cloud = new Cloud({ large: true });
  await cloud.upload('d/recipe.yaml', recipe);
  cloud.disturb = (invocation) => disturb(invocation, cloud);
  const name = await cloud.upload('d/a.csv', body, { metadata });
  cloud.disturb = calm;
  const retry = async (options = {}, id = name.run) => {
    const printed = await cloud.retry(id, options);
    await cloud.settle();
    return printed;
  };
  const metrics = (of = name) => JSON.parse(cloud.file(of, 'metrics.json').bytes);
  return { cloud, name, retry, metrics, executions: () => [...cloud.sfn.executions.keys()] };
}

const stoppedAs = (status) => (invocation, cloud) => {
  if (invocation.name === 'featurize') cloud.sfn.stop(invocation.event.execution.Name, status);
};

/** Makes a task's conclusion throw, as a bug or a lack of memory would, until the function that it gives is called. */
async function breakTask(kind) {
  const spy = vi.spyOn(await loadTask(kind), 'conclude').mockImplementation(() => {
    throw new RangeError('Array buffer allocation failed');
  });
  onTestFinished(() => spy.mockRestore());
  return () => spy.mockRestore();
}

describe('a run is completed under its own id', () => {
  test.each([
    ['failed', breaking('train'), ['ExecutionsFailed']],
    ['timed out', stoppedAs('TIMED_OUT'), ['ExecutionsTimedOut']],
    ['was aborted', stoppedAs('ABORTED'), []],
  ])('when its execution %s', async (_, disturb, alarms) => {
    const { cloud, name, retry, executions } = await after(disturb);
    const command = `stockpot retry ${name.run}`;
    const failed = { status: 'failed', retry: command, error: { message: expect.stringContaining(command) } };
    expect([cloud.status(name), cloud.announcements, cloud.alarms]).toMatchObject([failed, [failed], alarms]);
    expect(cloud.latest('d')).toBeUndefined();

    expect((await retry()).stdout).toBe(`${name.run}\n`);
    expect(executions()).toEqual([name.run, `${name.run}-attempt-2`]);
    expect(cloud.status(name)).toMatchObject({ run: name.run, status: 'succeeded', attempt: 2 });
    expect(Object.keys(cloud.status(name)).filter((key) => /error|retry/.test(key))).toEqual([]);
    expect(cloud.announcements.map(({ status }) => status)).toEqual(['failed', 'succeeded']);
    expect(cloud.latest('d')).toBe(name.run);
  });

  test('when it ended in the Fail state', async () => {
    const mend = await breakTask('cluster');
    const { cloud, name, retry } = await after(calm);
    expect(cloud.sfn.executions.get(name.run).events.at(-1)).toMatchObject({ Error: 'Stockpot.Fault' });
    expect(cloud.announcements).toMatchObject([{ status: 'failed', retry: `stockpot retry ${name.run}` }]);
    await expect(retry({ wait: true })).rejects.toThrow(/allocation failed\nTry again with "stockpot retry \d/);
    await cloud.settle();
    mend();
    await retry();
    expect(cloud.status(name)).toMatchObject({ status: 'succeeded', attempt: 3 });
  });

  test('with the file and recipe of its upload, after both were replaced and its scratch and execution expired', async () => {
    const { cloud, name, retry, metrics } = await after(breaking('publish'));
    await cloud.upload('d/recipe.yaml', 'analyses: {}\n');
    const newer = await cloud.upload('d/a.csv', 'other\n1\n2\n');
    cloud.s3.expire('scratch');
    cloud.sfn.executions.clear();
    await retry();
    expect(metrics()).toMatchObject({ rows: { read: 42 }, analyses: { groups: { metrics: { k: 2 } } } });
    expect(cloud.status(name).status).toBe('succeeded');
    // The older upload finished last.
    expect(cloud.latest('d')).toBe(newer.run);
  });

  test.each([
    ['its execution', () => {}],
    ['the inbox', (cloud) => cloud.sfn.executions.clear()],
  ])('from %s, when its status does not say what it read', async (_, forget) => {
    const { cloud, name, retry, metrics } = await after(breaking('merge'));
    cloud.s3.put(
      'results',
      `d/runs/${name.run}/status.json`,
      JSON.stringify({ ...cloud.status(name), source: undefined }),
    );
    forget(cloud);
    await retry();
    expect(Object.keys(metrics().analyses)).toEqual(['groups']);
  });

  test('when its event was lost, and the event then starts nothing if it comes after all', async () => {
    const { cloud, name, retry, executions } = await after(breaking('start'));
    for (const key of ['a/1.csv', 'b/2.csv', 'c/3.csv']) cloud.s3.put('inbox', key, 'x');
    expect([cloud.status(name), cloud.alarms]).toEqual([undefined, ['ApproximateNumberOfMessagesVisible']]);
    await retry();
    await cloud.deliver('aws.s3', cloud.deadLetters[0]);
    expect([cloud.status(name).status, executions()]).toEqual(['succeeded', [name.run]]);
  });

  test('with its target, when the upload could not be read at first', async () => {
    const call = (call, perform) =>
      call.command === 'HeadObject' ? Promise.reject(awsError('Forbidden', 403)) : perform();
    const { cloud, name, retry, metrics } = await after(({ name }) => (name === 'start' ? { call } : undefined), {
      recipe: 'seed: 1\n',
      metadata: { target: 'kind' },
    });
    expect(cloud.status(name).error.message).toContain('not allowed to read');
    await retry();
    expect(metrics().analyses.prediction.task).toBe('classify');
  });

  test('when attempts have come and gone without writing a status', async () => {
    const { cloud, name, retry } = await after(breaking('merge'));
    cloud.disturb = () => ({ call: failBefore });
    await retry();
    cloud.disturb = calm;
    await retry();
    expect(cloud.status(name)).toMatchObject({ status: 'succeeded', attempt: 3 });
  });

  test('when its status was left at "running"', async () => {
    const { cloud, name, retry } = await after((call) => breaking('merge')(call) ?? breaking('recover')(call));
    expect([cloud.status(name).status, cloud.deadLetters.length]).toEqual(['running', 1]);
    await retry();
    expect(cloud.status(name).status).toBe('succeeded');
  });

  test('without running a stage, when only latest.json and the announcement were left', async () => {
    const { cloud, name, retry } = await after((call) => breaking('finish')(call) ?? breaking('recover')(call));
    const status = cloud.file(name, 'status.json');
    expect([cloud.status(name).status, cloud.latest('d')]).toEqual(['succeeded', undefined]);
    await retry();
    expect([cloud.latest('d'), cloud.announcements.length]).toEqual([name.run, 1]);
    expect(cloud.file(name, 'status.json')).toBe(status);
  });

  test('--wait looks past the old failure, and downloads the results', async () => {
    const { name, retry, metrics } = await after(breaking('merge'));
    const out = tempFolder();
    expect((await retry({ wait: true, out }, name.run.slice(0, -4))).stdout).toContain('report.html');
    expect(readJson(out, 'metrics.json')).toEqual(metrics());
  });
});

describe('an earlier attempt cannot disturb a retry', () => {
  test.each(['clean', 'merge', 'publish'])(
    'when its %s outlives the stopped execution and the retry',
    async (stage) => {
      let zombie = {};
      const held = Promise.withResolvers();
      const { cloud, name } = await after((invocation, cloud) => {
        if (invocation.name !== stage || zombie.name) return undefined;
        zombie = invocation;
        cloud.overtake();
        cloud.sfn.stop(invocation.event.run.info.run, 'ABORTED');
        return { invoke: (run) => held.promise.then(run) };
      });
      await cloud.retry(name.run);
      await cloud.settle();
      const versions = () =>
        ['status.json', ...cloud.status(name).files].map((file) => cloud.file(name, file).VersionId);
      const before = versions();
      held.resolve();
      await vi.waitUntil(() => zombie.error ?? zombie.result !== undefined, { timeout: 60_000 });
      expect([zombie.error?.name, versions(), cloud.brokenPointers]).toEqual(['Superseded', before, []]);
    },
  );

  test('when the event of its ending comes again during the retry', async () => {
    const { cloud, name, retry } = await after(breaking('merge'));
    const invoke = async (run) => {
      cloud.overtake();
      await cloud.ended(cloud.sfn.executions.get(name.run));
      expect(cloud.status(name)).toMatchObject({ status: 'running', attempt: 2 });
      return run();
    };
    cloud.disturb = (invocation) => (invocation.name === 'featurize' ? { invoke } : undefined);
    await retry();
    expect([cloud.announcements.map(({ status }) => status), cloud.deadLetters]).toEqual([['failed', 'succeeded'], []]);
  });
});

describe('a fault in one analysis', () => {
  test("leaves the others' results and raises the alarm, and a retry does the run again beside them", async () => {
    const mend = await breakTask('classify');
    const { cloud, name, retry, metrics } = await after(calm, { recipe: RECIPE });
    const partial = { status: 'succeeded', faultedAnalyses: ['kind'], retry: `stockpot retry ${name.run}` };
    expect([cloud.status(name), cloud.announcements, cloud.alarms]).toMatchObject([
      partial,
      [partial],
      ['ExecutionsFailed'],
    ]);
    expect([metrics().analyses.groups.metrics.k, cloud.latest('d')]).toEqual([2, name.run]);

    const first = cloud.file(name, 'status.json');
    const { stderr } = await retry({ wait: true, out: tempFolder() });
    expect(stderr).toContain(`A fault stopped "kind". Try again with "stockpot retry ${name.run}-02"`);
    mend();
    const third = { ...name, run: `${name.run}-03` };
    expect((await retry()).stdout).toBe(`${third.run}\n`);
    expect(metrics(third).analyses.kind.metrics.accuracy).toBeGreaterThan(0.9);
    expect([cloud.latest('d'), cloud.file(name, 'status.json')]).toEqual([third.run, first]);
    expect((await retry()).stderr).toContain(`${third.run} has already succeeded`);
  });

  test('is not what bad input to one analysis is taken for', async () => {
    const recipe = `derive: { one: "1" }\n${CLUSTERS}  bad: { task: classify, target: one }\n`;
    const { cloud, name, metrics } = await after(calm, { recipe });
    expect(metrics().analyses.bad.error).toContain('"one"');
    expect([cloud.status(name).retry, cloud.alarms]).toEqual([undefined, []]);
  });
});

describe('nothing is started', () => {
  test('for a run that succeeded', async () => {
    const { name, retry, executions } = await after(calm);
    expect((await retry()).stderr).toBe(`The run ${name.run} has already succeeded.\n`);
    expect(executions()).toHaveLength(1);
  });

  test('for a run that is running, be it a retry that has written nothing yet', async () => {
    const { cloud, name, executions } = await after(breaking('merge'));
    const held = Promise.withResolvers();
    cloud.disturb = () => ({ invoke: (run) => held.promise.then(run) });
    await cloud.retry(name.run);
    expect((await cloud.retry(name.run)).stderr).toContain('is still running');
    held.resolve();
    await cloud.settle();
    expect(executions()).toHaveLength(2);
  });

  test('for bad input, whose message is given again', async () => {
    const { cloud, name, retry, executions } = await after(calm, { body: '' });
    await expect(retry()).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(/would fail again.*\na\.csv is empty/),
    });
    expect([executions(), cloud.status(name).retry]).toEqual([[name.run], undefined]);
  });

  test.each(['d', '../d', '20260314-092653-a-0123456789'])('for the unknown run %s', async (id) => {
    const { retry } = await after(calm, { body: '' });
    await expect(retry({}, id)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining('There is no run'),
    });
  });
});

test('a retry whose file has expired from the inbox ends by saying so', async () => {
  const { cloud, retry } = await after(breaking('merge'));
  cloud.s3.expire('inbox', 'd/a.csv');
  await expect(retry({ wait: true })).rejects.toThrow('Upload it again');
  await cloud.settle();
});

test('a file and recipe that are overwritten in the middle of a run do not mix into it', async () => {
  const { metrics } = await after((invocation, { s3 }) => {
    if (invocation.name !== 'plan' && invocation.name !== 'clean') return;
    s3.put('inbox', 'd/a.csv', TABLE.replaceAll('1', '9'));
    s3.put('inbox', 'd/recipe.yaml', 'analyses: {}\n');
  });
  expect(metrics()).toEqual((await after(calm)).metrics());
});
