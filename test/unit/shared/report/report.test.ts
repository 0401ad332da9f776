import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { html } from '../../../../shared/report/html.ts';
import { figure } from '../../../../shared/report/parts.ts';
import { renderReport } from '../../../../shared/report/report.ts';

/** `text` goes wherever a user's words can. */
function reportOf(text, changes = {}) {
  const finished = { task: 'classify', model: 'forest', notes: [text], left_out: [{ column: text, reason: text }] };
  const metrics = {
    format: 1,
    rows: { read: 1200, kept: 1197, rejected: 3 },
    columns: [
      {
        name: text,
        type: 'category',
        missing: 2,
        distinct: 900,
        top: [{ value: text, count: 5 }],
        approximate: ['distinct'],
      },
      { name: 'weight', type: 'number', unit: text, missing: 0, distinct: 3, min: 0, mean: 12.3456, max: 30_111_218 },
      { name: 'day', type: 'date', missing: 0, distinct: 2, min: 0, mean: 1e8, max: 1_580_428_800_000 },
    ],
    analyses: {
      [text]: { ...finished, metrics: { accuracy: 0.97, auc: null }, baseline: { accuracy: 0.44, auc: 0.5 } },
      groups: { ...finished, task: 'cluster', metrics: { k: 3 }, sample: { rows: 1000, of: 1197 } },
      broken: { task: 'regress', error: `because ${text}` },
    },
    warnings: [
      { code: 'merged-categories', columns: [], message: text },
      { code: 'target-leak', columns: [text], message: text, analysis: text },
    ],
    reading: [{ subject: text, choice: text, reason: text, override: text, column: text }],
    cleaning: [{ step: 'filter', description: text, rows: 3, effect: 'rejected' }],
    ...changes,
  };
  const info = { run: text, dataset: text, file: text, startedAt: '2024-01-31T00:00:00Z', target: text };
  const stages = [{ stage: 'clean', invocations: 2, seconds: 1.5 }];
  const input = { file: text, bytes: 10, sha256: 'abc' };
  const provenance = { format: 1, version: '0.1.0', seed: 1, input, recipe: text, stages };
  const { document } = parseHTML(renderReport({ info, metrics, provenance }));
  const all = (selector) => [...document.querySelectorAll(selector)];
  const rows = all('tr').map((row) => [...row.children].map((cell) => cell.textContent));
  return { all, rows, texts: (selector) => all(selector).map((element) => element.textContent) };
}

test('warnings come first, the gravest on top', () => {
  const { texts } = reportOf('x');
  expect(texts('h2').slice(0, 2)).toEqual(['Warnings', 'Results']);
  expect(texts('section p').slice(0, 2)).toEqual(['target-leak in x: x', 'merged-categories: x']);
});

test('an analysis shows its figures beside any baseline, its sample, or its error', () => {
  const { rows, texts } = reportOf('x');
  const starts = rows.map((row) => row.slice(0, -1));
  expect(starts).toEqual(
    expect.arrayContaining([
      ['accuracy', '0.97', '0.44'],
      ['auc', 'n/a', '0.5'],
      ['k', '3'],
    ]),
  );
  expect(texts('li')).toContain('These figures come from a sample of 1,000 of the 1,197 rows.');
  expect(texts('p')).toContain('This regress analysis failed: because x');
});

test('rows and columns are accounted for, with estimates marked', () => {
  expect(reportOf('x').rows).toEqual(
    expect.arrayContaining([
      ['1,200', '1,197', '3'],
      ['x', 'category', '2', '≈900', '', '', '', '"x" (5)'],
      ['weight', 'number (x)', '0', '3', '0', '12.35', '30,111,218', ''],
      ['day', 'date', '0', '2', '1970-01-01', '1970-01-02', '2020-01-31', ''],
    ]),
  );
});

test('sections with nothing to say are left out', () => {
  const { texts } = reportOf('x', { warnings: [], analyses: {}, reading: [], cleaning: [] });
  expect(texts('h2')).toEqual(['Rows', 'Columns', 'How this was made']);
});

test("a user's text stays text, and nothing runs or is fetched", () => {
  const text = `</title></pre>"'><script>alert(1)</script><img src=x>&amp;`;
  const [hostile, plain] = [reportOf(text), reportOf('x')];
  const tags = ({ all }) => all('*').map((element) => element.tagName);
  expect(tags(hostile)).toEqual(tags(plain));
  expect(hostile.texts('h1, pre')).toEqual([text, text]);
  expect(hostile.all('script, [src], [href]')).toEqual([]);
  expect(hostile.texts('style').join()).not.toMatch(/url\(|@import/);
});

test('the html tag escapes values, but not its own results', () => {
  const items = ['<', 0, false, null, html`<b>${'&'}</b>`];
  expect(String(html`<p title="${`"'`}">${items}</p>`)).toBe('<p title="&#34;&#39;">&#60;0<b>&#38;</b></p>');
});

test('figures keep four significant digits', () => {
  const shown = [0.00001234, 0.65715063, -0, 999.96, 80_332_413_843.2, 1e21].map(figure);
  expect(shown).toEqual(['1.234e-5', '0.6572', '0', '1,000', '80,332,413,843', '1.000e+21']);
});
