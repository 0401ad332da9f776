// Forecasts beside statsforecast's. `npm run bench:forecast -- accuracy` runs one part. docs/forecasts.md has the method.

import { join, resolve } from 'node:path';
import { packageRoot } from '../shared/base/package.ts';
import { benchAccuracy } from './forecast/accuracy.ts';
import { benchSpeed } from './forecast/speed.ts';
import { runParts } from './parts.ts';

const data = resolve(process.env.STOCKPOT_DATA ?? join(packageRoot, '../shared/data'));

await runParts({ accuracy: () => benchAccuracy(data), speed: benchSpeed });
