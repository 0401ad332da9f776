import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect } from 'vitest';
import { csvLine } from '../../../../shared/base/table/csv.ts';
import { dataPath, dataTest } from '../../../support/data.ts';
import { runText } from '../../../support/run.ts';
import { predictText } from '../../../support/scoring.ts';

for (const [name, target] of [
  ['sms_spam.csv', 'label'],
  ['midwest_survey.csv', 'Census_Region'],
]) {
  dataTest(`on ${name}, a linear model matches scikit-learn's TF-IDF, with no false alarm`, async () => {
    const [header, ...rows] = parse(readFileSync(dataPath('field/predict', name)));
    const part = (test) =>
      [header, ...rows.filter((_, i) => (i % 4 === 0) === test)].map((row) => csvLine(row, true)).join('');
    const recipe = `{ silence: [merged-categories], analyses: { y: { task: classify, target: ${target}, models: [linear] } } }`;
    const { folder, metrics } = await runText(part(false), { recipe });
    const { table, drift } = await predictText(folder, part(true));
    const loss = table.reduce((sum, row) => sum - Math.log(row[`probability_${row[target]}`]), 0) / table.length;
    const peers = JSON.parse(readFileSync(dataPath('field/predict/peers.json'), 'utf8'));
    expect(loss).toBeLessThan(1.02 * peers[name].tfidf.loss);
    expect([...metrics.warnings, ...drift]).toEqual([]);
  });
}
