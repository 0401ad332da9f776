import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { test } from 'vitest';

const folder = resolve(process.env.STOCKPOT_DATA ?? join(import.meta.dirname, '../../../shared/data'));

export const dataPath = (...parts) => join(folder, ...parts);

/** A test that needs the public data sets. Without them it skips, or fails under CI. */
export function dataTest(title, body) {
  test(title, async (context) => {
    const why = `The public data sets are not in ${folder}. Set STOCKPOT_DATA to their folder.`;
    if (!existsSync(folder) && process.env.CI === 'true') throw new Error(why);
    context.skip(!existsSync(folder), why);
    await body(context);
  });
}
