import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { deployToEmulator } from '../../../../scripts/emulator/deploy.ts';

test('nothing is deployed to a server that is not an emulator', async () => {
  const paths = [];
  const server = createServer((request, response) => {
    paths.push(request.url);
    response.writeHead(404).end();
  }).listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const endpoint = `http://127.0.0.1:${server.address().port}/`;
  await expect(deployToEmulator(endpoint)).rejects.toThrow(`No emulator answers at "${endpoint}"`);
  expect(paths).toEqual(['/_localstack/health']);
});
