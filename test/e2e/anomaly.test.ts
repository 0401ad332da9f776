import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { getJson } from '../../shared/base/store/store.ts';
import { runText } from '../support/run.ts';
import { predictText } from '../support/scoring.ts';
import { ORDERS } from '../unit/tasks/anomaly/support.ts';
import { eventually, results, upload, waitForRun, waitForRuns } from './support/stack.ts';

const RECIPE = 'analyses: { anomalies: { task: anomaly } }';
const NEW_ROWS = `order,placed,town,depot,product,quantity,price,total
B1,2026-03-02 10:15,York,north,tea,4,7.10,28.40
B2,2026-03-02 10:20,York,north,tea,4,7.10,284.00
`;

test('an upload has the same odd rows as it has locally, and new rows are scored', async () => {
  await upload('odd-orders/recipe.yaml', RECIPE);
  await upload('odd-orders/orders.csv', ORDERS);
  const { metrics, status } = await waitForRun('odd-orders');
  const local = await runText(ORDERS, { recipe: RECIPE });
  expect(metrics.analyses).toEqual(local.metrics.analyses);
  expect(metrics.analyses.anomalies.metrics.flagged).toBe(7);
  await eventually(async () => expect((await getJson(results, 'odd-orders/latest.json'))?.run).toBe(status.run));

  await upload('odd-orders/predict/new.csv', NEW_ROWS);
  const scored = (await waitForRuns('odd-orders', 2)).find((run) => run.status.predict);
  const predictions = Buffer.from(
    await results.get(`odd-orders/predictions/${scored.status.run}/predictions.csv`),
  ).toString();
  expect(predictions).toBe((await predictText(local.folder, NEW_ROWS)).csv);
  expect(parse(predictions, { columns: true })).toMatchObject([
    { anomaly: 'false', anomaly_reason: '' },
    { anomaly: 'true', anomaly_reason: 'total 284, where quantity 4 and price 7.1 suggest about 28.4' },
  ]);
});
