import { expect, test } from 'vitest';
import { emulatorEnvironment } from '../../scripts/emulator/environment.ts';
import { docCommands, docFolder, needsStack, PAGES } from '../support/docs.ts';
import { stack } from './support/stack.ts';

test.each([...new Set(PAGES.flatMap(docCommands).filter(needsStack))])('%s', async (command) => {
  const run = docFolder({ ...emulatorEnvironment(stack.endpoint), STOCKPOT_STACK: stack.name });
  expect((await run(command)).stdout).toContain('report.html');
});
