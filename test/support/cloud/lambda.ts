import { AsyncLocalStorage } from 'node:async_hooks';
import { join } from 'node:path';
import { S3Client } from '@aws-sdk/client-s3';
import { SFNClient } from '@aws-sdk/client-sfn';
import { SNSClient } from '@aws-sdk/client-sns';
import { vi } from 'vitest';
import { clientVariables } from '../../../scripts/emulator/environment.ts';
import { tempFolder } from '../run.ts';
import { deployed } from './template.ts';

/** Whose calls these are: `{ send, log, shards }`. */
export const caller = new AsyncLocalStorage();

// On AWS only a file of over 32 MB has several shards. This hands the real stages the number that a test asks for.
vi.mock('../../../functions/aws/stage-handler.ts', async (original) => {
  const real = await original();
  const sharded = (stage) => (context, after) => stage({ ...context, shards: caller.getStore().shards }, after);
  return { ...real, stageHandler: (name, stage) => real.stageHandler(name, sharded(stage)) };
});

// The handlers make their own clients. No request leaves them, and they know of no real account if one did.
for (const [name, value] of Object.entries(clientVariables('http://127.0.0.1:1'))) vi.stubEnv(name, value);
for (const client of [S3Client, SFNClient, SNSClient]) {
  client.prototype.send = async (command) =>
    caller.getStore().send(command.constructor.name.replace(/Command$/, ''), command.input);
}

const write = process.stdout.write.bind(process.stdout);
process.stdout.write = (text, ...rest) => (caller.getStore()?.log ?? write)(text, ...rest);

// Stages store how long they took. With the clock stopped, the same work gives the same bytes.
performance.now = () => 0;

const VARIABLES = new Set(deployed.functions.flatMap(({ environment }) => Object.keys(environment)));
const tmp = tempFolder();
const idle = [];
let environments = 0;

/** Runs a deployed function's real handler, with its own variables and a /tmp that no other is using. */
export async function runHandler({ name, environment }, event, context) {
  const { handler } = await import(`../../../functions/aws/handlers/${name}.ts`);
  const TMPDIR = idle.pop() ?? join(tmp, String(environments++));
  for (const key of VARIABLES) delete process.env[key];
  Object.assign(process.env, environment, { TMPDIR });
  try {
    // Through JSON both ways, as on AWS.
    const result = await caller.run(context, () => handler(JSON.parse(JSON.stringify(event))));
    return JSON.parse(JSON.stringify(result ?? null));
  } finally {
    idle.push(TMPDIR);
  }
}
