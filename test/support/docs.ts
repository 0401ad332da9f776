import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../shared/package.ts';

export const PAGES = [
  'README.md',
  'examples/README.md',
  ...readdirSync(join(packageRoot, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const pageText = (page) => readFileSync(join(packageRoot, page), 'utf8');

/** The fenced blocks in one language, on one page or all. */
export function docBlocks(language, only = undefined) {
  return (only ? [only] : PAGES).flatMap((page) =>
    [...pageText(page).matchAll(/^```(\w*)\n(.*?)^```/gms)]
      .filter((match) => match[1] === language)
      .map((match) => ({ page, text: match[2] })),
  );
}

/** A page's shell commands, without comments. */
export function docCommands(page) {
  return docBlocks('sh', page)
    .flatMap(({ text }) => text.replaceAll('\\\n', '').split('\n'))
    .map((line) => line.replace(/(^|\s+)# .*/, '').trim())
    .filter(Boolean);
}
