import type { BigIntStats } from 'node:fs';
import { access, chmod, constants, readlink, realpath, rename, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, extname, isAbsolute, join, sep } from 'node:path';
import { withFolder } from '../functions/local/temporary.ts';
import { InputError } from '../shared/base/errors.ts';
import { count } from '../shared/base/text.ts';
import { WRITERS } from '../shared/reading/writing/list.ts';
import type { Rows, Writer } from '../shared/reading/writing/writer.ts';
import { plain } from './terminal.ts';

/** A file that the command reads or writes besides, and the words for it. */
export type Taken = [what: string, path: string | undefined];

/** Where a path leads. `real` is undefined if its folder does not exist, and `found` if the file does not. */
interface Place {
  real: string | undefined;
  found: BigIntStats | undefined;
}

const MAX_LINKS = 40;
const orNothing = () => undefined;

/** As `realpath`, but also for a file that does not exist yet, or a link to one. */
async function followLinks(path: string, left = MAX_LINKS): Promise<string | undefined> {
  const folder = await realpath(dirname(path)).catch(orNothing);
  if (folder === undefined || left === 0 || !(await stat(folder)).isDirectory()) return undefined;
  const real = join(folder, basename(path));
  const target = await readlink(real).catch(orNothing);
  return target === undefined ? real : followLinks(isAbsolute(target) ? target : folder + sep + target, left - 1);
}

async function locate(path: string): Promise<Place> {
  return { real: await followLinks(path), found: await stat(path, { bigint: true }).catch(orNothing) };
}

const areSame = (a: Place, b: Place) =>
  a.found && b.found ? a.found.dev === b.found.dev && a.found.ino === b.found.ino : a.real === b.real;

const isWritable = (path: string) =>
  access(path, constants.W_OK).then(
    () => true,
    () => false,
  );

/** The file that `--out` names. */
export class OutFile {
  readonly #given: string;
  readonly #real: string;
  readonly #found: BigIntStats | undefined;
  readonly #writer: Writer;

  /** Refuses, before any work, what could not be written or must not be. */
  static async check(path: string, taken: readonly Taken[]): Promise<OutFile> {
    const refusal = (why: string) => new InputError(`--out: ${path} ${why}.`);
    const place = await locate(path);
    const { real, found } = place;
    if (found?.isDirectory() || path.endsWith('/') || path.endsWith(sep))
      throw refusal(`is a folder. Name a file, such as ${join(path, 'rows.csv')}`);
    for (const [what, other] of taken)
      if (other !== undefined && real !== undefined && areSame(place, await locate(other)))
        throw refusal(`is ${what}. Name another file`);
    const load = WRITERS.get(extname(path).toLowerCase());
    if (!load)
      throw refusal(`has no extension that Stockpot writes. End the name in one of ${[...WRITERS.keys()].join(', ')}`);
    if (real === undefined) throw refusal('is in no existing folder. Make the folder first, or name another');
    const needed = found ? (found.isFile() ? [path, dirname(real)] : [path]) : [dirname(real)];
    if ((await Promise.all(needed.map(isWritable))).includes(false))
      throw refusal("may not be written. Check its permissions and its folder's, or name another file");
    return new OutFile(path, real, found, await load());
  }

  private constructor(given: string, real: string, found: BigIntStats | undefined, writer: Writer) {
    this.#given = given;
    this.#real = real;
    this.#found = found;
    this.#writer = writer;
  }

  /** The file appears whole or not at all. A pipe or a device is written to as it is. */
  async write(rows: Rows): Promise<void> {
    const found = this.#found;
    if (found && !found.isFile()) return writeFile(this.#given, this.#writer(rows));
    // Unlike the draft of `replaceFile`, a temporary folder is also removed on Ctrl-C.
    await withFolder(join(dirname(this.#real), '.stockpot-'), async (folder) => {
      const draft = join(folder, 'draft');
      await writeFile(draft, this.#writer(rows));
      // A private file stays private. Some file systems have no modes.
      if (found) await chmod(draft, Number(found.mode) & 0o777).catch(orNothing);
      await rename(draft, this.#real);
    });
  }

  announce(rows: number): void {
    const replaced = this.#found?.isFile() ? ', in place of the earlier file' : '';
    console.error(plain(`Wrote ${count(rows, 'row')} to ${this.#given}${replaced}.`));
  }
}
