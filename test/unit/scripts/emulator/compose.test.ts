import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { composeService } from '../../../localstack/localstack.ts';

test('compose.yaml pins the release that is tested without Docker, and publishes its port on loopback only', () => {
  const pins = readFileSync(new URL('../../../localstack/requirements.txt', import.meta.url), 'utf8');
  expect(composeService.image).toBe(`localstack/localstack:${pins.match(/^localstack-core\S*==(.*)$/m)[1]}`);
  expect(composeService.ports).toEqual(['127.0.0.1:4566:4566']);
});
