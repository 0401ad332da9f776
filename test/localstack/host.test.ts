import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { stack } from '../e2e/support/stack.ts';
import { composeService } from './localstack.ts';

test('the LocalStack under test is the release that compose.yaml pins', async () => {
  const { version } = await (await fetch(`${stack.endpoint}/_localstack/health`)).json();
  expect(composeService.image).toBe(`localstack/localstack:${version}`);
});

test.runIf(process.platform === 'linux')('it listens on one loopback port and nowhere else', () => {
  const { host } = new URL(stack.endpoint);
  const sockets = execFileSync('ss', ['--no-header', '-lntup'], { encoding: 'utf8' }).split('\n');
  const [owner] = sockets.find((line) => line.includes(` ${host} `)).match(/pid=\d+,/);
  expect(sockets.filter((line) => line.includes(owner)).map((line) => line.split(/\s+/)[4])).toEqual([host]);
  expect(host).toMatch(/^127\.0\.0\.1:/);
});
