import { createHash } from 'node:crypto';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { packageRoot } from '../shared/base/package.ts';

const SOURCES = join(packageRoot, 'shared/base/kernels/assembly');
const OUTPUT = join(packageRoot, 'shared/base/kernels/compiled.ts');
// No relaxed SIMD, whose results differ between processors. Kernels allocate nothing: the loader lays out their memory.
const OPTIONS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--importMemory', '--noAssert'];
/** These run on several threads at once. */
const SHARED = {
  files: ['passes.ts', 'trees.ts'],
  options: ['--enable', 'threads', '--sharedMemory', '--maximumMemory', '65536'],
};

/**
 * Compiles each AssemblyScript file, but for those in subfolders, to a constant of the same name in `compiled.ts`.
 * As a module, the bytes go wherever the code does, whoever bundles it.
 */
export async function buildKernels(): Promise<void> {
  const files = (await readdir(SOURCES, { recursive: true })).filter((file) => file.endsWith('.ts')).sort();
  const inputs = [
    ...files.map((file) => join(SOURCES, file)),
    new URL(import.meta.resolve('assemblyscript/package.json')),
  ];
  const texts = await Promise.all(inputs.map((input) => readFile(input, 'utf8')));
  const hash = createHash('sha256')
    .update(JSON.stringify([OPTIONS, SHARED, files, texts]))
    .digest('hex');
  const header = `// Made by scripts/build-kernels.ts from sources with the hash ${hash}.\n`;
  if ((await readFile(OUTPUT, 'utf8').catch(() => '')).startsWith(header)) return;

  let module = header;
  for (const file of files.filter((path) => path === basename(path)))
    module += `export const ${basename(file, '.ts')}: string = '${await compile(file)}';\n`;
  await writeFile(OUTPUT, module);
}

/** Returns base64. */
async function compile(file: string): Promise<string> {
  // Loading the compiler is slow, and most builds do not need it.
  const { main } = await import('assemblyscript/asc');
  let code = '';
  const options = [...OPTIONS, ...(SHARED.files.includes(file) ? SHARED.options : [])];
  const { error, stderr } = await main([file, '--baseDir', SOURCES, '--outFile', 'kernel.wasm', ...options], {
    writeFile(_name, contents) {
      code = Buffer.from(contents).toString('base64');
    },
  });
  if (error) throw new Error(`${file} does not compile:\n${stderr.toString()}`, { cause: error });
  return code;
}
