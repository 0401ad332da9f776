// Whether stated scores hold on real tables. `npm run bench:trust -- traps` runs one part. docs/trust.md has the method.

import { join, resolve } from 'node:path';
import { packageRoot } from '../shared/base/package.ts';
import { runParts } from './parts.ts';
import { benchClusters } from './trust/clusters.ts';
import { leakRates } from './trust/leak-rates.ts';
import { benchPredict } from './trust/predict.ts';
import { splitRates } from './trust/split-rates.ts';
import { benchTime } from './trust/time.ts';
import { benchTraps } from './trust/traps.ts';

const data = resolve(process.env.STOCKPOT_DATA ?? join(packageRoot, '../shared/data'));

await runParts({
  traps: () => benchTraps(data),
  predict: () => benchPredict(data),
  clusters: () => benchClusters(data),
  splits: splitRates,
  leaks: leakRates,
  time: () => benchTime(data),
});
