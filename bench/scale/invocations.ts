import { clientVariables } from '../../scripts/emulator/environment.ts';

/** What a stage's handler logs as it ends. */
export interface Invocation {
  message: string;
  run: string;
  stage: string;
  seconds: number;
  peak_mb: number;
}

/** The CloudWatch Logs API of an emulator, which checks no signature. */
async function callLogs<T>(endpoint: string, action: string, input: object): Promise<T> {
  const { AWS_ACCESS_KEY_ID: key, AWS_REGION: region } = clientVariables(endpoint);
  const response = await fetch(endpoint, {
    method: 'POST',
    headers: {
      authorization: `AWS4-HMAC-SHA256 Credential=${key}/20000101/${region}/logs/aws4_request, SignedHeaders=host, Signature=0`,
      'content-type': 'application/x-amz-json-1.1',
      'x-amz-target': `Logs_20140328.${action}`,
    },
    body: JSON.stringify(input),
  });
  if (!response.ok) throw new Error(`${action} failed: ${await response.text()}`);
  return (await response.json()) as T;
}

async function pages<T>(endpoint: string, action: string, input: object): Promise<T[]> {
  const all: T[] = [];
  let nextToken: string | undefined;
  do {
    const page: T & { nextToken?: string } = await callLogs(endpoint, action, { ...input, nextToken });
    all.push(page);
    ({ nextToken } = page);
  } while (nextToken);
  return all;
}

/** Every invocation of a stage in this run, crashed ones too, in the order in which they ended. */
export async function readInvocations(endpoint: string, run: string): Promise<Invocation[]> {
  const events: { message: string; timestamp: number }[] = [];
  const groups = await pages<{ logGroups: { logGroupName: string }[] }>(endpoint, 'DescribeLogGroups', {});
  for (const { logGroupName } of groups.flatMap(({ logGroups }) => logGroups)) {
    for (const page of await pages<{ events: typeof events }>(endpoint, 'FilterLogEvents', { logGroupName }))
      events.push(...page.events);
  }
  return events
    .filter(({ message }) => message.includes('"peak_mb"'))
    .sort((a, b) => a.timestamp - b.timestamp)
    .map(({ message }): Invocation => JSON.parse(message.slice(message.indexOf('{'))))
    .filter((invocation) => invocation.run === run);
}
