import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { packageRoot } from '../shared/base/package.ts';
import { LEARNER_NAMES } from '../shared/learning/learners/list.ts';

const OUTPUT = join(packageRoot, 'shared/learning/learners/listed');

const camelCase = (name: string) => name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

/** What each file of a learner's folder exports. */
const EXPORTS: Record<string, (name: string) => string> = {
  about: () => 'about',
  fit: camelCase,
  predict: (name) => camelCase(`predict-${name}`),
};

/** Writes the imports that list.ts stands for. They must be static, as fitting and scoring cannot wait for a module. */
export async function listLearners(): Promise<void> {
  await mkdir(OUTPUT, { recursive: true });
  for (const [file, exported] of Object.entries(EXPORTS)) {
    const imports = LEARNER_NAMES.map(
      (name, i) => `import { ${exported(name)} as _${i} } from '../${name}/${file}.ts';`,
    );
    const entries = LEARNER_NAMES.map((name, i) => `'${name}': _${i}`);
    const lines = [
      '// Made by scripts/list-learners.ts.',
      ...imports,
      `export const listed = { ${entries.join(', ')} };`,
    ];
    await writeFile(join(OUTPUT, `${file}.ts`), `${lines.join('\n')}\n`);
  }
}
