#!/usr/bin/env node
import module from 'node:module';
import { join } from 'node:path';

// Compiling is a good part of a small run. Node keeps compiled code from version 22 on, and goes without where it
// cannot write. The folder is the user's own, since others can write to the temporary one.
const { enableCompileCache } = module as { enableCompileCache?: (folder: string) => { directory?: string } };
const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
const caches = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && join(HOME, '.cache'));
if (caches) {
  const folder = join(caches, 'stockpot');
  // The variable hands the folder on to worker threads.
  if (enableCompileCache?.(folder).directory) process.env.NODE_COMPILE_CACHE ??= folder;
}

await import('./program.ts');
