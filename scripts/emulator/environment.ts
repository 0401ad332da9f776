import { devNull } from 'node:os';

export const REGION = 'us-east-1';

/** What points the AWS SDK and command line at an emulator. */
export function clientVariables(endpoint: string): Record<string, string> {
  return {
    AWS_ENDPOINT_URL: endpoint,
    AWS_REGION: REGION,
    AWS_ACCESS_KEY_ID: 'test',
    AWS_SECRET_ACCESS_KEY: 'test',
    AWS_EC2_METADATA_DISABLED: 'true',
  };
}

/** This process's environment without the user's AWS account, so that nothing meant for an emulator can reach it. */
export function emulatorEnvironment(endpoint: string, inherited = process.env): NodeJS.ProcessEnv {
  return {
    ...Object.fromEntries(Object.entries(inherited).filter(([name]) => !/^(AWS|CDK|STOCKPOT_STACK)(_|$)/i.test(name))),
    ...clientVariables(endpoint),
    AWS_ENDPOINT_URL_S3: endpoint,
    AWS_CONFIG_FILE: devNull,
    AWS_SHARED_CREDENTIALS_FILE: devNull,
    CDK_DISABLE_CLI_TELEMETRY: 'true',
    CDK_DISABLE_VERSION_CHECK: 'true',
  };
}
