import { join } from 'node:path';
import { expect } from 'vitest';
import { stringify } from 'yaml';
import { Random } from '../../../shared/base/random.ts';
import { browserTest, checkReport } from '../../support/browser.ts';
import { listOf } from '../../support/examples.ts';
import { runFile, tempFile } from '../../support/run.ts';

const tag = (name) => `<img src=${name} onerror=alert(1)>`;

browserTest('every chart is drawn, and markup, long names and other scripts stay text', async () => {
  const [x, kind, item, day] = [tag('x'), `</text></svg>${tag('k')}`, '</title><script>alert(1)</script>', tag('d')];
  const y = `顧客の年間購入金額_${'very_long_name_'.repeat(12)}مبلغ`;
  const kinds = [tag('a'), `"'&amp;</style>`, 'Ελληνικά και русский '.repeat(5).trim()];
  const random = new Random(1);
  const rows = listOf(240, (i) => {
    const date = new Date(Date.UTC(2024, 0, 1 + i)).toISOString().slice(0, 10);
    return [(i % 3) + random.normal(), 1e6 * random.next(), random.normal(), kinds[i % 3], tag(i), date];
  });
  const csv = [[x, y, '__proto__', kind, item, day], ...rows]
    .map((row) => row.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join(','))
    .join('\n');
  const quick = { models: ['linear'], tuning: { effort: 0 } };
  const recipe = stringify({
    analyses: {
      顧客: { task: 'cluster', columns: [x, y, '__proto__'], k: { min: 31, max: 33 } },
      kind: { task: 'classify', target: kind, columns: [x, y], ...quick },
      amount: { task: 'regress', target: x, columns: [y, kind], ...quick },
      similar: { task: 'recommend', item, columns: [x, y] },
      broken: { task: 'regress', target: day },
    },
    charts: [
      { chart: 'scatter', x: day, y, by: kind, title: tag('title') },
      { chart: 'pairs', columns: [x, y, day], clusters: '顧客' },
      { chart: 'hexbin', x, y },
      { chart: 'box', column: y, by: kind },
      { chart: 'violin', column: x, by: item },
      { chart: 'means', column: x, by: day, bins: 4 },
    ],
  });
  const file = `${tag('f').replace(/[<>]/g, (char) => (process.platform === 'win32' ? '' : char))}&amp;.csv`;
  const { folder } = await runFile(tempFile(csv, file), { recipe });

  const { charts, text } = await checkReport(join(folder, 'report.html'));
  const asked = ['scatter', 'pairs', 'hexbin', 'box', 'violin', 'means'];
  const clustering = ['elbow', 'silhouette', 'pca', 'cluster_boxes'];
  const prediction = ['confusion', 'roc', 'predicted', 'importance', 'coefficients', 'calibration', 'effect'];
  expect(new Set(charts)).toEqual(
    new Set([...asked, ...clustering, ...prediction, 'learning-curve', 'nearest', 'heatmap']),
  );
  for (const words of [file, x, kind, item, kinds[0], kinds[1], tag('title'), `the target "${day}" holds dates`])
    expect(text).toContain(words);
});

browserTest('the check notices a page that fetches something', async () => {
  const page = tempFile('<!doctype html><body style="background:url(missing.png)">x', 'report.html');
  await expect(checkReport(page)).rejects.toThrow(/to deeply equal/);
});
