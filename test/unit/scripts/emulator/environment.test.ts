import { expect, test } from 'vitest';
import { emulatorEnvironment } from '../../../../scripts/emulator/environment.ts';

test("nothing of the user's AWS account reaches a program that is meant for the emulator", () => {
  const names = [
    'AWS_PROFILE',
    'AWS_ACCESS_KEY_ID',
    'AWS_SESSION_TOKEN',
    'AWS_ENDPOINT_URL_STS',
    'CDK_DEFAULT_ACCOUNT',
  ];
  const inherited = { PATH: '/bin', ...Object.fromEntries(names.map((name) => [name, 'real'])) };
  const env = emulatorEnvironment('http://127.0.0.1:4566', inherited);
  expect(Object.values(env)).not.toContain('real');
  expect(env).toMatchObject({
    PATH: '/bin',
    AWS_ENDPOINT_URL: 'http://127.0.0.1:4566',
    AWS_EC2_METADATA_DISABLED: 'true',
  });
});
