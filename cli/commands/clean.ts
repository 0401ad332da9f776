import { rm, writeFile } from 'node:fs/promises';
import { listing } from '../../functions/common/rows/listings.ts';
import { withCleaned } from '../../functions/common/rows/shard-files.ts';
import type { Dataset } from '../../functions/common/scratch.ts';
import type { RunContext } from '../../functions/common/stage.ts';
import { withDataset } from '../../functions/local/run.ts';
import { InputError } from '../../shared/base/errors.ts';
import { csvLine, csvRows } from '../../shared/base/table/csv.ts';
import { cellText, hasTime, holdsStrings, isStringColumn, schemaOf } from '../../shared/base/table/table.ts';
import { readParquet } from '../../shared/reading/sql/parquet.ts';
import type { Needs, TypedRows } from '../../shared/reading/writing/writer.ts';
import { OutFile } from '../out-file.ts';
import { printWarnings, rowsLine } from '../summary.ts';
import { print } from '../terminal.ts';
import { type LocalFlags, withProgress } from './options.ts';

export async function* cleanedCsv(
  { metrics, shards }: Dataset,
  context: RunContext,
  raw = false,
): AsyncIterable<string> {
  yield csvLine(
    metrics.columns.map(({ name }) => name),
    raw,
  );
  for (const shard of shards.keys())
    yield* csvRows(await withCleaned(context, shard, (path) => readParquet(path, metrics.columns)), raw);
}

/** Looks through the columns that may hold a surprise first: a late time of day, or text that the format refuses. */
async function cleanedTable(
  { metrics, shards }: Dataset,
  context: RunContext,
  { checkSize, checkText }: Needs,
  onShard: (done: number, total: number) => void,
): Promise<TypedRows> {
  const rows = metrics.rows.kept;
  checkSize?.(rows, metrics.columns.length);
  const columns = metrics.columns.map(schemaOf);
  const read = (shard: number, names?: string[]) =>
    withCleaned(context, shard, (path) => readParquet(path, columns, names));
  const open = columns.filter(({ type, time }) => (type === 'date' ? !time : checkText && holdsStrings(type)));
  let before = 0;
  for (const shard of open.length > 0 ? shards.keys() : []) {
    const table = await read(
      shard,
      open.map(({ name }) => name),
    );
    for (const [i, column] of table.columns.entries()) {
      if (!isStringColumn(column)) open[i]!.time = hasTime(column);
      else for (let row = 0; row < table.rows; row++) checkText!(cellText(column, row), column.name, before + row);
    }
    before += table.rows;
  }
  async function* pieces() {
    for (const shard of shards.keys()) {
      onShard(shard, shards.length);
      yield await read(shard);
    }
  }
  return { rows, columns, pieces: pieces() };
}

interface Flags extends LocalFlags {
  out?: string;
  raw?: boolean;
  rejected?: string;
  blanked?: string;
}

/** Returns the paths that it wrote. */
async function writeListings(dataset: Dataset, context: RunContext, flags: Flags): Promise<string[]> {
  const written: string[] = [];
  for (const kind of ['rejected', 'blanked'] as const) {
    const path = flags[kind];
    if (path === undefined) continue;
    await writeFile(path, listing(context.scratch, dataset, kind), { flag: 'wx' }).catch(
      async (error: NodeJS.ErrnoException) => {
        // Half a list would pass for the whole, and would be in the way of the next try.
        if (error.syscall === 'write') await rm(path, { force: true });
        if (error.code !== 'EEXIST' && error.code !== 'ENOENT') throw error;
        throw new InputError(
          `--${kind}: ${path} ${error.code === 'EEXIST' ? 'exists already' : 'is in no existing folder'}. Name a new file.`,
        );
      },
    );
    written.push(path);
  }
  return written;
}

export async function clean(file: string, flags: Flags): Promise<void> {
  const out =
    flags.out === undefined
      ? undefined
      : await OutFile.check(flags.out, [
          ['the input', file],
          ['the recipe', flags.recipe],
          ['also given to --rejected', flags.rejected],
          ['also given to --blanked', flags.blanked],
        ]);
  await withProgress(flags, (options, quiet) =>
    withDataset(file, options, async (dataset, context) => {
      if (!out) quiet();
      const listings = await writeListings(dataset, context, flags);
      const csv = () => cleanedCsv(dataset, context, flags.raw);
      if (out) {
        const onShard = (done: number, total: number) => options.onProgress?.('clean', done, total);
        onShard(0, 1);
        await out
          .write({ csv, typed: (needs) => cleanedTable(dataset, context, needs, onShard) })
          .catch(async (error) => {
            // They would be in the way of the next try.
            await Promise.all(listings.map((path) => rm(path, { force: true })));
            throw error;
          });
        quiet();
      } else await print(csv());
      const { warnings, rows, columns } = dataset.metrics;
      printWarnings(warnings);
      if (rows.rejected > 0)
        console.error(`${rowsLine(rows, columns.length)}${flags.rejected ? '' : ' --rejected FILE lists them.'}`);
      out?.announce(rows.kept);
    }),
  );
}
