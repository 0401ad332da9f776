import type { FailedAnalysis, FinishedAnalysis } from '../../run/metrics.ts';
import { count } from '../../text.ts';
import { type Content, html } from '../html.ts';
import { figure, type Section, section, table } from '../parts.ts';

const MEANINGS = new Map([
  ['accuracy', 'Share of rows predicted correctly.'],
  ['auc', 'How well the classes are told apart: 0.5 is guessing and 1 is perfect.'],
  ['f1', 'Balances missed cases against false alarms: 1 is perfect.'],
  ['log_loss', 'Error of the probabilities: lower is better.'],
  ['rmse', "Typical error in the target's units, with large errors weighing more."],
  ['mae', "Average error in the target's units."],
  ['r2', 'Share of the variation explained: 0 is none and 1 is all.'],
  ['k', 'Number of clusters.'],
  ['wssse', "Sum of squared distances from rows to their cluster's centre: lower is tighter."],
  ['silhouette', 'How well the clusters are separated: 1 is best.'],
]);

export const analyses: Section = ({ metrics }) => {
  const shown = Object.entries(metrics.analyses).map(
    ([name, analysis]) => html`<h3>${name}</h3>${'error' in analysis ? failed(analysis) : finished(analysis)}`,
  );
  return shown.length > 0 && section('Results', shown);
};

function failed({ task, error }: FailedAnalysis): Content {
  return html`<p class="alert">This ${task} analysis failed: ${error}</p>`;
}

function finished(analysis: FinishedAnalysis): Content {
  const { task, model, sample, left_out } = analysis;
  const notes = [
    ...(sample
      ? [`These figures come from a sample of ${figure(sample.rows)} of the ${count(sample.of, 'row')}.`]
      : []),
    ...analysis.notes,
  ];
  const leftOut = left_out.map(({ column, reason }) => [column, reason]);
  return [
    html`<p>Task: ${task}. Model: <strong>${model}</strong>.</p>`,
    scores(analysis),
    notes.length > 0 && html`<ul>${notes.map((note) => html`<li>${note}</li>`)}</ul>`,
    leftOut.length > 0 && table(['Column left out', 'Why'], leftOut),
  ];
}

function scores({ metrics, baseline }: FinishedAnalysis & { baseline?: FinishedAnalysis['metrics'] }): Content {
  const compared = baseline ? [metrics, baseline] : [metrics];
  const rows = Object.keys(metrics).map((key) => [
    key,
    ...compared.map((each) => each[key] ?? 'n/a'),
    MEANINGS.get(key),
  ]);
  return [
    rows.length > 0 && table(['Measure', 'Model', ...(baseline ? ['Baseline'] : []), 'Meaning'], rows),
    baseline && html`<p>The baseline ignores every other column. A useful model beats it.</p>`,
  ];
}
