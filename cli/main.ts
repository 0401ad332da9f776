#!/usr/bin/env node
import module from 'node:module';

// Compiling is a good part of a small run. Node keeps compiled code from version 22 on, and goes without where it
// cannot write. The variable hands the folder on to worker threads.
const { enableCompileCache } = module as { enableCompileCache?: () => { directory?: string } };
const directory = enableCompileCache?.().directory;
if (directory) process.env.NODE_COMPILE_CACHE ??= directory;

await import('./program.ts');
