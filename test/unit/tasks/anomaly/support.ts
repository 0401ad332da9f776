import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../../../shared/base/package.ts';
import { cellText } from '../../../../shared/base/table/table.ts';
import { anomalySpec } from '../../../../shared/tasks/anomaly/recipe.ts';
import { scoring } from '../../../../shared/tasks/anomaly/scoring.ts';
import { training } from '../../../../shared/tasks/anomaly/training.ts';
import { runTask } from '../../../support/run-task.ts';
import { tableOf } from '../../../support/tables.ts';

export const ORDERS = readFileSync(join(packageRoot, 'examples/orders/orders.csv'), 'utf8');

const asTable = (rows) =>
  tableOf(Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])])));

/** Trains on rows that are objects. `flagged` has the reason of each flagged row, by its position. */
export function detect(rows, keys = {}) {
  const outcome = runTask(training, anomalySpec.parse({ task: 'anomaly', ...keys }), asTable(rows));
  const judge = (others) => {
    const [scores, flags, reasons] = scoring.rows.score(outcome.model, asTable(others));
    const flagged = [...others.keys()].filter((row) => flags.values[row]).map((row) => [row, cellText(reasons, row)]);
    return { scores: [...scores.values], flagged: Object.fromEntries(flagged) };
  };
  return { ...outcome, ...judge(rows), judge };
}
