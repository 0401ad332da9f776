import type { DuckDBConnection } from '@duckdb/node-api';

export type Bindings = typeof import('@duckdb/node-bindings');

export interface Database {
  connection: DuckDBConnection;
  /** DuckDB's C interface, which moves whole vectors. */
  native: Bindings;
}

/** Rows in one DuckDB vector. */
export const VECTOR_ROWS = 2048;

const DEFAULTS = {
  // Shards already run side by side.
  threads: '1',
  // DuckDB books half a megabyte per column that it never touches. Our own shards are bounded by their size instead.
  memory_limit: '64GB',
  temp_directory: '',
  // These would reach for the network or a home directory, which Lambda lacks.
  autoinstall_known_extensions: 'false',
  autoload_known_extensions: 'false',
  allow_persistent_secrets: 'false',
};

export interface OpenDatabase extends Database {
  close(): void;
}

/** A private in-memory database. DuckDB loads on first use, as most stages never need it. */
export async function openDatabase(settings: Record<string, string>): Promise<OpenDatabase> {
  const [api, bindings] = await Promise.all([import('@duckdb/node-api'), import('@duckdb/node-bindings')]);
  const instance = await api.DuckDBInstance.create(':memory:', { ...DEFAULTS, ...settings });
  const connection = await instance.connect().catch((error) => {
    instance.closeSync();
    throw error;
  });
  const close = () => {
    connection.closeSync();
    instance.closeSync();
  };
  return { connection, native: bindings.default, close };
}

export async function withDatabase<T>(
  settings: Record<string, string>,
  work: (database: Database) => Promise<T>,
): Promise<T> {
  const database = await openDatabase(settings);
  try {
    return await work(database);
  } finally {
    database.close();
  }
}

/** Makes time zones independent of the machine. Only needed where a TIMESTAMPTZ can arise. */
export const USE_UTC = "SET TimeZone = 'UTC'; SET Calendar = 'gregorian'";

export function sqlText(text: string): string {
  const parts = text.split('\0').map((part) => `'${part.replaceAll("'", "''")}'`);
  return parts.length === 1 ? parts[0]! : `concat_ws(chr(0), ${parts.join(', ')})`;
}

/** DuckDB has no empty names, and none that hold a NUL. */
export function sqlName(name: string): string {
  return `"${name.replaceAll('"', '""').replaceAll('\0', ' ') || ' '}"`;
}

/** The first line of a DuckDB error, without its class. */
export function reasonOf(error: Error): string {
  return error.message.split('\n')[0]!.replace(/^(.*? Error: )+/, '');
}
