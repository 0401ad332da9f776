import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gatherRows } from '../../functions/common/rows/sample.ts';
import { runLocally, withDataset } from '../../functions/local/run.ts';
import { withFolder } from '../../functions/local/temporary.ts';
import { isInputError } from '../../shared/base/errors.ts';
import { findColumn } from '../../shared/base/table/table.ts';
import { screenColumns } from '../../shared/tasks/supervised/training/screen.ts';
import { select } from '../../shared/tasks/supervised/training/select.ts';
import { readTarget } from '../../shared/tasks/supervised/training/target.ts';
import { fieldTables, markdown } from '../field.ts';

async function secondsOf(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** The search for ties, copies and leaks alone. */
function checkSeconds(file: string, target: string): Promise<number> {
  return withDataset(file, { target }, async (dataset, context) => {
    const spec = { task: 'predict', target } as const;
    const selection = select(spec, dataset.metrics.columns, dataset.metrics.rows.kept);
    const table = await gatherRows(context, dataset, selection, { from: 0, to: dataset.shards.length });
    const analysis = { name: '', spec, seed: 1, table, aside: selection.aside, totalRows: table.rows };
    return secondsOf(() => screenColumns(analysis, readTarget(findColumn(table.columns, target), spec).target));
  });
}

/** What the checks add to runs in which they find nothing. They use one core, and the rest of a run all. */
export async function benchTime(data: string): Promise<string> {
  const lines = [];
  for (const { name, file, target } of fieldTables(data, 'predict')) {
    const path = join(data, 'field', 'predict', file);
    try {
      const checks = await checkSeconds(path, target);
      const whole = await withFolder(join(tmpdir(), 'stockpot-bench-'), (out) =>
        secondsOf(() => runLocally(path, out, { target })),
      );
      lines.push([name, checks.toFixed(2), whole.toFixed(1), `${((100 * checks) / (whole - checks)).toFixed(1)}%`]);
    } catch (error) {
      if (!isInputError(error)) throw error;
    }
  }
  return markdown(['Table', 'Checks, s', 'Whole run, s', 'Added'], lines);
}
