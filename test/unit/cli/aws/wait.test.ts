import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { waitForEnd } from '../../../../cli/aws/wait.ts';

vi.mock('node:timers/promises', () => ({ setTimeout: async (ms) => vi.setSystemTime(Date.now() + ms) }));
beforeEach(() => vi.useFakeTimers({ now: 0, toFake: ['Date'] }));
afterEach(() => vi.useRealTimers());

const running = { status: 'running', stage: 'train' };
const minutesWaited = () => Math.floor(Date.now() / 60_000);

test('it reports each stage until the run ends', async () => {
  const statuses = [undefined, running, { status: 'failed', stage: 'evaluate' }];
  const onStage = vi.fn();
  expect(await waitForEnd('r1', async () => statuses.shift(), 60, onStage)).toMatchObject({ status: 'failed' });
  expect(onStage.mock.calls.flat()).toEqual(['start', 'train']);
});

test("it gives up on a run that never starts, once EventBridge's five minutes have passed", async () => {
  await expect(waitForEnd('r1', async () => undefined, 60, vi.fn())).rejects.toThrow('has not started');
  expect(minutesWaited()).toBe(7);
});

test('it stops at the timeout, and says how to get the results later', async () => {
  await expect(waitForEnd('r1', async () => running, 20, vi.fn())).rejects.toThrow('stockpot fetch r1');
  expect(minutesWaited()).toBe(20);
});
