import { count } from '../../base/text.ts';
import { clip, figure, percent } from '../../reporting/format.ts';
import { html } from '../../reporting/html.ts';
import { namedList } from '../../reporting/parts.ts';
import { Glossary } from '../../reporting/scores.ts';
import type { Finding, TaskReport } from '../../reporting/task-report.ts';
import type { AnomalyResult } from './result.ts';
import { scoreText, section } from './section.ts';

const SKETCHED = 3;

function verdict({ metrics: { flagged, threshold }, rows, rule }: AnomalyResult): string {
  const some = `${figure(flagged)} of ${count(rows, 'row')}`;
  if (rule === 'sensitivity')
    return flagged === 0 ? 'Nothing stands out' : `${some} ${flagged === 1 ? 'stands' : 'stand'} out`;
  const why = rule === 'share' ? 'by the share asked for' : `for a score of ${figure(threshold)} or more`;
  return `${some} ${flagged === 1 ? 'is' : 'are'} flagged ${why}`;
}

function finding(result: AnomalyResult): Finding {
  const { metrics, columns, causes, oddest, rows } = result;
  const sketches = oddest
    .filter(({ anomaly }) => anomaly)
    .slice(0, SKETCHED)
    .map(
      ({ line, id, reason }) =>
        html`<li><b><bdi>${line === undefined ? clip(id || 'A row', 40) : `Line ${line}`}</bdi></b>: <bdi>${clip(reason, 200)}</bdi></li>`,
    );
  return {
    question: html`Which rows are odd in ${columns.length > 4 ? count(columns.length, 'column') : namedList(columns)}?`,
    answer: `${verdict(result)}.`,
    detail:
      metrics.flagged === 0
        ? `The oddest of the ${count(rows, 'row')} scores ${scoreText(metrics.highest_score)}, and a row is flagged from ${scoreText(metrics.threshold)}.`
        : html`That is ${percent(metrics.flagged_share)}, most often because of ${namedList(causes.slice(0, SKETCHED).map(({ column }) => column))}. An odd row need not be a wrong one.`,
    more: sketches.length > 0 && html`<ul class="sketch">${sketches}</ul>`,
  };
}

export const report: TaskReport<AnomalyResult> = {
  finding,
  section,
  scores: new Glossary({
    flagged: {
      name: 'Flagged rows',
      meaning: 'The rows whose score reaches the threshold.',
      lowerIsBetter: true,
      growsWithRows: true,
    },
    flagged_share: {
      name: 'Share flagged',
      meaning: 'The flagged rows as a share of all.',
      lowerIsBetter: true,
      shown: 'percent',
    },
    threshold: { name: 'Threshold', meaning: 'The least score that is flagged.', growsWithRows: true },
    highest_score: {
      name: 'Highest score',
      meaning: 'The score of the oddest row.',
      lowerIsBetter: true,
      growsWithRows: true,
    },
  }),
  headlines: ['flagged', 'flagged_share'],
  inBrief: (result) => verdict(result).toLowerCase(),
  cautions: {},
};
