// What Lambda's Node runtime does, for process_executor.py: loads the handler, and answers each line on a socket.
import { existsSync } from 'node:fs';
import { Socket } from 'node:net';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';

const { env } = process;

async function loadHandler() {
  const [file, name] = env._HANDLER!.split('.');
  const path = ['js', 'mjs', 'cjs'].map((extension) => resolve(`${file}.${extension}`)).find(existsSync);
  if (!path) throw new Error(`The function's code has no module "${file}"`);
  return (await import(pathToFileURL(path).href))[name!];
}

async function answer(invocation: Record<string, string>) {
  const deadline = Date.now() + Number(env.AWS_LAMBDA_FUNCTION_TIMEOUT) * 1000;
  const context = {
    awsRequestId: invocation['invoke-id'],
    invokedFunctionArn: invocation['invoked-function-arn'],
    functionName: env.AWS_LAMBDA_FUNCTION_NAME,
    functionVersion: env.AWS_LAMBDA_FUNCTION_VERSION,
    memoryLimitInMB: env.AWS_LAMBDA_FUNCTION_MEMORY_SIZE,
    logGroupName: env.AWS_LAMBDA_LOG_GROUP_NAME,
    logStreamName: env.AWS_LAMBDA_LOG_STREAM_NAME,
    getRemainingTimeInMillis: () => deadline - Date.now(),
  };
  try {
    const handler = await loadHandler();
    return { result: JSON.stringify((await handler(JSON.parse(invocation.payload || '{}'), context)) ?? null) };
  } catch (thrown) {
    const { name, message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
    console.error(stack);
    return { error: { errorType: name, errorMessage: message, trace: stack?.split('\n') } };
  }
}

const channel = new Socket({ fd: Number(process.argv[2]) });
for await (const line of createInterface({ input: channel })) {
  channel.write(`${JSON.stringify(await answer(JSON.parse(line)))}\n`);
}
process.exit();
