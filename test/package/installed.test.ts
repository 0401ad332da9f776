import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { packageRoot } from '../../shared/base/package.ts';
import { manifest, readJson } from '../support/cli.ts';
import { docBlocks } from '../support/docs.ts';
import { tempFolder } from '../support/run.ts';

const project = tempFolder();

/** Without what npm adds for this checkout, so that the machine's own Node runs. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(package|lifecycle|config_local|execpath|node)|^NODE$/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
};

function sh(command, cwd = project) {
  const { status, stdout, stderr } = spawnSync(command, { cwd, env, shell: true, encoding: 'utf8' });
  expect(status, `${command}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

/** The packages that an import loads, as Node's resolver sees them. */
function packagesLoadedBy(code) {
  writeFileSync(
    join(project, 'hook.mjs'),
    "import { appendFileSync } from 'node:fs'; export const resolve = (name, context, next) => (appendFileSync('loaded.txt', name + ' '), next(name, context));",
  );
  writeFileSync(join(project, 'loaded.txt'), '');
  writeFileSync(
    join(project, 'probe.mjs'),
    `import { register } from 'node:module'; register('./hook.mjs', import.meta.url); ${code}`,
  );
  sh('node probe.mjs');
  const names = readFileSync(join(project, 'loaded.txt'), 'utf8').split(' ');
  return [
    ...new Set(
      names
        .filter((name) => /^[@a-z]/.test(name) && !/^(node:|file:|stockpot)/.test(name))
        .map((name) => name.match(/^(@[^/]+\/)?[^/]+/)[0]),
    ),
  ].sort();
}

beforeAll(() => {
  // Set this to git+file://PATH to try an install from git instead.
  let source = process.env.STOCKPOT_INSTALL_FROM;
  if (!source) {
    sh(`npm pack --ignore-scripts --pack-destination "${project}"`, packageRoot);
    source = `./${readdirSync(project)[0]}`;
  }
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  const tools = ['typescript', '@types/node'].map((name) => `"${name}@${manifest.devDependencies[name]}"`);
  sh(`npm install --prefer-offline --no-audit --no-fund "${source}" ${tools.join(' ')}`);
  copyFileSync(join(packageRoot, 'examples/customers/customers.csv'), join(project, 'customers.csv'));

  for (const [index, name] of ['library', 'app'].entries())
    writeFileSync(join(project, `${name}.ts`), docBlocks('ts', 'docs/library.md')[index].text);
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', types: ['node'], skipLibCheck: true };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  sh('npx tsc');
});

test('the command trains and predicts', () => {
  sh('npx stockpot run customers.csv --target churned --out run');
  expect(existsSync(join(project, 'run/report.html'))).toBe(true);
  const lines = sh('npx stockpot predict run customers.csv').trimEnd().split('\n');
  expect(lines[0]).toMatch(/,prediction,probability_No,probability_Yes,reason$/);
  expect(lines).toHaveLength(readJson(project, 'run/metrics.json').rows.read + 1);
});

test("the docs' TypeScript program runs", () => {
  expect(sh('node library.js')).toMatch(/^Yes 0\.[5-9]/m);
});

test('the types catch a wrong call', () => {
  writeFileSync(
    join(project, 'wrong.ts'),
    "import { run } from 'stockpot';\nimport { Stockpot } from 'stockpot/cdk';\nrun('a', { out: 'b', recipe: { seed: 'c' } });\nnew Stockpot(null!, 'd', { memorySize: 'e' });\n",
  );
  const { stdout } = spawnSync('npx tsc --noEmit', { cwd: project, env, shell: true, encoding: 'utf8' });
  expect(stdout.match(/^\S+\(\d+/gm)).toEqual(['wrong.ts(3', 'wrong.ts(4']);
});

test("the docs' CDK app synthesizes the construct", () => {
  env.CDK_OUTDIR = 'cdk.out';
  sh('node app.js');
  const types = Object.values(readJson(project, 'cdk.out/Analytics.template.json').Resources).map(({ Type }) => Type);
  expect(types).toEqual(expect.arrayContaining(['AWS::StepFunctions::StateMachine', 'AWS::Lambda::Function']));
});

test("neither entry point loads the other's dependencies", () => {
  expect(packagesLoadedBy("await import('stockpot/cdk');")).toEqual(['aws-cdk-lib', 'constructs']);
  // Only an expression needs DuckDB.
  const derive = "{ out: 'derived', threads: 0, recipe: { derive: { one: '1' }, analyses: {} } }";
  const library = packagesLoadedBy(
    `await import('./library.js'); await (await import('stockpot')).run('customers.csv', ${derive});`,
  );
  expect(library).toContain('@duckdb/node-api');
  expect(library.filter((name) => /aws|constructs/.test(name))).toEqual([]);
});
