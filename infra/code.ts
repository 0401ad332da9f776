import { cpSync, existsSync } from 'node:fs';
import { DockerImage, FileSystem } from 'aws-cdk-lib';
import { type Architecture, Code } from 'aws-cdk-lib/aws-lambda';
import { addBinding, bindingFor, LAMBDA_FOLDER } from './duckdb-binding.ts';

/** The handlers as they were built, and the same with DuckDB's 70 MB of native code for those that load it. */
export function lambdaCode(architecture: Architecture): { plain: Code; withDuckDb: Code } {
  if (!existsSync(LAMBDA_FOLDER)) throw new Error(`${LAMBDA_FOLDER} is missing. Run "npm run build" first.`);
  const binding = bindingFor(architecture.name);
  const tryBundle = (bundle: string) => {
    cpSync(LAMBDA_FOLDER, bundle, { recursive: true });
    addBinding(binding, bundle);
    return true;
  };
  return {
    plain: Code.fromAsset(LAMBDA_FOLDER),
    withDuckDb: Code.fromAsset(LAMBDA_FOLDER, {
      assetHash: FileSystem.fingerprint(LAMBDA_FOLDER, { extraHash: binding.integrity }),
      // CDK asks for an image, but uses it only if local bundling declines, which this never does.
      bundling: { image: DockerImage.fromRegistry('unused'), local: { tryBundle } },
    }),
  };
}
