// Compares `stockpot run FILE --target COLUMN` with the stored peers. docs/accuracy.md has the method.
// Usage: [ONLY=pattern] npm run bench:accuracy [-- quick normal best autogluon]

import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { EFFORTS } from '../shared/base/effort.ts';
import { packageRoot } from '../shared/base/package.ts';
import { timeAutoGluon } from './accuracy/autogluon.ts';
import { compare, type Peers } from './accuracy/compare.ts';

const data = resolve(process.env.STOCKPOT_DATA ?? join(packageRoot, '../shared/data'));
const peers: Peers = JSON.parse(readFileSync(join(data, 'field/predict/peers.json'), 'utf8'));

const asked = process.argv.length > 2 ? process.argv.slice(2) : ['normal'];
const parts = ['autogluon', ...EFFORTS];
const unknown = asked.find((name) => !parts.includes(name));
if (unknown) throw new Error(`There is no part ${unknown}. Choose from ${parts.join(', ')}.`);

// Without a run of AutoGluon, its stored times are taken as they are.
const scale = asked.includes('autogluon') ? await timeAutoGluon(data, peers) : 1;
for (const effort of EFFORTS.filter((name) => asked.includes(name))) {
  const missed = await compare(data, peers, effort, scale);
  for (const target of missed) console.error(`Missed with ${effort} effort: ${target}.`);
  if (missed.length > 0) process.exitCode = 1;
}
