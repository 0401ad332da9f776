import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { copyFile, mkdir, open, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { readEach, type Source, type Store } from './store.ts';

export async function fileSource(path: string, name = basename(path)): Promise<Source> {
  const { size } = await stat(path);
  return {
    name,
    size,
    async *read(range) {
      const { start, end } = range ?? { start: 0, end: size };
      // A range is wanted whole, so it comes in one piece that needs no joining.
      const highWaterMark = range ? Math.min(end - start, 128 << 20) : 1 << 20;
      if (start < end) yield* createReadStream(path, { start, end: end - 1, highWaterMark });
    },
    async readInto(target, start) {
      const file = await open(path);
      try {
        let filled = 0;
        while (filled < target.length) {
          const { bytesRead } = await file.read(target, filled, target.length - filled, start + filled);
          if (bytesRead === 0) break;
          filled += bytesRead;
        }
        return filled;
      } finally {
        await file.close();
      }
    },
  };
}

export class FolderStore implements Store {
  readonly root: string;

  constructor(root: string) {
    this.root = root;
  }

  async get(key: string): Promise<Uint8Array | undefined> {
    try {
      return await readFile(this.#path(key));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
      throw error;
    }
  }

  async put(key: string, body: Parameters<Store['put']>[1]): Promise<void> {
    return replaceFile(this.#path(key), (draft) => writeFile(draft, body));
  }

  open(key: string): Promise<Source> {
    return fileSource(this.#path(key));
  }

  async putFile(key: string, path: string): Promise<void> {
    // A rename is free, but cannot cross file systems.
    return replaceFile(this.#path(key), (draft) => rename(path, draft).catch(() => copyFile(path, draft)));
  }

  putJoined(key: string, parts: readonly Source[]): Promise<void> {
    return this.put(key, readEach(parts));
  }

  async getFile(key: string): Promise<string> {
    return this.#path(key);
  }

  #path(key: string): string {
    const parts = key.split('/');
    if (parts.some((part) => ['', '.', '..'].includes(part) || part.includes('\\'))) {
      throw new Error(`The key ${JSON.stringify(key)} would leave the folder`);
    }
    return join(this.root, ...parts);
  }
}

/** Lets `write` fill a draft, which takes the file's place only once it is whole. */
export async function replaceFile(path: string, write: (draft: string) => Promise<void>): Promise<void> {
  const draft = `${path}.${randomUUID()}.part`;
  await mkdir(dirname(path), { recursive: true });
  try {
    await write(draft);
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}
