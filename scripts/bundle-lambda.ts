import { readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';
import { BINDING_PACKAGES, type BindingPins, LAMBDA_FOLDER, PINS_FILE } from '../infra/duckdb-binding.ts';
import { packageRoot } from '../shared/package.ts';

/** Bundles each handler to dist/lambda/NAME.mjs. The construct adds DuckDB's native code when it is synthesized. */
export async function bundleLambda(): Promise<void> {
  const handlers = join(packageRoot, 'functions/aws/handlers');
  await rm(LAMBDA_FOLDER, { recursive: true, force: true });
  await build({
    absWorkingDir: packageRoot,
    entryPoints: (await readdir(handlers)).map((file) => join(handlers, file)),
    outdir: LAMBDA_FOLDER,
    outExtension: { '.js': '.mjs' },
    chunkNames: 'shared-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node24',
    external: ['@duckdb/node-bindings-*'],
    // Bundled CommonJS packages call require() for Node's own modules and for the native binding.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    logLevel: 'warning',
  });
  await writeFile(join(LAMBDA_FOLDER, PINS_FILE), JSON.stringify(await bindingPins(), null, 2));
}

/** An installed package has no lock file, so the bundle carries the versions and hashes that it was built for. */
async function bindingPins(): Promise<BindingPins> {
  const { packages } = JSON.parse(await readFile(join(packageRoot, 'package-lock.json'), 'utf8'));
  return Object.fromEntries(
    Object.values(BINDING_PACKAGES).map((name) => {
      const { version, integrity } = packages[`node_modules/${name}`];
      return [name, { version, integrity }];
    }),
  );
}
