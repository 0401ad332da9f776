import { chmod, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';
import { packageRoot } from '../shared/package.ts';
import { bundleLambda } from './bundle-lambda.ts';

await rm(join(packageRoot, 'dist'), { recursive: true, force: true });
await Promise.all([
  build({
    absWorkingDir: packageRoot,
    entryPoints: ['cli/main.ts', 'cli/local/worker.ts', 'infra/stockpot.ts'],
    outdir: 'dist',
    outbase: '.',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20.20',
    logLevel: 'warning',
  }),
  bundleLambda(),
]);
await chmod(join(packageRoot, 'dist/cli/main.js'), 0o755);
