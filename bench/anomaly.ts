// How well odd rows are found. `npm run bench:anomaly -- faults` runs one part. docs/anomalies.md has the method.
import { join, resolve } from 'node:path';
import { packageRoot } from '../shared/base/package.ts';
import { benchClean } from './anomaly/clean.ts';
import { benchFaults } from './anomaly/faults.ts';
import { benchRanking } from './anomaly/ranking.ts';
import { runParts } from './parts.ts';

const data = resolve(process.env.STOCKPOT_DATA ?? join(packageRoot, '../shared/data'));

await runParts({ ranking: () => benchRanking(data), faults: () => benchFaults(data), clean: benchClean });
