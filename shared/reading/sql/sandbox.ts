import { isInputError } from '../../base/errors.ts';
import { toFit } from '../../base/memory.ts';
import { quote } from '../../base/text.ts';
import { type Database, type OpenDatabase, openDatabase, reasonOf, USE_UTC } from './database.ts';
import { refuse, refuseSize } from './expression/refusals.ts';

const MAX_SECONDS = 120;

/**
 * The second line of defence: should anything slip past the compiler, it finds no files, settings or spare time.
 * Starting DuckDB costs more than most expressions, so one sandbox serves several in turn. It opens on first use.
 */
export class Sandbox {
  #database: OpenDatabase | undefined;

  /** Lends a sandbox, and closes it afterwards. */
  static async lend<T>(use: (sandbox: Sandbox) => Promise<T>): Promise<T> {
    const sandbox = new Sandbox();
    try {
      return await use(sandbox);
    } finally {
      sandbox.#database?.close();
    }
  }

  /** The work of one expression. */
  async run<T>(work: (database: Database) => Promise<T>): Promise<T> {
    const database = this.#database ?? (await this.#open());
    let late = false;
    const timer = setInterval(() => {
      late = true;
      database.connection.interrupt();
    }, MAX_SECONDS * 1000);
    try {
      return await work(database);
    } catch (error) {
      if (late) refuse(`the expression takes more than ${MAX_SECONDS} seconds on part of the file. Make it simpler.`);
      if (isInputError(error) || !(error instanceof Error) || !/^([\w ]+ Error:|DuckDB stopped) /.test(error.message))
        throw error;
      if (/expression depth/i.test(error.message)) refuseSize();
      return refuse(`the expression cannot be worked out: ${quote(reasonOf(error), 160)}.`);
    } finally {
      clearInterval(timer);
    }
  }

  async #open(): Promise<Database> {
    const database = await openDatabase({ memory_limit: `${toFit(1000)}MB`, enable_external_access: 'false' });
    try {
      // The optimiser would move parts of an expression out of the CASE or TRY that guards them.
      await database.connection.run(`${USE_UTC}; PRAGMA disable_optimizer; SET lock_configuration = true`);
    } catch (error) {
      database.close();
      throw error;
    }
    this.#database = database;
    return database;
  }
}
