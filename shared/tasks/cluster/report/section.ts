import type { ColumnProfile } from '../../../base/profile/column-profile.ts';
import { findColumn } from '../../../base/table/table.ts';
import { count } from '../../../base/text.ts';
import { marker, tint } from '../../../reporting/charts/palette.ts';
import { clip, figure, labelOf, percent, valueText } from '../../../reporting/format.ts';
import { type Content, html } from '../../../reporting/html.ts';
import { block, type Cell, folded, grid, namedList, note, table } from '../../../reporting/parts.ts';
import { tableWithin } from '../../../reporting/room.ts';
import type { Setting } from '../../../reporting/task-report.ts';
import type { ClusterResult, ClusterSummary } from '../result.ts';
import { mostTelling } from '../telling-columns.ts';
import { modelName, SCORES } from './names.ts';
import { projection } from './projection.ts';
import { curvesOf, sweep } from './sweep.ts';

const OPEN_CLUSTERS = 8;
const CENTRE_COLUMNS = 15;
/** Not the clusters' own colours, which stand beside them. */
const [ABOVE, BELOW] = ['#6a4cc0', '#a08a3c'];

export function section(result: ClusterResult, { notes, charts, columns: profiles, canvas }: Setting): Content {
  const { room } = canvas;
  const { clusters, columns, model } = result;
  const intro = room.fit(
    'description',
    () =>
      html`<p>${model === 'mixture' && 'A '}${modelName(model)} sorted the rows into ${count(clusters.length, 'cluster')}, comparing ${namedList(columns, 8)}.</p>`,
  );
  const measured = room.fit('scores', () => scores(result));
  const described = room.fit('cluster profiles', () => descriptions(result, room.left / 5));
  const centred = room.fit('centres', () => centres(result, profiles, room.left / 3));
  const curves = curvesOf(result).map((curve) =>
    room.fit(`${curve.label} curve`, () => sweep(curve, result.metrics.k)),
  );
  const map = room.fit('PCA scatter', () => projection(result.pca, canvas));
  return [intro, notes, described, centred, grid(curves, map, charts, measured)];
}

const label = ({ cluster }: ClusterSummary) => html`<span class="tight">${marker(cluster)}${cluster}</span>`;

function overlapWords({ overlaps = [] }: ClusterSummary): Content {
  return overlaps.length > 0 && `Overlaps ${overlaps.length > 1 ? 'clusters' : 'cluster'} ${overlaps.join(', ')}`;
}

function descriptions({ clusters }: ClusterResult, bytes: number): Content {
  const rows = clusters.map((one): Cell[] => [
    label(one),
    { figure: html`${figure(one.size)}<small>${percent(one.share)}</small>` },
    html`<b><bdi>${clip(one.name ?? '', 120)}</bdi></b><br>${clip(one.description, 500)}<small>${overlapWords(one)}</small>`,
  ]);
  const body = tableWithin(
    bytes,
    'cluster',
    ['Cluster', 'Rows', 'How it differs from the other rows'],
    rows,
    'profiles',
  );
  return clusters.length > OPEN_CLUSTERS ? folded('Each cluster in words', body) : block('Profiles', body);
}

function centres(result: ClusterResult, profiles: ColumnProfile[], bytes: number): Content {
  const known = result.columns.filter((name) => Object.hasOwn(result.clusters[0]!.centre, name));
  const columns = mostTelling(result, known, CENTRE_COLUMNS).map((name) => findColumn(profiles, name));
  const rows = result.clusters.map((one) => [
    label(one),
    one.size,
    ...columns.map((column) => centreCell(column, one.centre[column.name])),
  ]);
  const all = [
    'All rows',
    result.clusters.reduce((sum, { size }) => sum + size, 0),
    ...columns.map((column) => centreCell(column, column.mean)),
  ];
  return block(
    'Centres',
    note(
      "Each cluster's mean, its commonest category, or its most telling words. Purple is above the mean of all rows, and beige is below it.",
      columns.length < result.columns.length &&
        ` These are the ${columns.length} of ${figure(result.columns.length)} columns in which clusters differ most.`,
    ),
    tableWithin(
      bytes,
      'cluster',
      ['Cluster', 'Rows', ...columns.map((column) => clip(labelOf(column), 40))],
      [all, ...rows],
      'centres',
    ),
  );
}

function centreCell(column: ColumnProfile, value: number | string | null | undefined): Cell {
  if (typeof value !== 'number') return { figure: clip(value ?? '–', 30) };
  const deviations = (value - (column.mean ?? value)) / (column.std || Infinity);
  const text = column.type === 'boolean' ? percent(value) : valueText(column, value);
  // Kept pale enough for dark text.
  return {
    figure: text,
    style: `background:${tint(deviations > 0 ? ABOVE : BELOW, 0.5 * Math.tanh(Math.abs(deviations) / 1.5))}`,
  };
}

function scores({ metrics, models = [], clusters }: ClusterResult): Content {
  const rows = clusters.reduce((sum, { size }) => sum + size, 0);
  const sampled =
    metrics.classical_silhouette_rows < rows && ` From a sample of ${count(metrics.classical_silhouette_rows, 'row')}.`;
  const own = (['cohesion', 'stability', 'silhouette', 'classical_silhouette', 'wssse'] as const)
    .filter((key) => key in metrics)
    .map((key) => [
      html`${SCORES.of(key).name}<small>${SCORES.of(key).meaning}${key === 'classical_silhouette' && sampled}</small>`,
      { figure: html`<b>${SCORES.text(key, metrics[key])}</b>` },
    ]);
  const rivals = models.map(({ model, wssse, silhouette }) => [
    modelName(model),
    wssse,
    { figure: SCORES.text('silhouette', silhouette) },
  ]);
  return html`<div class="half"><h3>Scores</h3>${table(['Score', 'Value'], own)}${rivals.length > 0 && table(['Leaderboard', 'WSSSE', 'Silhouette'], rivals)}</div>`;
}
