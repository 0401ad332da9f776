import { strToU8, zipSync } from 'fflate';
import { beforeAll, expect, test } from 'vitest';
import { eventually, stack } from '../e2e/support/stack.ts';

const HANDLER = `export async function handler({ act }, context) {
  if (act === 'throw') throw new RangeError('too far');
  if (act === 'exit') process.exit(3);
  if (act === 'hang') await new Promise(() => {});
  return { pid: process.pid, act, left: context.getRemainingTimeInMillis() };
}`;
const functions = `${stack.endpoint}/2015-03-31/functions`;
const post = (url, body) => fetch(url, { method: 'POST', body: JSON.stringify(body) });

async function invoke(act) {
  const response = await post(`${functions}/probe/invocations`, { act });
  return { failed: response.headers.has('x-amz-function-error'), ...(await response.json()) };
}

beforeAll(async () => {
  const created = await post(functions, {
    FunctionName: 'probe',
    Runtime: 'nodejs24.x',
    Handler: 'probe.handler',
    Role: 'arn:aws:iam::000000000000:role/probe',
    Timeout: 10,
    Code: { ZipFile: Buffer.from(zipSync({ 'probe.mjs': strToU8(HANDLER) })).toString('base64') },
  });
  expect(created.status, await created.text()).toBe(201);
  await eventually(async () => expect(await invoke('nothing')).toHaveProperty('pid'));
});

test('a function stays warm, also after it throws, and a large payload arrives whole', async () => {
  const act = 'é\n\u2028'.repeat(100_000);
  const first = await invoke(act);
  expect(first).toMatchObject({ failed: false, act });
  expect(first.left).toBeLessThanOrEqual(10_000);
  expect(await invoke('throw')).toMatchObject({ failed: true, errorType: 'RangeError', errorMessage: 'too far' });
  expect((await invoke('nothing')).pid).toBe(first.pid);
});

test.for([
  ['exit', 'Runtime.ExitError'],
  ['hang', 'Sandbox.Timedout'],
])('a function told to %s fails with %s, and a new process takes over', async ([act, errorType]) => {
  const { pid } = await invoke('nothing');
  expect(await invoke(act)).toMatchObject({ failed: true, errorType });
  expect(() => process.kill(pid, 0)).toThrow('ESRCH');
  expect(await invoke('nothing')).toMatchObject({ failed: false, act: 'nothing' });
});
